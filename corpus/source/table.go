package source

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format/json"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format/table"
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
	if r.forFormats.Forced = cmp.Or(r.forFormats.Forced, table.CSV); !table.Is(r.forFormats.Forced) {
		return nil, format.OptionErrorf("--format %q is not one of csv, tsv, xlsx", o.Format)
	}
	if reader.roots[0].mode.IsDir() {
		return nil, placeError(path, errors.New("a folder, where a table is needed"))
	}
	f, err := r.newCollection(format.Set{}).open(r.namedEntry(reader.roots[0]))
	defer f.in.close()
	if err != nil {
		return nil, placeError(path, err)
	}
	cells, line, err := f.readCells()
	if err != nil {
		return nil, placeError(f.out.place(line), err)
	}
	f.in.noteOwnEncoding()
	return &Table{Name: f.Name, Header: cells.Header, Rows: cells.Rows, Lines: cells.Lines, Notes: slices.Concat(r.notes.lines(), r.warnings.lines())}, nil
}

func (f *file) readCells() (cells *table.Cells, line int, err error) {
	if f.Format == zipArchive {
		z, err := f.Zip()
		if err != nil {
			return nil, 0, err
		}
		f.Format = packaged(z)
	} else if f.Format.Label == "" && f.Format.Read != nil { // it is refused, with advice
		return nil, 0, f.Format.Read(&f.File)
	}
	if !table.Is(f.Format) || json.Starts(f.Preview) {
		return nil, 0, errors.New("not a CSV, TSV or xlsx table")
	}
	return table.ReadCells(&f.File)
}
