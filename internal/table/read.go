package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/hdptopics/hdptopics/internal/text/prose"
	"github.com/hdptopics/hdptopics/internal/text/value"
)

// Column reads the column with the given name or number, such as a label or a
// response, whether or not it is among t.Columns.
func (t *Table) Column(name string, kind Kind) (Column, error) {
	j, err := t.find(name)
	if err != nil {
		return Column{}, err
	}
	return t.read(j, kind)
}

// Complete returns an error that names the first missing cell of c, if it has one.
func (t *Table) Complete(c Column) error {
	if rows := c.Absent(); len(rows) > 0 {
		return fmt.Errorf("%s: the cell is missing (%s in the column)", t.Place(rows[0], c.Name), prose.Count(len(rows), "such cell"))
	}
	return nil
}

func (t *Table) read(j int, kind Kind) (Column, error) {
	cells, s := t.cells(j), t.surveys[j]
	if kind == Categorical || kind == Detect && !s.numeric(cells) {
		return t.categorical(j, cells), nil
	}
	c := Column{Name: t.source.Header[j], Kind: Numeric, Numbers: make([]float64, len(cells))}
	if s.words > 0 {
		return c, fmt.Errorf("%s: %q is not a number; mend it, or name the column in --categorical or --ignore", t.Place(s.word, c.Name), cells[s.word])
	}
	n, err := t.notationOf(j, cells)
	if err != nil {
		return c, err
	}
	for row, cell := range cells {
		if value.MissingNumber(cell) {
			c.Numbers[row] = math.NaN()
			continue
		}
		x, ok := value.Number(cell, n)
		switch {
		case !ok:
			return c, fmt.Errorf("%s: %q is not a number with --decimal %s", t.Place(row, c.Name), cell, t.decimal)
		case math.Abs(x) > value.Largest:
			return c, fmt.Errorf("%s: %q is too large; empty the cell if it stands for a missing value", t.Place(row, c.Name), cell)
		}
		c.Numbers[row] = x
	}
	if kind == Detect && looksCoded(&c) {
		return t.categorical(j, cells), nil
	}
	return c, nil
}

// numeric reports whether a column is meant to hold numbers. A stray word among
// numbers is a mistake, unless it recurs among few values, like "3+" after 1 and 2.
func (s survey) numeric(cells []string) bool {
	if s.words == 0 || s.numbers <= s.words {
		return s.numbers > s.words
	}
	const fewValues = 12
	return s.words == 1 || len(slices.Compact(slices.Sorted(slices.Values(cells)))) > fewValues
}

// looksCoded reports whether numbers are codes, as of a yes and a no or of a few
// classes. A normal distribution fits those badly.
func looksCoded(c *Column) bool {
	const mostCodes, rowsPerCode = 5, 5
	var codes []float64
	for _, x := range c.Numbers {
		if !math.IsNaN(x) && !slices.Contains(codes, x) {
			if codes = append(codes, x); len(codes) > mostCodes || x != math.Trunc(x) {
				return false
			}
		}
	}
	return len(c.Numbers) >= rowsPerCode*len(codes)
}

// notationOf decides how a column writes its numbers: as the user says, or else
// as its own cells show, or else as the other columns show.
func (t *Table) notationOf(j int, cells []string) (value.Notation, error) {
	s, name := t.surveys[j], t.source.Header[j]
	switch {
	case t.decimal == "comma":
		return value.DecimalComma, nil
	case t.decimal == "point":
		return value.DecimalPoint, nil
	case s.shows() == value.DecimalPoint|value.DecimalComma:
		return 0, fmt.Errorf("%s: %q has a decimal comma, but %q on line %d has a decimal point",
			t.Place(s.commaOnly, name), cells[s.commaOnly], cells[s.pointOnly], t.line(s.pointOnly))
	case s.shows() != 0:
		return s.shows(), nil
	case s.twoWays < 0:
		return value.DecimalPoint, nil
	case t.shown == value.DecimalPoint || t.shown == value.DecimalComma:
		return t.shown, nil
	case slices.ContainsFunc(cells, suggestsThousands):
		return 0, fmt.Errorf("%s: %q may have a decimal mark or grouped thousands; give --decimal point or --decimal comma",
			t.Place(s.twoWays, name), cells[s.twoWays])
	}
	t.note("read %q in column %q with a decimal point; give --decimal comma if the point groups thousands", cells[s.twoWays], name)
	return value.DecimalPoint, nil
}

// suggestsThousands reports whether a cell, beside one like 1.200, makes a decimal
// point too doubtful to assume: it has a comma, or is whole and in the hundreds.
func suggestsThousands(cell string) bool {
	x, _ := value.Number(cell, value.DecimalPoint)
	return strings.Contains(cell, ",") || !strings.Contains(cell, ".") && math.Abs(x) >= 100
}

// categorical takes each spelling as a level, except that in a column of
// numbers the spellings of one number, such as 1 and 1.0, are one level.
func (t *Table) categorical(j int, cells []string) Column {
	c := Column{Name: t.source.Header[j], Kind: Categorical}
	key := t.levelKey(j)
	seen := map[string]bool{}
	for _, cell := range cells {
		if k := key(cell); k != "" && !seen[k] {
			seen[k], c.Levels = true, append(c.Levels, k)
		}
	}
	slices.Sort(c.Levels)
	if t.surveys[j].words == 0 {
		slices.SortStableFunc(c.Levels, func(a, b string) int {
			x, _ := value.PlainNumber(a)
			y, _ := value.PlainNumber(b)
			return cmp.Compare(x, y)
		})
	}
	c.Codes, _ = encode(cells, c.Levels, key)
	t.noteLookalikes(c)
	return c
}

// noteLookalikes points out two levels that may be one, typed in two ways.
func (t *Table) noteLookalikes(c Column) {
	if freeText(&c) {
		return
	}
	first := map[string]string{}
	for code, level := range c.Levels {
		folded := strings.ToLower(strings.TrimRight(norm.NFKC.String(level), "."))
		if other, seen := first[folded]; seen {
			t.note("%s: %q and %q count as different categories", t.Place(slices.Index(c.Codes, code), c.Name), level, other)
			return
		}
		first[folded] = level
	}
}

// levelKey returns what gives a cell of column j its level, or "" if it is missing.
func (t *Table) levelKey(j int) func(cell string) string {
	s := t.surveys[j]
	numbers := s.words == 0 && s.numbers > 0
	return func(cell string) string {
		if value.Missing(cell) || numbers && value.MissingNumber(cell) {
			return ""
		}
		if at := strings.LastIndexAny(cell, ".,"); numbers && at > 0 && len(cell)-at != len(".000") && strings.Trim(cell[at+1:], "0") == "" {
			return cell[:at]
		}
		return norm.NFC.String(cell)
	}
}

// encode also returns the rows whose level is not among levels.
func encode(cells, levels []string, key func(string) string) (codes, unknown []int) {
	index := map[string]int{"": Missing}
	for code, level := range levels {
		index[level] = code
	}
	codes = make([]int, len(cells))
	for row, cell := range cells {
		code, known := index[key(cell)]
		if !known {
			code, unknown = Missing, append(unknown, row)
		}
		codes[row] = code
	}
	return codes, unknown
}
