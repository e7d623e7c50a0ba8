// Package table reads rows of cells: CSV in its dialects, workbooks, Parquet, and
// lines of id|date|text.
package table

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/guess"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// rows are the rows of a file, and what is known of how they were written.
type rows struct {
	next      rowReader
	separator byte     // 0 for a sheet
	names     []string // of the columns, if no row holds them
}

// A grid is a table whose layout has been found.
type grid struct {
	layout
	names  []string // the header, with "column 3" for any that is missing
	above  int      // the last line before the data
	sample []row    // the first rows of data
	rest   rows
	err    error // what ended the sample early
}

func openGrid(f *format.File, source rows) *grid {
	rows, err := sampleRows(source.next, 1000)
	if source.separator == 0 { // a sheet leaves out the empty cells at the end of a row
		padRows(rows)
	}
	if len(rows) > 0 && rows[0].err == errColumns {
		rows, err = nil, errColumns // without its first row, the table has no shape
	}
	g := &grid{layout: layout{header: source.names, width: len(source.names)}, rest: source, err: err}
	if source.names == nil {
		g.layout = findLayout(rows[:min(len(rows), 200)])
	}
	// The user's naming a cell of the first row makes it the header.
	if g.header == nil && len(rows) > 0 && f.TextField != "" && !guess.IsDigits(f.TextField) && guess.FindColumn(rows[g.start].cells, f.TextField) >= 0 {
		g.header = rows[g.start].cells
		g.start, g.width = g.start+1, len(g.header)
	}
	if g.sample = rows[g.start:]; g.start > 0 {
		g.above = rows[g.start-1].line
	}
	for i := range g.width {
		name := row{cells: g.header}.cell(i)
		if name == "" {
			name = "column " + strconv.Itoa(i+1)
		}
		g.names = append(g.names, name)
	}
	if g.title > 0 {
		f.Note("skipped " + prose.Count(g.title, "row") + " above the table")
	}
	if g.header == nil && len(rows) > 0 {
		f.Note("no header: the first row is data")
	}
	if g.subheads > 0 {
		f.Note("skipped " + prose.Count(g.subheads, "row") + " of units, types or labels below the header")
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
		if r, g.err = g.rest.next(); g.err == nil && !r.isEmpty() {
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
func readRows(f *format.File, source rows) error {
	var empty emptyRows
	g := openGrid(f, empty.watch(source))
	if len(g.sample) == 0 {
		f.Warn(0, "the table has no rows")
		return g.each(nil)
	}
	questions := g.openQuestions(f)
	c, err := guess.ChooseAround(f, g.names, cellsOf(g.sample), questions)
	if err != nil {
		return err
	}
	if len(questions) > 1 {
		f.Note("each answer to the " + prose.Count(len(questions), "open question") + " is a document, and its question the group (--text-field)")
	}
	lastText := slices.Max(c.Text)
	err = g.each(func(r row) error {
		if g.header != nil && r.cell(0) == g.header[0] && slices.Equal(r.cells, g.header) {
			f.Ignore("repeated header")
			return nil
		}
		if r.err == nil && lastText == g.width-1 && len(r.cells) > g.width && source.separator != 0 {
			// The separators in an unquoted last column are part of its text.
			separator := string(source.separator)
			r.cells = append(r.cells[:lastText], strings.TrimRight(strings.Join(r.cells[lastText:], separator), separator))
		}
		if r.err == nil && source.separator != 0 && (g.overflows(r) || len(r.cells) <= c.Text[len(c.Text)-1]) {
			r.err = g.widthError(r)
		}
		empty.announce(f, g, r.line)
		f.BeginRow(format.Row{Columns: g.names, Cells: r.cells, Hidden: c.Read})
		if r.err != nil {
			return f.Reject(r.line, r.err)
		}
		record := c.Record(r.cell)
		record.Line = r.line
		switch {
		case len(record.Text) < 16 && r.isTotal() && (record.Text == "" || c.Text[0] == 0):
			f.Ignore("row| of totals")
			return nil
		case guess.IsPrivate(r.cell(c.Visibility)):
			f.Ignore("direct message")
			return nil
		}
		if strings.Contains(record.ID, "E+") && guess.IsNumber(record.ID) {
			f.Warn(r.line, "the id %s looks rounded by a spreadsheet; export that column as text", record.ID)
		}
		c.Watch(record.Text, g.names, r.cells)
		if len(questions) > 1 {
			return g.emitAnswers(f, r, record, questions)
		}
		return f.Emit(record)
	})
	if err == nil && (source.separator != 0 || source.names != nil) { // a sheet may end in rows that are only formatted
		empty.announce(f, g, math.MaxInt)
	}
	c.WarnOfUnread(f)
	return err
}
