package source

import (
	"bytes"
	"errors"
	"io"

	"github.com/hdptopics/hdptopics/corpus/source/internal/pdftext"
)

func isPDF(f *file) bool { return bytes.HasPrefix(f.head[pdfStart(f):], []byte("%PDF-")) }

// pdfStart passes over the blank lines and byte-order mark that some servers send first.
func pdfStart(f *file) int { return len(f.head) - len(bytes.TrimLeft(f.head, "\uFEFF \t\r\n")) }

func readPDF(f *file) error {
	start := int64(pdfStart(f))
	data, err := f.randomAccess()
	if err != nil {
		return err
	}
	result, err := pdftext.Extract(f.ctx, io.NewSectionReader(data, start, data.Size()-start), maxRecord)
	switch {
	case err != nil:
		return err
	case isBlank(result.Text) && result.Damage != nil:
		return result.Damage
	case isBlank(result.Text):
		return errors.New("the PDF has no text that can be read; a scan needs character recognition first")
	case result.Damage != nil:
		f.warn(0, "part of the text is missing: %v", result.Damage)
	}
	return f.emitWhole(record{text: result.Text})
}
