package table

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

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
	p := parquetReader{spare: format.FreeExpansion + format.MaxExpansion*data.Size()}
	defer p.close()
	if err := p.open(data); err != nil {
		return err
	}
	return readRows(f, rows{names: p.names, next: func() (row, error) {
		if err := f.Context.Err(); err != nil {
			return row{}, err
		}
		return p.next()
	}})
}

type parquetReader struct {
	names   []string
	columns []*parquetColumn
	rows    int64
	line    int
	spare   int64 // bytes that the rest may unpack to
}

// A parquetColumn is read a page at a time.
type parquetColumn struct {
	pages  parquet.Pages
	page   parquet.Page
	reader parquet.ValueReader
	buffer [256]parquet.Value
	values []parquet.Value // read, and not yet used
	text   func(parquet.Value) string
}

func (p *parquetReader) open(data *io.SectionReader) (err error) {
	defer format.Survive("Parquet file", &err)
	file, err := parquet.OpenFile(data, data.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return fmt.Errorf("not a whole Parquet file: %w", err)
	}
	p.rows = file.NumRows()
	features, _ := file.Lookup("huggingface")
	var add func(c *parquet.Column)
	add = func(c *parquet.Column) {
		for _, inner := range c.Columns() {
			add(inner)
		}
		// Pictures, sound and vectors are not even unpacked.
		if !c.Leaf() || c.Name() == "bytes" || c.MaxRepetitionLevel() > 0 && c.Type().Kind() != parquet.ByteArray {
			return
		}
		path := slices.Clone(c.Path())
		if c.MaxRepetitionLevel() > 0 && len(path) > 1 {
			path = append(path[:1], slices.DeleteFunc(path[1:], func(s string) bool { return s == "list" || s == "element" || s == "item" })...)
		}
		name := strings.Join(path, ".")
		labels := gjson.Get(features, "info.features."+gjson.Escape(name)+".names").Array()
		p.names, p.columns = append(p.names, name), append(p.columns, &parquetColumn{pages: c.Pages(), text: valueText(c.Type(), labels)})
	}
	if add(file.Root()); p.names == nil {
		return errors.New("the table has no columns of text")
	}
	return nil
}

func (p *parquetReader) close() {
	for _, c := range p.columns {
		c.pages.Close()
	}
}

func (p *parquetReader) next() (r row, err error) {
	defer format.Survive("Parquet file", &err)
	if int64(p.line) >= p.rows {
		return r, io.EOF
	}
	p.line++
	r = row{line: p.line, cells: make([]string, len(p.columns))}
	for i, c := range p.columns {
		if r.cells[i], err = c.cell(); err != nil {
			return r, fmt.Errorf("damaged Parquet file, in row %d of the column %s: %w", p.line, format.Quoted(p.names[i]), format.Cause(err))
		}
		if p.spare -= int64(len(r.cells[i])) + 1; p.spare < 0 {
			return r, format.ErrExpansion
		}
	}
	return r, nil
}

// cell returns the next row's value. The items of a list make lines.
func (c *parquetColumn) cell() (string, error) {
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

// valueText returns what writes the values of a type as a CSV file would hold
// them. Hugging Face keeps classes as numbers, and their labels apart.
func valueText(t parquet.Type, labels []gjson.Result) func(parquet.Value) string {
	var logical types.LogicalTypeValue
	if t.LogicalType() != nil {
		logical = t.LogicalType().Value
	}
	const day = 24 * 60 * 60
	written := func(seconds, nanoseconds int64) string {
		return time.Unix(seconds, nanoseconds).UTC().Format(time.RFC3339Nano)
	}
	return func(v parquet.Value) string {
		switch logical := logical.(type) {
		case *types.DateType:
			return time.Unix(int64(v.Int32())*day, 0).UTC().Format(time.DateOnly)
		case *types.TimestampType:
			unit := logical.Unit.Value.Duration()
			perSecond := int64(time.Second / unit)
			return written(v.Int64()/perSecond, v.Int64()%perSecond*int64(unit))
		}
		switch v.Kind() {
		case parquet.Int96: // Spark's time: nanoseconds, and a Julian day
			const unixEpoch = 2440588
			n := v.Int96()
			return written((int64(n[2])-unixEpoch)*day, int64(n[1])<<32|int64(n[0]))
		case parquet.Double:
			return strconv.FormatFloat(v.Double(), 'f', -1, 64)
		case parquet.ByteArray, parquet.FixedLenByteArray:
			if _, isText := logical.(*types.StringType); isText || utf8.Valid(v.ByteArray()) {
				return strings.ToValidUTF8(string(v.ByteArray()), "\uFFFD")
			} else if v.Kind() == parquet.FixedLenByteArray {
				return fmt.Sprintf("%x", v.ByteArray())
			}
			return ""
		case parquet.Int32, parquet.Int64:
			if i := v.Int64(); i >= 0 && i < int64(len(labels)) {
				return labels[i].String()
			}
		}
		return v.String()
	}
}
