package source

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics/internal/prose"
)

// A grid is a table whose layout has been found.
type grid struct {
	layout
	names  []string // the header, with "column 3" for any that is missing
	sample []row    // the first rows of data
	rest   rowReader
	err    error // what ended the sample early
}

func (f *file) openGrid(next rowReader) *grid {
	rows, err := sampleRows(next, 1000)
	if f.dialect.separator == 0 { // a sheet leaves out the empty cells at the end of a row
		padRows(rows)
	}
	g := &grid{layout: findLayout(rows[:min(len(rows), 200)]), rest: next, err: err}
	// The user's naming a cell of the first row makes it the header.
	if g.header == nil && len(rows) > 0 && f.TextField != "" && !isDigits(f.TextField) && findColumn(rows[g.start].cells, f.TextField) >= 0 {
		g.header = rows[g.start].cells
		g.start, g.width = g.start+1, len(g.header)
	}
	g.sample = rows[g.start:]
	for i := range g.width {
		name := row{cells: g.header}.cell(i)
		if name == "" {
			name = "column " + strconv.Itoa(i+1)
		}
		g.names = append(g.names, name)
	}
	if g.title > 0 {
		f.note("skipped " + prose.Count(g.title, "row") + " above the table")
	}
	if g.header == nil && len(rows) > 0 {
		f.note("no header: the first row is data")
	}
	if g.units {
		f.note("skipped a row of units below the header")
	}
	return g
}

func padRows(rows []row) {
	width := 0
	for _, r := range rows {
		width = max(width, len(r.cells))
	}
	for i, r := range rows {
		rows[i].cells = append(r.cells, make([]string, width-len(r.cells))...)
	}
}

// each calls do for every row of data that is not empty, until do fails.
func (g *grid) each(do func(row) error) error {
	for _, r := range g.sample {
		if err := do(r); err != nil {
			return err
		}
	}
	for g.err == nil {
		var r row
		if r, g.err = g.rest(); g.err == nil && !r.isEmpty() {
			g.err = do(r)
		}
	}
	if g.err == io.EOF {
		return nil
	}
	return g.err
}

// overflows reports whether a row has values beyond the table's last column.
func (g *grid) overflows(r row) bool {
	return len(r.cells) > g.width && !row{cells: r.cells[g.width:]}.isEmpty()
}

func (g *grid) widthError(r row) error {
	return fmt.Errorf("%s, where the table has %d", prose.Count(len(r.cells), "cell"), g.width)
}

// readRows makes a document of each row of a table.
func (f *file) readRows(next rowReader) error {
	f.hasFields = true
	g := f.openGrid(next)
	if len(g.sample) == 0 {
		f.warn(0, "the table has no rows")
		return g.each(nil)
	}
	c, err := f.chooseColumns(g.names, g.sample)
	if err != nil {
		return err
	}
	lastText := slices.Max(c.text)
	return g.each(func(r row) error {
		if r.err == nil && lastText == g.width-1 && len(r.cells) > g.width && f.dialect.separator != 0 {
			// The separators in an unquoted last column are part of its text.
			separator := string(f.dialect.separator)
			r.cells = append(r.cells[:lastText], strings.TrimRight(strings.Join(r.cells[lastText:], separator), separator))
		}
		if r.err == nil && f.dialect.separator != 0 && (g.overflows(r) || len(r.cells) <= lastText) {
			r.err = g.widthError(r)
		}
		if r.err != nil {
			return f.reject(r.line, r.err)
		}
		text := r.cell(c.text[0])
		for _, i := range c.text[1:] {
			text += "\n\n" + r.cell(i)
		}
		switch {
		case len(text) < 16 && r.isTotal() && (text == "" || c.text[0] == 0):
			f.ignored.add("row| of totals")
			return nil
		case g.header != nil && r.cell(0) == g.header[0] && slices.Equal(r.cells, g.header):
			f.ignored.add("repeated header")
			return nil
		}
		id := r.cell(c.id)
		if strings.Contains(id, "E+") && isNumber(id) {
			f.warn(r.line, "the id %s looks rounded by a spreadsheet; export that column as text", id)
		}
		return f.emit(record{line: r.line, id: id, text: strings.Clone(text), time: f.sheetTime(r.cell(c.time)), group: r.cell(c.group)})
	})
}
