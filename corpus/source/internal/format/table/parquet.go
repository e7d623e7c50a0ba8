package table

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/parquet-go/parquet-go"
	types "github.com/parquet-go/parquet-go/format"
	"github.com/tidwall/gjson"
)

// Parquet is a table by columns, as Hugging Face and pandas write it. A row's number stands for its line.
var Parquet = &format.Format{Name: "parquet", Label: "Parquet", HasFields: true, Is: isParquet, Read: readParquet}

func isParquet(f *format.File) bool {
	return f.HasPrefix("PAR1\x15") || f.HasPrefix("PAR1", "PARE") && f.HasExtension(".parquet")
}

func readParquet(f *format.File) error {
	data, err := f.RandomAccess()
	if err != nil {
		return err
	}
	p := parquetReader{spare: format.FreeExpansion + format.MaxExpansion*data.Size(), allFields: f.AllFields}
	defer p.close()
	if err := p.open(data); err != nil {
		return err
	}
	p.takePartition(f)
	return readRows(f, rows{names: p.names, next: func() (row, error) {
		if err := f.Context.Err(); err != nil {
			return row{}, err
		}
		return p.next()
	}})
}

type parquetReader struct {
	names     []string
	columns   []*parquetColumn
	allFields bool     // lists of numbers are read too
	partition []string // the cells that every row has from its folders' names

	groups []parquet.RowGroup // those still to come
	left   int64              // rows of the current group
	damage error              // that costs those rows
	line   int
	spare  int64 // bytes that the rest may unpack to
}

// A parquetColumn is read a page at a time.
type parquetColumn struct {
	index  int // among the file's leaves
	text   func(parquet.Value) string
	vector bool // it holds lists of numbers
	pages  parquet.Pages
	page   parquet.Page
	reader parquet.ValueReader
	buffer [256]parquet.Value
	values []parquet.Value // read, and not yet used
}

func (p *parquetReader) open(data *io.SectionReader) (err error) {
	defer format.Survive("Parquet file", &err)
	file, err := parquet.OpenFile(data, data.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return fmt.Errorf("not a whole Parquet file: %w", err)
	}
	p.groups = file.RowGroups()
	features, _ := file.Lookup("huggingface")
	schema, _ := file.Lookup("ARROW:schema")
	zones := arrowZones(schema)
	leaves := slices.DeleteFunc(slices.Clone(file.Metadata().Schema), func(e types.SchemaElement) bool { return !e.Type.Valid })
	var add func(c *parquet.Column)
	add = func(c *parquet.Column) {
		for _, inner := range c.Columns() {
			add(inner)
		}
		if !c.Leaf() || c.Name() == "bytes" { // pictures and sound are not even unpacked
			return
		}
		vector := c.MaxRepetitionLevel() > 0 && c.Type().Kind() != parquet.ByteArray
		path := slices.Clone(c.Path())
		if c.MaxRepetitionLevel() > 0 && len(path) > 1 {
			path = append(path[:1], slices.DeleteFunc(path[1:], func(s string) bool { return s == "list" || s == "element" || s == "item" })...)
		}
		name := strings.Join(path, ".")
		labels := gjson.Get(features, "info.features."+gjson.Escape(name)+".names").Array()
		logical := cmp.Or(c.Type().LogicalType(), &leaves[c.Index()].LogicalType) // the library does not know them all
		p.names, p.columns = append(p.names, name), append(p.columns, &parquetColumn{index: c.Index(), vector: vector, text: valueText(logical.Value, labels, cmp.Or(zones[name], time.UTC))})
	}
	if add(file.Root()); p.names == nil {
		return errors.New("the table has no columns of text")
	}
	return nil
}

// takePartition makes columns of the folders that are named as date=2024-03-01.
// They, and the names of the files in them, are then no group.
func (p *parquetReader) takePartition(f *format.File) {
	var others []string
	for folder := range strings.SplitSeq(f.Folder, "/") {
		name, value, found := strings.Cut(folder, "=")
		if !found {
			others = append(others, folder)
		} else if f.Part = true; !slices.Contains(p.names, name) {
			plain, _ := url.PathUnescape(value)
			p.names, p.partition = append(p.names, name), append(p.partition, strings.TrimPrefix(cmp.Or(plain, value), "__HIVE_DEFAULT_PARTITION__"))
		}
	}
	f.Folder = cmp.Or(strings.Join(others, "/"), ".")
}

func (p *parquetReader) close() {
	for _, c := range p.columns {
		if c.pages != nil {
			c.pages.Close()
		}
	}
}

// next returns a row. A damaged page costs the rest of its group of rows, since
// nothing else says at which row the next page starts.
func (p *parquetReader) next() (r row, err error) {
	defer format.Survive("Parquet file", &err)
	for ; p.left <= 0; p.groups = p.groups[1:] {
		if len(p.groups) == 0 {
			return r, io.EOF
		}
		p.close()
		p.left, p.damage = p.groups[0].NumRows(), nil
		for _, c := range p.columns {
			*c = parquetColumn{index: c.index, vector: c.vector, text: c.text, pages: p.groups[0].ColumnChunks()[c.index].Pages()}
		}
	}
	p.line, p.left = p.line+1, p.left-1
	r = row{line: p.line, cells: make([]string, len(p.columns), len(p.names))}
	for i := 0; i < len(p.columns) && p.damage == nil; i++ {
		if p.columns[i].vector && !p.allFields {
			continue
		}
		if r.cells[i], err = p.columns[i].cell(); err != nil {
			p.damage = fmt.Errorf("damage in the column %s costs rows %d to %d: %w", format.Quoted(p.names[i]), p.line, int64(p.line)+p.left, format.Cause(err))
		} else if p.columns[i].vector && r.cells[i] != "" {
			r.cells[i] = "[" + strings.ReplaceAll(r.cells[i], "\n", ",") + "]"
		}
		p.spare -= int64(len(r.cells[i])) + 1
	}
	if r.cells = append(r.cells, p.partition...); p.damage != nil {
		r, p.spare = row{line: p.line, err: p.damage}, p.spare-100
	}
	if p.spare < 0 {
		return r, format.ErrExpansion
	}
	return r, nil
}

// cell returns the next row's value. The items of a list make lines.
func (c *parquetColumn) cell() (_ string, err error) {
	defer format.Survive("page", &err)
	var lines []string
	for size := 0; size <= format.MaxRecord; {
		if err := c.fill(); err != nil && (err != io.EOF || lines == nil) {
			return "", err
		} else if lines != nil && (err != nil || c.values[0].RepetitionLevel() == 0) {
			return strings.Join(lines, "\n"), nil
		}
		line := ""
		if !c.values[0].IsNull() {
			line = c.text(c.values[0])
		}
		lines, size, c.values = append(lines, line), size+len(line)+16, c.values[1:]
	}
	return "", format.ErrRecordSize
}

// fill makes sure that a value is waiting.
func (c *parquetColumn) fill() error {
	for len(c.values) == 0 {
		if c.reader == nil {
			parquet.Release(c.page)
			var err error
			if c.page, err = c.pages.ReadPage(); err != nil {
				c.page = nil
				return err
			}
			c.reader = c.page.Values()
		}
		n, err := c.reader.ReadValues(c.buffer[:])
		if c.values = c.buffer[:n]; err == io.EOF || n == 0 && err == nil {
			c.reader = nil
		} else if err != nil {
			return err
		}
	}
	return nil
}
