package source

import (
	"context"
	"errors"
	"slices"
)

// A Table is the cells of a CSV, TSV or xlsx file, trimmed of spaces. Titles,
// units, totals, empty rows and columns with neither name nor value are left out.
type Table struct {
	Name   string     // of the file, without its folder
	Header []string   // "column 3" stands for a missing name
	Rows   [][]string // each as long as Header
	Lines  []int      // the line of each row in the file, from 1
	Notes  []string   // what was decided
}

// ReadTable reads the table in a file, which may be compressed, or in standard
// input if path is "-". Of the options it heeds Format, Encoding and Stdin. A
// row that cannot be read is an error.
func ReadTable(ctx context.Context, path string, o Options) (*Table, error) {
	reader, err := Open([]string{path}, Options{Format: o.Format, Encoding: o.Encoding, Stdin: o.Stdin})
	if err != nil {
		return nil, err
	}
	r := &run{ctx: ctx, settings: reader.settings, journal: &reader.journal}
	if r.forced == nil {
		r.forced = formatNamed("csv")
	} else if !slices.Contains([]string{"csv", "tsv", "xlsx"}, r.forced.name) {
		return nil, optionErrorf("--format %q is not one of csv, tsv, xlsx", o.Format)
	}
	if reader.roots[0].mode.IsDir() {
		return nil, placeError(path, errors.New("a folder, where a table is needed"))
	}
	f, err := r.open(new(collection), r.namedEntry(reader.roots[0]))
	defer f.close()
	if err != nil {
		return nil, placeError(path, err)
	}
	t, line, err := f.readTable()
	if err != nil {
		return nil, placeError(f.place(line), err)
	}
	if f.decoder != nil {
		f.noteEncoding(f.decoder.Result())
	}
	t.Notes = slices.Concat(r.notes.lines(), r.warnings.lines())
	return t, nil
}

// readTable also returns the line of an error, if it has one.
func (f *file) readTable() (t *Table, line int, err error) {
	next, err := f.tableRows()
	if err != nil {
		return nil, 0, err
	}
	g := f.openGrid(next)
	t = &Table{Name: f.name, Header: g.names}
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
			f.note("skipped a repeated header")
			return nil
		}
		if len(r.cells) < g.width && f.dialect.separator != 0 && (g.header == nil || g.header[g.width-1] != "") {
			f.warn(r.line, "%v; the missing ones count as empty", g.widthError(r))
		}
		cells := make([]string, g.width)
		for i := range cells {
			cells[i] = clean(r.cell(i))
		}
		t.Rows, t.Lines = append(t.Rows, cells), append(t.Lines, r.line)
		return nil
	})
	if err != nil {
		return nil, line, err
	}
	if last := len(t.Rows) - 1; last > 0 && (row{cells: t.Rows[last]}).isTotal() {
		f.note("skipped a row of totals below the table")
		t.Rows, t.Lines = t.Rows[:last], t.Lines[:last]
	}
	if len(t.Rows) == 0 {
		return nil, 0, errors.New("the table has no rows")
	}
	t.dropUnused(row{cells: g.header})
	return t, 0, nil
}

func (f *file) tableRows() (rowReader, error) {
	switch name := f.format.name; {
	case isZip(f):
		z, err := f.openZip()
		if err != nil {
			return nil, err
		}
		if z.isWorkbook() {
			return f.sheetRows(z)
		}
	case isUnread(f):
		return nil, whyUnread(f)
	case (name == "csv" || name == "tsv") && !startsJSON.MatchString(f.preview):
		if name == "csv" && isAligned(f.headLines()) {
			f.dialect.separator = spaces
		}
		return f.csvRows(), nil
	}
	return nil, errors.New("not a CSV, TSV or xlsx table")
}

// dropUnused removes the columns that have neither a name nor a value.
func (t *Table) dropUnused(header row) {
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
