// Package pdf reads PDF files.
package pdf

import (
	"bytes"
	"errors"
	"io"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/pdftext"
)

// PDF is the text layer of a file, as one document.
var PDF = &format.Format{Name: "pdf", Label: "PDF", Is: isPDF, Read: readPDF}

func isPDF(f *format.File) bool { return bytes.HasPrefix(f.Head[pdfStart(f):], []byte("%PDF-")) }

// pdfStart passes over the blank lines and byte-order mark that some servers send first.
func pdfStart(f *format.File) int { return len(f.Head) - len(bytes.TrimLeft(f.Head, "\uFEFF \t\r\n")) }

func readPDF(f *format.File) error {
	start := int64(pdfStart(f))
	data, err := f.RandomAccess()
	if err != nil {
		return err
	}
	result, err := pdftext.Extract(f.Context, io.NewSectionReader(data, start, data.Size()-start), format.MaxRecord)
	switch {
	case err != nil:
		return err
	case format.IsBlank(result.Text) && result.Damage != nil:
		return result.Damage
	case format.IsBlank(result.Text):
		return errors.New("the PDF has no text that can be read; a scan needs character recognition first")
	case result.Damage != nil:
		f.Warn(0, "part of the text is missing: %v", result.Damage)
	}
	return f.EmitWhole(format.Record{Text: result.Text})
}
