// Package table turns the cells of a table into numeric and categorical
// columns. It leaves out what describes nothing, such as row numbers, ids and
// constants, and says so. Its errors name the line and the column.
package table

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/internal/text/prose"
	"github.com/hdptopics/hdptopics/internal/text/value"
)

// Options say which columns to use and how to read them. A column is given by
// its name or its number from 1. The zero value detects everything.
type Options struct {
	Columns     []string // use these, and only these
	Ignore      []string // never use these
	Numeric     []string // read these as numbers
	Categorical []string // read these as categories
	IDField     string   // take the rows' ids from this one
	Decimal     string   // "point" or "comma"
}

// Table is the typed columns of a table.
type Table struct {
	Name    string
	IDs     []string // one for each row, all different; by default the row's number from 1
	IDField string   // the column that IDs came from, if any
	Columns []Column // those chosen, in the file's order
	Skipped []Skip
	Notes   []string // what was decided

	source  *source.Table
	decimal string
	surveys []survey
	shown   value.Notation // by any column
}

// Skip says why a column is not used.
type Skip struct{ Name, Reason string }

// Constant is the Reason of a column whose values are all the same.
const Constant = "constant"

// New types the columns of src and chooses among them. Reserved columns, such as
// a label, are not chosen; read them with [Table.Column]. The choice may be
// empty: see [Table.NeedColumns].
func New(src *source.Table, o Options, reserved ...string) (*Table, error) {
	t, err := open(src, o.Decimal)
	if err != nil {
		return nil, err
	}
	var only, ignored, numeric, categorical, aside []int
	for _, list := range []struct {
		names []string
		found *[]int
	}{{o.Columns, &only}, {o.Ignore, &ignored}, {o.Numeric, &numeric}, {o.Categorical, &categorical}, {reserved, &aside}} {
		for _, name := range list.names {
			j, err := t.find(name)
			if err != nil {
				return nil, err
			}
			*list.found = append(*list.found, j)
		}
	}
	asked := slices.Concat(only, numeric, categorical)
	id, err := t.chooseIDs(o.IDField, slices.Concat(asked, aside))
	if err != nil {
		return nil, err
	}
	for j, name := range src.Header {
		kind := Detect
		switch {
		case slices.Contains(aside, j), slices.Contains(ignored, j), len(only) > 0 && !slices.Contains(only, j):
			continue
		case !slices.Contains(asked, j) && (j == id || t.identifies(j)):
			t.Skipped = append(t.Skipped, Skip{name, "ids or row numbers"})
			continue
		case slices.Contains(numeric, j) && slices.Contains(categorical, j):
			return nil, fmt.Errorf("%s: column %q cannot be both numeric and categorical", t.Name, name)
		case slices.Contains(numeric, j):
			kind = Numeric
		case slices.Contains(categorical, j):
			kind = Categorical
		}
		c, err := t.read(j, kind)
		if err != nil {
			return nil, err
		}
		if reason := useless(&c); reason != "" {
			t.Skipped = append(t.Skipped, Skip{name, reason})
		} else if freeText(&c) && !slices.Contains(asked, j) {
			t.Skipped = append(t.Skipped, Skip{name, fmt.Sprintf("%d different texts", len(c.Levels))})
		} else {
			t.Columns = append(t.Columns, c)
		}
	}
	t.noteChoice()
	return t, nil
}

// Like reads from src the columns that another table has, by name, with the same
// kinds and levels: it reads new rows for a fitted model. Of each column it needs
// only Name, Kind and Levels. An unknown level counts as missing. Of the options
// it heeds IDField and Decimal.
func Like(src *source.Table, columns []Column, o Options) (*Table, error) {
	t, err := open(src, o.Decimal)
	if err != nil {
		return nil, err
	}
	var taken []int
	for _, c := range columns {
		j, err := t.findName(c.Name)
		if err != nil {
			return nil, err
		}
		if c.Kind == Numeric {
			if c, err = t.read(j, Numeric); err != nil {
				return nil, err
			}
		} else {
			var unknown []int
			if c.Codes, unknown = encode(t.cells(j), c.Levels, t.levelKey(j)); len(unknown) > 0 {
				t.note("%s: %q is a new category, and counts as missing (%s in the column)",
					t.Place(unknown[0], c.Name), src.Rows[unknown[0]][j], prose.Count(len(unknown), "such cell"))
			}
		}
		t.Columns, taken = append(t.Columns, c), append(taken, j)
	}
	if _, err := t.chooseIDs(o.IDField, taken); err != nil {
		return nil, err
	}
	t.noteChoice()
	return t, nil
}

func open(src *source.Table, decimal string) (*Table, error) {
	switch {
	case src == nil:
		return nil, errors.New("no table")
	case len(src.Rows) == 0 || len(src.Header) == 0:
		return nil, fmt.Errorf("%s has no rows", src.Name)
	case decimal != "" && decimal != "point" && decimal != "comma":
		return nil, fmt.Errorf("--decimal %q is neither point nor comma", decimal)
	}
	t := &Table{Name: src.Name, Notes: slices.Clone(src.Notes), source: src, decimal: decimal}
	for row, cells := range src.Rows {
		if len(cells) != len(src.Header) {
			return nil, fmt.Errorf("%s, line %d: %d cells for %d columns", t.Name, t.line(row), len(cells), len(src.Header))
		}
	}
	for j := range src.Header {
		s := surveyCells(t.cells(j))
		if t.surveys = append(t.surveys, s); s.words == 0 {
			t.shown |= s.shows()
		}
	}
	return t, nil
}

// useless returns why a column can tell no rows apart, or "".
func useless(c *Column) string {
	values := len(c.Levels)
	if c.Kind == Numeric {
		values = len(c.Distinct())
	}
	return [...]string{"empty", Constant, ""}[min(values, 2)]
}

// freeText reports whether a column's values are too many to be categories.
func freeText(c *Column) bool {
	const mostLevels = 60
	return len(c.Levels) > min(mostLevels, max(len(c.Codes)/2, 2))
}

// NeedColumns returns an error if no column was chosen.
func (t *Table) NeedColumns() error {
	switch {
	case len(t.Columns) > 0:
		return nil
	case len(t.IDs) == 1:
		return fmt.Errorf("%s has only one row, on line %d, so no column varies", t.Name, t.line(0))
	case len(t.Skipped) == 0:
		return fmt.Errorf("%s has no column left to use", t.Name)
	}
	return fmt.Errorf("%s has no numeric or categorical column to use: %s", t.Name, t.skips())
}

// Place names a cell, for a message.
func (t *Table) Place(row int, column string) string {
	return fmt.Sprintf("%s, line %d, column %q", t.Name, t.line(row), column)
}

func (t *Table) line(row int) int {
	if row < len(t.source.Lines) {
		return t.source.Lines[row]
	}
	return row + 2 // after a header
}

func (t *Table) cells(j int) []string {
	cells := make([]string, len(t.source.Rows))
	for row := range cells {
		cells[row] = t.source.Rows[row][j]
	}
	return cells
}

// find returns the column with a name, or else with a number from 1.
func (t *Table) find(name string) (int, error) {
	j, err := t.findName(name)
	if n, _ := strconv.Atoi(name); err != nil && n >= 1 && n <= len(t.source.Header) {
		return n - 1, nil
	}
	return j, err
}

// findName prefers the exact name to one in another case.
func (t *Table) findName(name string) (int, error) {
	header := t.source.Header
	name = strings.TrimSpace(name)
	for _, same := range []func(string) bool{
		func(h string) bool { return h == name },
		func(h string) bool { return strings.EqualFold(h, name) },
	} {
		if j := slices.IndexFunc(header, same); j >= 0 && slices.ContainsFunc(header[j+1:], same) {
			return -1, fmt.Errorf("%s has several columns named %q", t.Name, name)
		} else if j >= 0 {
			return j, nil
		}
	}
	const mostListed = 30
	list := strings.Join(header[:min(len(header), mostListed)], ", ")
	if len(header) > mostListed {
		list += ", ..."
	}
	return -1, fmt.Errorf("%s has no column %q; it has %s", t.Name, name, list)
}

func (t *Table) note(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(t.Notes, text) { // a column may be read twice
		t.Notes = append(t.Notes, text)
	}
}

func (t *Table) noteChoice() {
	if len(t.Skipped) > 0 {
		t.note("left out %s", t.skips())
	}
	cells, first := 0, ""
	for _, c := range t.Columns {
		rows := c.Absent()
		if cells += len(rows); first == "" && len(rows) > 0 {
			first = fmt.Sprintf("line %d, column %q", t.line(rows[0]), c.Name)
		}
	}
	if cells > 0 {
		t.note("missing cells: %d, such as %s", cells, first)
	}
}

func (t *Table) skips() string {
	var list []string
	for _, s := range t.Skipped {
		list = append(list, fmt.Sprintf("%q (%s)", s.Name, s.Reason))
	}
	return strings.Join(list, ", ")
}
