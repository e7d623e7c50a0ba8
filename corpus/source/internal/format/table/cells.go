package table

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hdptopics/hdptopics/corpus/source/internal/debris"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// Cells are a whole table, as source.Table describes it.
type Cells struct {
	Header []string
	Rows   [][]string
	Lines  []int
}

const maxCells = 200_000_000

var errCells = fmt.Errorf("more than the limit of %s cells in a table", prose.Number(maxCells))

// Is reports whether ReadCells can read a format.
func Is(f *format.Format) bool { return f == CSV || f == TSV || f == XLSX }

// ReadCells reads a whole table. It also returns the line of an error, if that has one.
func ReadCells(f *format.File) (t *Cells, line int, err error) {
	switch {
	case f.Format == XLSX:
		err = withSheet(f, func(s sheet) (err error) {
			t, line, err = readCells(f, rows{next: s.rows()})
			return err
		})
		return t, line, err
	case f.Format == CSV && isAligned(f.HeadLines()):
		return readCells(f, dialect{separator: spaces}.rows(f, f.Text()))
	}
	return readCells(f, csvRows(f))
}

func readCells(f *format.File, source rows) (t *Cells, line int, err error) {
	g := openGrid(f, source)
	t = &Cells{Header: g.names}
	err = g.each(func(r row) error {
		if r.err == nil && g.overflows(r) {
			r.err = g.widthError(r)
		}
		if r.err == nil && (len(t.Rows)+1)*g.width > maxCells {
			r.err = errCells
		}
		if r.err != nil {
			line = r.line
			return r.err
		}
		if g.header != nil && slices.Equal(r.cells, g.header) {
			f.Note("skipped a repeated header")
			return nil
		}
		if len(r.cells) < g.width && source.separator != 0 && (g.header == nil || g.header[g.width-1] != "") {
			f.Warn(r.line, "%v; the missing ones count as empty", g.widthError(r))
		}
		cells := make([]string, g.width)
		for i := range cells {
			cells[i] = debris.Clean(r.cell(i))
		}
		t.Rows, t.Lines = append(t.Rows, cells), append(t.Lines, r.line)
		return nil
	})
	if err != nil {
		return nil, line, err
	}
	if last := len(t.Rows) - 1; last > 0 && (row{cells: t.Rows[last]}).isTotal() {
		f.Note("skipped a row of totals below the table")
		t.Rows, t.Lines = t.Rows[:last], t.Lines[:last]
	}
	if len(t.Rows) == 0 {
		return nil, 0, errors.New("the table has no rows")
	}
	t.dropUnused(row{cells: g.header})
	return t, 0, nil
}

// dropUnused removes the columns that have neither a name nor a value.
func (t *Cells) dropUnused(header row) {
	var used []int
	for i := range t.Header {
		if header.cell(i) != "" || slices.ContainsFunc(t.Rows, func(cells []string) bool { return cells[i] != "" }) {
			used = append(used, i)
		}
	}
	keep := func(cells []string) []string {
		for to, from := range used {
			cells[to] = cells[from]
		}
		return cells[:len(used)]
	}
	t.Header = keep(t.Header)
	for i, cells := range t.Rows {
		t.Rows[i] = keep(cells)
	}
}
