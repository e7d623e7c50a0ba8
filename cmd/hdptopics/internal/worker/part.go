package worker

import (
	"cmp"
	"errors"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/text/value"
)

// A part is a run of the input, with a JSON object on each line:
//
//	{"file": "a.txt", "first": 7}   the next row is the seventh of that file
//	{"id": "x", "text": "..."}      a document; the id may be left out
//	{"tokens": "a b"}               one whose terms stand between spaces
//	{"terms": ["a", "b"]}           one whose terms are given
//	{"error": "..."}                one that could not be read
//	{"blank": true}                 a row that is no document
//
// A document may also have a "time" and a "group", each an array of cells.
// A file's "group" is that of its documents that have none.
type part string

// A row is a document whose time is still as it was written.
type row struct {
	corpus.Document
	file string
	time []string
}

func (p part) documents(yield func(corpus.Document) bool) {
	p.rows(func(r row) bool { return yield(r.Document) })
}

func cells(array gjson.Result) (cells []string) {
	for _, cell := range array.Array() {
		cells = append(cells, strings.TrimSpace(cell.Str))
	}
	return cells
}

func (p part) rows(yield func(row) bool) {
	file, fileGroup, number := "", "", 1
	for line := range strings.Lines(string(p)) {
		var d row
		isRow, blank := true, false
		gjson.Parse(line).ForEach(func(key, value gjson.Result) bool {
			switch key.Str {
			case "file":
				file, isRow = value.Str, false
			case "first":
				number = int(value.Int())
			case "id":
				d.ID = wholeNumber(strings.TrimSpace(value.Str))
			case "time":
				d.time = cells(value)
			case "group":
				if names := cells(value); len(names) == 1 || !slices.ContainsFunc(names, isMissing) {
					d.Group = strings.Join(names, " / ")
				}
			case "text":
				d.Text = value.Str
			case "tokens":
				d.Text, d.Terms = value.Str, strings.FieldsFunc(value.Str, func(r rune) bool { return r <= ' ' })
			case "terms":
				d.Terms = []string{}
				for _, term := range value.Array() {
					if term.Str != "" {
						d.Terms = append(d.Terms, term.Str)
					}
				}
			case "error":
				d.Err = errors.New(value.Str)
			case "blank":
				blank = true
			}
			return true
		})
		if !isRow {
			fileGroup = d.Group
			continue
		}
		d.file, d.Group = file, cmp.Or(d.Group, fileGroup)
		place := strconv.Itoa(number)
		if number++; file != "" {
			d.Source = file + ":" + place
		}
		if d.ID = cmp.Or(d.ID, d.Source, place); !blank && !yield(d) {
			return
		}
	}
}

func isMissing(cell string) bool { return value.Key(cell) == "" }

// wholeNumber takes off the ".0" that a column of floats gives an id.
func wholeNumber(id string) string {
	if digits, found := strings.CutSuffix(id, ".0"); found && digits != "" && strings.Trim(digits, "0123456789") == "" {
		return digits
	}
	return id
}

// stream gives the documents in the form that package corpus reads.
func (p part) stream() iter.Seq2[corpus.Document, error] {
	return func(yield func(corpus.Document, error) bool) {
		p.documents(func(d corpus.Document) bool { return yield(d, nil) })
	}
}

// hasText reports whether the documents are text, not terms. No part has both.
func (p part) hasText() bool {
	for d := range p.documents {
		if d.Err == nil {
			return d.Terms == nil
		}
	}
	return false
}
