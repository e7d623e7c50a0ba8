// Package pdftext extracts the text of a PDF with PDFium, which runs as
// WebAssembly: it sees no files, and its memory and time are bounded.
package pdftext

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/klippa-app/go-pdfium"
	pdferrors "github.com/klippa-app/go-pdfium/errors"
	"github.com/klippa-app/go-pdfium/references"
	"github.com/klippa-app/go-pdfium/requests"
)

// A Result is the text of a PDF, with a blank line between paragraphs.
type Result struct {
	Text   string
	Damage error // about the first page that could not be read in full
}

// The limits on one file.
const (
	patience  = 2 * time.Minute
	maxMemory = 1 << 30
)

var (
	errSlow     = fmt.Errorf("the PDF took longer than the limit of %.0f minutes", patience.Minutes())
	errLarge    = errors.New("its pages unpack to more than the limit for one document")
	errStopped  = fmt.Errorf("the PDF is damaged, or needs more than the limit of %d GiB of memory", maxMemory>>30)
	errPassword = errors.New("the PDF is protected by a password")
	errDamaged  = errors.New("damaged or unsupported PDF")
)

// Extract reads a PDF whose text may come to limit bytes.
func Extract(ctx context.Context, file *io.SectionReader, limit int) (result Result, err error) {
	pool, err := engine()
	if err != nil {
		return Result{}, fmt.Errorf("the PDF reader did not start: %w", err)
	}
	ctx, cancel := context.WithTimeoutCause(ctx, patience, errSlow)
	defer cancel()
	err = sandboxed(ctx, pool, func(instance pdfium.Pdfium) error {
		d := document{Pdfium: instance, limit: limit}
		if result, err = d.read(file); err != nil || !d.strayCodes {
			return err
		}
		// A failure from here on costs only the ligatures.
		if renamed, ligatures := d.renameLigatures(); ligatures != nil {
			if again, err := d.read(io.NewSectionReader(bytes.NewReader(renamed), 0, int64(len(renamed)))); err == nil {
				result.Text = ligatures.Replace(again.Text)
			}
		}
		return nil
	})
	return result, err
}

// A document is a PDF that is open in PDFium.
type document struct {
	pdfium.Pdfium
	ref        references.FPDF_DOCUMENT
	limit      int
	strayCodes bool // some glyphs came out as their codes, and not as letters
}

func (d *document) read(file *io.SectionReader) (Result, error) {
	opened, err := d.OpenDocument(&requests.OpenDocument{FileReader: file, FileReaderSize: file.Size()})
	if errors.Is(err, pdferrors.ErrPassword) {
		return Result{}, errPassword
	} else if err != nil {
		return Result{}, errDamaged
	}
	d.ref = opened.Document
	pages, err := d.FPDF_GetPageCount(&requests.FPDF_GetPageCount{Document: d.ref})
	if err != nil || pages.PageCount == 0 {
		return Result{}, errDamaged
	}
	var all strings.Builder
	var damage error
	for i := range pages.PageCount {
		text, err := d.pageText(i)
		switch {
		case err == errStopped || err == errLarge:
			return Result{}, err
		case all.Len()+len(text) > d.limit:
			return Result{}, errLarge
		case err != nil && damage == nil:
			damage = fmt.Errorf("page %d: %w", i+1, err)
		}
		if text != "" {
			all.WriteString(text + "\n\n")
		}
	}
	return Result{strings.TrimSpace(all.String()), damage}, nil
}
