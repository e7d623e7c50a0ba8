// Package workbook streams tables into an Excel file, within Excel's limits.
package workbook

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"
)

// A Sheet is a table. One with more rows than Excel allows goes on in sheets
// named "Name 2", "Name 3" and so on.
type Sheet struct {
	Name    string
	Columns []Column
	Rows    iter.Seq[[]any] // of string, int, float64, or nil for an empty cell
}

// A Column is a heading and a way to show the cells below it.
type Column struct {
	Name string
	Style
}

// A Style is a way to show cells.
type Style struct {
	width  float64 // in characters
	format int     // one of Excel's built-in number formats
}

// Text stays text even when edited, so that Excel rounds no long id and runs
// no formula.
func Text(width float64) Style { return Style{width, 49} }

// The styles of numbers. A Share is shown as a percentage.
var Integer, Decimal, Share = Style{12, 1}, Style{12, 2}, Style{12, 10}

// Write writes the sheets as an .xlsx file.
func Write(w io.Writer, sheets []Sheet) error { return write(w, sheets, excelize.TotalRows) }

func write(w io.Writer, sheets []Sheet, rowLimit int) (err error) {
	f := excelize.NewFile()
	defer func() { err = errors.Join(err, f.Close()) }()
	if err := f.SetSheetName(f.GetSheetName(0), sheets[0].Name); err != nil {
		return err
	}
	for _, s := range sheets {
		if err := s.fill(f, rowLimit); err != nil {
			return fmt.Errorf("sheet %s: %w", s.Name, err)
		}
	}
	archive, err := f.WriteToBuffer()
	if err != nil {
		return err
	}
	return writeSorted(w, archive.Bytes())
}

// writeSorted copies a zip file with its parts in order of name. excelize
// writes sheets in the order of a map, so its bytes vary from run to run.
func writeSorted(w io.Writer, archive []byte) error {
	in, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err != nil {
		return err
	}
	slices.SortFunc(in.File, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
	out := zip.NewWriter(w)
	for _, part := range in.File {
		if err := out.Copy(part); err != nil {
			return err
		}
	}
	return out.Close()
}

func (s Sheet) fill(f *excelize.File, rowLimit int) error {
	styles := make([]int, len(s.Columns))
	for i, c := range s.Columns {
		var err error
		if styles[i], err = f.NewStyle(&excelize.Style{NumFmt: c.format}); err != nil {
			return err
		}
	}
	stream, err := s.start(f, s.Name)
	if err != nil {
		return err
	}
	part, used := 1, 1
	for row := range s.Rows {
		if used == rowLimit {
			if err := stream.Flush(); err != nil {
				return err
			}
			part, used = part+1, 1
			if stream, err = s.start(f, fmt.Sprint(s.Name, " ", part)); err != nil {
				return err
			}
		}
		cells := make([]any, len(row))
		for i, value := range row {
			if text, ok := value.(string); ok {
				value = fit(text)
			}
			if value != nil && value != "" {
				cells[i] = excelize.Cell{StyleID: styles[i], Value: value}
			}
		}
		used++
		if err := stream.SetRow(fmt.Sprint("A", used), cells); err != nil {
			return err
		}
	}
	return stream.Flush()
}

// start opens a sheet and writes its headings, which stay in view.
func (s Sheet) start(f *excelize.File, name string) (*excelize.StreamWriter, error) {
	if _, err := f.NewSheet(name); err != nil {
		return nil, err
	}
	stream, err := f.NewStreamWriter(name)
	if err != nil {
		return nil, err
	}
	bold, err := f.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	headings := make([]any, len(s.Columns))
	for i, c := range s.Columns {
		headings[i] = excelize.Cell{StyleID: bold, Value: c.Name}
		err = errors.Join(err, stream.SetColWidth(i+1, i+1, c.width))
	}
	panes := &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}
	return stream, errors.Join(err, stream.SetPanes(panes), stream.SetRow("A1", headings))
}

// fit cuts a text to what a cell holds, and shows that it did.
func fit(text string) string {
	text = strings.ToValidUTF8(text, "\uFFFD")
	if len(text) <= excelize.TotalCellChars {
		return text
	}
	units := utf16.Encode([]rune(text))
	if len(units) <= excelize.TotalCellChars {
		return text
	}
	return strings.TrimSuffix(string(utf16.Decode(units[:excelize.TotalCellChars-1])), "\uFFFD") + "…"
}
