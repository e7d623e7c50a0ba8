package export

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/export/internal/workbook"
	"github.com/hdptopics/hdptopics/internal/numeric/round"
	"github.com/hdptopics/hdptopics/internal/text/prose"
	"github.com/hdptopics/hdptopics/internal/text/value"
)

// A table is the columns of an output whose rows are of type R. It can be
// written as CSV, as a sheet of a workbook, or as lines of JSON.
type table[R any] []column[R]

// A column's cell is a string, an int, a float64, a time.Time, one of the types
// below, or nil where it is empty.
type column[R any] struct {
	name  string
	style workbook.Style
	cell  func(R) any
}

// Numbers that text shows to a fixed number of decimals.
type (
	fourPlaces float64
	twoPlaces  float64
)

// A rounded number has its significant digits already, and may be of any size.
type rounded float64

// A verbatim cell is from the user's table. If it is a negative number, it gets no apostrophe.
type verbatim string

// withNames appends, for a column of themes' or of topics' ids, one of their names or else labels.
func (t table[R]) withNames(m *hdptopics.Model) table[R] {
	named := slices.Clone(t)
	for _, ids := range t {
		title := map[string]func(id int) string{
			"theme": func(id int) string { return withID(m.Themes(), id).Title() },
			"topic": func(id int) string { return withID(m.Topics(), id).Title() },
		}[ids.name]
		if title != nil {
			named = append(named, column[R]{ids.name + "_name", text(40), func(r R) any {
				id, _ := ids.cell(r).(int)
				return unlessZero(title(id))
			}})
		}
	}
	return named
}

// pick returns the columns with the given names, in that order.
func (t table[R]) pick(names string) table[R] {
	var picked table[R]
	for name := range strings.FieldsSeq(names) {
		picked = append(picked, t[slices.IndexFunc(t, func(c column[R]) bool { return c.name == name })])
	}
	return picked
}

func (t table[R]) csv(name string, rows iter.Seq[R]) File {
	return File{name, func(w io.Writer) error {
		out, cells := csv.NewWriter(w), make([]string, len(t))
		for i, c := range t {
			cells[i] = c.name
		}
		_ = out.Write(cells) // Error keeps the first failure
		for row := range rows {
			for i, c := range t {
				cells[i] = csvCell(c.cell(row))
			}
			if out.Write(cells) != nil {
				break
			}
		}
		out.Flush()
		return out.Error()
	}}
}

func csvCell(cell any) string {
	switch x := cell.(type) {
	case nil:
		return ""
	case string:
		return prose.Cell(x)
	case verbatim:
		if guarded := prose.Cell(string(x)); guarded == string(x) || x[0] != '-' || !value.IsNumber(string(x)) {
			return guarded
		}
		return string(x)
	case rounded:
		return round.Text(float64(x), 12)
	case int:
		return strconv.Itoa(x)
	case float64:
		return strconv.FormatFloat(x, 'f', -1, 32) // about seven digits: shares still add up to 1 within 1e-6
	case fourPlaces:
		return csvCell(round.Share(float64(x)))
	case twoPlaces:
		return strconv.FormatFloat(float64(x), 'f', 2, 64)
	case time.Time:
		return x.UTC().Format(time.RFC3339)
	}
	return fmt.Sprint(cell)
}

func (t table[R]) sheet(name string, rows iter.Seq[R]) workbook.Sheet {
	s := workbook.Sheet{Name: name}
	for _, c := range t {
		s.Columns = append(s.Columns, workbook.Column{Name: c.name, Style: c.style})
	}
	s.Rows = func(yield func([]any) bool) {
		cells := make([]any, len(t))
		for row := range rows {
			for i, c := range t {
				cells[i] = sheetCell(c.cell(row))
			}
			if !yield(cells) {
				return
			}
		}
	}
	return s
}

func sheetCell(cell any) any {
	switch x := cell.(type) {
	case fourPlaces:
		return float64(x)
	case twoPlaces:
		return float64(x)
	case rounded:
		return float64(x)
	case verbatim:
		return string(x)
	case time.Time:
		return csvCell(x)
	}
	return cell
}

// jsonLine writes a row as an object, without its empty cells.
func (t table[R]) jsonLine(w io.Writer, row R) error {
	var line bytes.Buffer
	values, before := prose.JSON(&line), `{"`
	for _, c := range t {
		cell := jsonCell(c.cell(row))
		if cell == nil {
			continue
		}
		line.WriteString(before + c.name + `":`)
		if err := values.Encode(cell); err != nil {
			return err
		}
		line.Truncate(line.Len() - len("\n"))
		before = `,"`
	}
	line.WriteString("}\n")
	_, err := line.WriteTo(w)
	return err
}

func jsonCell(cell any) any {
	switch x := cell.(type) {
	case fourPlaces:
		return round.Share(float64(x))
	case time.Time:
		if x.Year() < 1 || x.Year() > 9999 { // all that JSON can hold
			return nil
		}
	}
	return cell
}

// unlessZero leaves a cell empty in the place of "", 0 or the zero time.
func unlessZero[T comparable](x T) any {
	if x == *new(T) {
		return nil
	}
	return x
}
