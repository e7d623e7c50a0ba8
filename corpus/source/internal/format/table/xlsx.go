package table

import (
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/xuri/excelize/v2"
)

// XLSX is the fullest visible sheet of a workbook.
var XLSX = &format.Format{
	Name: "xlsx", Label: "xlsx", HasFields: true,
	IsZip: func(z *format.Zip) bool { return z.Member("xl/workbook.xml") != nil },
	Read:  func(f *format.File) error { return withSheet(f, func(sheet rows) error { return readRows(f, sheet) }) },
}

// withSheet calls use with the rows of the visible sheet that has the most in it.
func withSheet(f *format.File, use func(rows) error) error {
	book, err := openWorkbook(f)
	if err != nil {
		return err
	}
	defer book.Close()
	sheet, err := fullestSheet(f, book)
	if err != nil {
		return err
	}
	return use(sheet)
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

func fullestSheet(f *format.File, book *excelize.File) (_ rows, err error) {
	defer format.Survive("xlsx", &err)
	sheets := book.GetSheetList()
	if len(sheets) == 0 {
		return rows{}, errors.New("the workbook has no sheets")
	}
	best, most := sheets[0], 0
	var filled []string
	for _, sheet := range sheets {
		if visible, _ := book.GetSheetVisible(sheet); !visible || len(sheets) == 1 {
			continue
		}
		rows, _ := sampleRows(rowsOf(f, book, sheet), 1000)
		cells := 0
		for _, r := range rows {
			cells += r.filled()
		}
		if cells > 0 {
			filled = append(filled, sheet)
		}
		if cells > most {
			best, most = sheet, cells
		}
	}
	if len(filled) > 1 {
		f.Warn(0, "read only %s, the fullest of the sheets %s; save another as a file of its own to read it", format.Quoted(best), format.Listed(filled))
	}
	properties, _ := book.GetWorkbookProps()
	return rows{next: rowsOf(f, book, best), from1904: properties.Date1904 != nil && *properties.Date1904}, nil
}

func rowsOf(f *format.File, book *excelize.File, sheet string) rowReader {
	rows, openErr := book.Rows(sheet)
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
		r.cells, r.err = rows.Columns(excelize.Options{RawCellValue: true})
		return r, f.Context.Err()
	}
}

// time corrects the day numbers of a workbook that counts from 1904, as
// Excel for the Mac once did.
func (s rows) time(cell string) string {
	if s.from1904 {
		if days, err := strconv.ParseFloat(cell, 64); err == nil && days > 8000 && days < 1e5 {
			return strconv.FormatFloat(days+1462, 'f', -1, 64)
		}
	}
	return cell
}
