package columns

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/internal/text/value"
)

// A candidate is a column while it is being read.
type candidate struct {
	Column
	dictionary *dictionary // nil once it has Numbers
	named      bool        // the user wants it, or an earlier fit kept it
	verdict    verdict
	filled     int // records with a value
	words      int // those of them that are no number, once it has Numbers
}

// A verdict says why a column is not kept.
type verdict int

const (
	kept verdict = iota
	blank
	notCategory // free text or identifiers
	manyValues
	manyColumns
	earlier // an earlier fit has said why
)

// personal matches the names of columns that identify a person or a place.
var personal = regexp.MustCompile(`(?i)^name$|(^|\.)((user|author|screen|first|last|full|display|customer|account)[ _.-]?name|user|handle|ip([ _-]?address)?|address|zip([ _-]?code)?|post(al)?[ _-]?code)$|e-?mail([ _-]?address)?$|(^|[ _.-])(tele)?phone([ _-]?number)?$|[._]id_str$|^id_str$`)

// address matches a link, an e-mail address, and the start of a list or an object of JSON, but not "[18-25]".
var address = regexp.MustCompile(`://|\S@\S+\.|^\{\s*["'}]|^\[\s*(["'{[\]]|-?[\d.]+(e[-+]?\d+)?[,\]])`)

func newCandidate(name string, named bool) *candidate {
	return &candidate{Column: Column{Name: name}, dictionary: newDictionary(nil), named: named}
}

// resumed returns a candidate that goes on from a column of an earlier fit.
func resumed(old Column) *candidate {
	c := &candidate{Column: old, named: true}
	if c.Codes, c.Numbers = slices.Clone(old.Codes), slices.Clone(old.Numbers); old.Numbers == nil {
		c.dictionary = newDictionary(old.Values)
	}
	return c
}

func (c *candidate) drop(why verdict) {
	*c = candidate{Column: Column{Name: c.Name}, named: c.named, verdict: why}
}

// add sets the cell of a row, which counts for so many records: the passages of one count once.
func (c *candidate) add(row int, cell string, records int) {
	if c.dictionary == nil {
		x, isWord := parse(cell, c.Notation)
		if c.Numbers = append(padded(c.Numbers, row, math.NaN()), x); isWord {
			c.words += records
		}
		c.filled += records
		return
	}
	known := len(c.dictionary.uses)
	code := c.dictionary.add(cell, records)
	if code == 0 {
		return
	}
	c.Codes, c.filled = append(padded(c.Codes, row, 0), uint16(code)), c.filled+records
	if known == 0 && !c.named && (value.NamesID(c.Name) || personal.MatchString(c.Name)) {
		c.drop(notCategory)
	} else if code > known && (code == maxValues+1 || code > maxNamedValues) {
		c.overflow()
	}
}

// parse returns NaN for a cell that is missing, or is a word.
func parse(cell string, n value.Notation) (x float64, isWord bool) {
	if cell = strings.TrimSpace(cell); value.MissingNumber(cell) {
		return math.NaN(), false
	}
	if x, ok := value.Number(cell, n); ok && math.Abs(x) <= value.Largest {
		return x, false
	}
	return math.NaN(), true
}

// overflow deals with a column that has too many values to list.
func (c *candidate) overflow() {
	if c.toNumbers() {
		return
	}
	if !c.named && !c.isCategory() {
		c.drop(notCategory)
	} else if !c.named || len(c.dictionary.uses) > maxNamedValues {
		c.drop(manyValues)
	}
}

// A column of so many different numbers may hold a few words, such as "unknown".
const leastNumbers, mostWords = 20, 0.05

// toNumbers replaces the list of values by numbers, if that is what they are.
func (c *candidate) toNumbers() bool {
	values := c.dictionary.values()
	numbers, notation, words := readNumbers(values)
	for _, i := range words {
		c.words += c.dictionary.uses[i]
	}
	if len(values)-len(words) < leastNumbers || len(words) > len(values)/2 || float64(c.words) > mostWords*float64(c.filled) {
		c.words = 0
		return false
	}
	c.Numbers = make([]float64, len(c.Codes))
	for row, code := range c.Codes {
		c.Numbers[row] = numbers[code]
	}
	c.Values, c.Codes, c.dictionary, c.Notation = nil, nil, nil, notation
	return true
}

// readNumbers returns the number of each code in the notation that reads the most
// values, and the indices of the values that it cannot read.
func readNumbers(values []string) (numbers []float64, notation value.Notation, words []int) {
	for _, n := range []value.Notation{value.DecimalPoint, value.DecimalComma} {
		read, unread := []float64{math.NaN()}, []int(nil)
		for i, v := range values {
			x, _ := parse(v, n)
			if read = append(read, x); math.IsNaN(x) {
				unread = append(unread, i)
			}
		}
		if numbers == nil || len(unread) < len(words) {
			numbers, notation, words = read, n, unread
		}
	}
	return numbers, notation, words
}

// isCategory reports whether the values repeat, and are neither addresses nor sentences that come once.
func (c *candidate) isCategory() bool {
	values, addresses, singles, sentences := c.dictionary.values(), 0, 0, 0
	for i, v := range values {
		if address.MatchString(v) {
			addresses++
		} else if c.dictionary.uses[i] == 1 {
			if singles++; strings.Count(v, " ") >= 3 || len(v) > 40 {
				sentences++
			}
		}
	}
	return 2*len(values) <= c.filled && 4*singles <= c.filled && 2*addresses <= len(values) && (sentences < 5 || 3*sentences < len(values))
}

// finish decides on a column that has been read to the end.
func (c *candidate) finish(rows int, units []uint64) {
	if c.verdict != kept {
		return
	}
	if c.dictionary != nil && !c.toNumbers() {
		c.Values, c.Codes = c.dictionary.values(), padded(c.Codes, rows, 0)
	} else {
		c.Numbers = padded(c.Numbers, rows, math.NaN())
	}
	number := c.Number()
	switch {
	case c.Values == nil && c.Numbers == nil:
		c.drop(blank)
	case c.named:
	case number == nil && !c.isCategory(), number != nil && identifies(rows, number), float64(c.words) > mostWords*float64(c.filled):
		c.drop(notCategory)
	case units != nil && c.Codes != nil && len(c.Values) > 2 && SamePartition(rows, func(row int) uint16 { return c.Codes[row] }, func(row int) uint64 { return units[row] }):
		c.drop(notCategory)
	}
}

// identifies reports whether some numbers count the rows, or are long codes of one length.
func identifies(rows int, number func(row int) float64) bool {
	const leastCounted, leastCode = 12, 1e8
	low, high, previous, runs, rising := math.Inf(1), math.Inf(-1), math.NaN(), 0.0, true
	for row := range rows {
		x := number(row)
		if math.IsNaN(x) || x == previous {
			continue
		} else if x != math.Trunc(x) {
			return false
		}
		low, high, previous, runs, rising = min(low, x), max(high, x), x, runs+1, rising && !(x < previous)
	}
	counts := runs >= leastCounted && (rising && 2*runs > float64(rows) || runs == high-low+1 && !rising)
	return counts || low >= leastCode && high < 10*low
}
