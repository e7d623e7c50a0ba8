package source

import (
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/xuri/excelize/v2"
)

func readWorkbook(f *file, z zipFile) error {
	next, err := f.sheetRows(z)
	if err != nil {
		return err
	}
	return f.readRows(next)
}

// sheetRows returns the rows of the visible sheet that has the most in it.
func (f *file) sheetRows(z zipFile) (next rowReader, err error) {
	defer survive("xlsx", &err)
	f.label = "xlsx"
	// Raw values keep the digits of long ids. Unpacking in memory leaves no temporary files.
	book, err := excelize.OpenReader(z.data, excelize.Options{RawCellValue: true, UnzipSizeLimit: maxInMemory, UnzipXMLSizeLimit: maxInMemory})
	if err != nil {
		return nil, fmt.Errorf("damaged xlsx: %w", err)
	}
	f.cleanups = append(f.cleanups, func() { book.Close() })
	sheets := book.GetSheetList()
	if len(sheets) == 0 {
		return nil, errors.New("the workbook has no sheets")
	}
	best, most := sheets[0], 0
	var filled []string
	for _, sheet := range sheets {
		if visible, _ := book.GetSheetVisible(sheet); !visible || len(sheets) == 1 {
			continue
		}
		rows, _ := sampleRows(f.rowsOf(book, sheet), 1000)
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
		f.warn(0, "read only %s, the fullest of the sheets %s; save another as a file of its own to read it", quoted(best), listNames(filled))
	}
	return f.rowsOf(book, best), nil
}

func (f *file) rowsOf(book *excelize.File, sheet string) rowReader {
	rows, openErr := book.Rows(sheet)
	properties, _ := book.GetWorkbookProps()
	if properties.Date1904 != nil && *properties.Date1904 {
		f.from1904 = true
	}
	line := 0
	return func() (r row, err error) {
		defer survive("xlsx", &err)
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
		return r, f.ctx.Err()
	}
}

// sheetTime corrects the day numbers of a workbook that counts from 1904, as
// Excel for the Mac once did.
func (f *file) sheetTime(cell string) string {
	if f.from1904 {
		if days, err := strconv.ParseFloat(cell, 64); err == nil && days > 8000 && days < 1e5 {
			return strconv.FormatFloat(days+1462, 'f', -1, 64)
		}
	}
	return cell
}

// survive turns a panic in another's parser into an error. It must be deferred.
func survive(format string, err *error) {
	if p := recover(); p != nil {
		*err = fmt.Errorf("damaged %s: %v", format, p)
	}
}
