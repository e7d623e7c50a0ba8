package table

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/guess"
	"github.com/xuri/excelize/v2"
)

// XLSX is the fullest visible sheet of a workbook.
var XLSX = &format.Format{
	Name: "xlsx", Label: "xlsx", HasFields: true,
	IsZip: func(z *format.Zip) bool { return z.Member("xl/workbook.xml") != nil },
	Read: func(f *format.File) error {
		return withSheet(f, func(s sheet) error { return readRows(f, rows{next: s.rowsWithDates()}) })
	},
}

// A sheet is one of an open workbook.
type sheet struct {
	ctx  context.Context
	book *excelize.File
	name string
}

// withSheet calls use with the visible sheet that has the most in it.
func withSheet(f *format.File, use func(sheet) error) error {
	book, err := openWorkbook(f)
	if err != nil {
		return err
	}
	defer book.Close()
	s, err := fullestSheet(f, book)
	if err != nil {
		return err
	}
	return use(s)
}

func openWorkbook(f *format.File) (book *excelize.File, err error) {
	defer format.Survive("xlsx", &err)
	z, err := f.Zip()
	if err != nil {
		return nil, err
	}
	// Raw values keep the digits of long ids. Unpacking in memory leaves no temporary files.
	book, err = excelize.OpenReader(z.Data, excelize.Options{RawCellValue: true, UnzipSizeLimit: format.MaxInMemory, UnzipXMLSizeLimit: format.MaxInMemory})
	if err != nil {
		return nil, fmt.Errorf("damaged xlsx: %w", err)
	}
	return book, nil
}

func fullestSheet(f *format.File, book *excelize.File) (_ sheet, err error) {
	defer format.Survive("xlsx", &err)
	sheets := book.GetSheetList()
	if len(sheets) == 0 {
		return sheet{}, errors.New("the workbook has no sheets")
	}
	best, most := sheets[0], 0
	var filled []string
	for _, name := range sheets {
		if visible, _ := book.GetSheetVisible(name); !visible || len(sheets) == 1 {
			continue
		}
		rows, _ := sampleRows(sheet{f.Context, book, name}.rows(), 1000)
		cells := 0
		for _, r := range rows {
			cells += r.filled()
		}
		if cells > 0 {
			filled = append(filled, name)
		}
		if cells > most {
			best, most = name, cells
		}
	}
	if len(filled) > 1 {
		f.Warn(0, "read only %s, the fullest of the sheets %s; save another as a file of its own to read it", format.Quoted(best), format.Listed(filled))
	}
	return sheet{f.Context, book, best}, nil
}

// rows returns the values as they are stored, in which a date is a number of days.
func (s sheet) rows() rowReader { return s.read(excelize.Options{RawCellValue: true}) }

func (s sheet) read(options excelize.Options) rowReader {
	rows, openErr := s.book.Rows(s.name)
	line := 0
	return func() (r row, err error) {
		defer format.Survive("xlsx", &err)
		if openErr != nil {
			return r, fmt.Errorf("damaged xlsx: %w", openErr)
		}
		if line++; line > excelize.TotalRows || !rows.Next() {
			if rows.Error() != nil {
				return r, fmt.Errorf("damaged xlsx: %w", rows.Error())
			}
			return r, io.EOF
		}
		r.line = line
		r.cells, r.err = rows.Columns(options)
		return r, s.ctx.Err()
	}
}

// rowsWithDates is rows, with the numbers written out in the columns that the
// sheet shows as dates or times. Nothing else tells day 1979 from the year.
func (s sheet) rowsWithDates() rowReader {
	const sampleSize = 100
	stored, _ := sampleRows(s.rows(), sampleSize)
	shown, _ := sampleRows(s.read(excelize.Options{}), sampleSize)
	votes := map[int]int{} // for a column's being one of dates
	for i, r := range stored[:min(len(stored), len(shown))] {
		for j, cell := range r.cells {
			if days, err := strconv.ParseFloat(cell, 64); err == nil && days >= 0 && showsTime(shown[i].cell(j)) {
				votes[j]++
			} else if err == nil && days >= 0 {
				votes[j]--
			}
		}
	}
	properties, _ := s.book.GetWorkbookProps()
	from1904 := properties.Date1904 != nil && *properties.Date1904
	next := s.rows()
	return func() (row, error) {
		r, err := next()
		for j, cell := range r.cells {
			if votes[j] > 0 {
				r.cells[j] = writtenTime(cell, from1904)
			}
		}
		return r, err
	}
}

var monthAndNumber = regexp.MustCompile(`^(\pL{3,9}[- ]\d\d|\d\d?[- ]\pL{3})$`)

func showsTime(shown string) bool {
	return guess.IsDate(shown) && (!guess.IsNumber(shown) || strings.Count(shown, ".") == 2) || guess.IsClock(shown) || monthAndNumber.MatchString(shown)
}

// writtenTime writes out a number of days (ECMA-376, 18.17.4).
func writtenTime(cell string, from1904 bool) string {
	days, err := strconv.ParseFloat(cell, 64)
	if err != nil || !(math.Abs(days) < 3e6) {
		return cell
	}
	layout := time.DateTime
	switch {
	case days >= 0 && days < 1:
		layout = time.TimeOnly
	case from1904:
		days += 1462
	case days > 0 && days < 60: // Excel counts a 29 February 1900
		days++
	}
	const unixEpoch = 25569
	return time.Unix(int64(math.Round((days-unixEpoch)*86400)), 0).UTC().Format(layout)
}
