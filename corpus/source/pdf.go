package source

import (
	"errors"

	"github.com/hdptopics/hdptopics/corpus/source/internal/pdftext"
)

func isPDF(f *file) bool { return f.hasPrefix("%PDF-") }

func readPDF(f *file) error {
	data, err := f.randomAccess()
	if err != nil {
		return err
	}
	result, err := pdftext.Extract(f.ctx, data, maxRecord)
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
