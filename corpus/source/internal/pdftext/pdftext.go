// Package pdftext extracts the text of a PDF.
//
// Package pdf of github.com/ledongthuc finds the objects and unpacks the
// streams. Its own extraction loses the spaces between words and can loop on a
// stream that is cut off, so pages are interpreted here.
package pdftext

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/ledongthuc/pdf"
)

// A Result is the text of a PDF, with a blank line between paragraphs.
type Result struct {
	Text   string
	Damage error // about the first page that could not be read in full
}

// The limits on one file.
const (
	patience = 2 * time.Minute
	maxDepth = 32 // of the page tree, and of forms within forms
)

var (
	errSlow  = fmt.Errorf("the PDF took longer than the limit of %.0f minutes", patience.Minutes())
	errLarge = errors.New("its pages unpack to more than the limit for one document")
)

// Extract reads a PDF whose pages may unpack to limit bytes. It does not panic.
func Extract(ctx context.Context, file *io.SectionReader, limit int) (Result, error) {
	ctx, cancel := context.WithTimeoutCause(ctx, patience, errSlow)
	defer cancel()
	x := &extractor{ctx: ctx, spare: limit, fonts: map[string]*font{}}
	done := make(chan error, 1)
	go func() { done <- attempt(func() error { return x.readFile(file) }) }()
	select {
	case err := <-done:
		if ctx.Err() == nil {
			return Result{string(x.text), x.damage}, err
		}
	case <-ctx.Done(): // the guard stops the goroutine at its next read
	}
	return Result{}, context.Cause(ctx)
}

// attempt turns a panic, which is how package pdf reports damage, into an error.
func attempt(do func() error) (err error) {
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("damaged PDF: %.100v", p)
		}
	}()
	return do()
}

type extractor struct {
	ctx    context.Context
	spare  int // bytes that streams may still unpack to
	fonts  map[string]*font
	pages  int
	nodes  map[string]bool // of the page tree, that have been met
	damage error
	page
}

func (x *extractor) readFile(file *io.SectionReader) error {
	r, err := open(x.ctx, file)
	if errors.Is(err, pdf.ErrInvalidPassword) {
		return errors.New("the PDF is protected by a password")
	} else if err != nil {
		return fmt.Errorf("damaged or unsupported PDF: %.100v", err)
	}
	x.nodes = map[string]bool{}
	return x.readPages(r.Trailer().Key("Root").Key("Pages"), pdf.Value{}, 0)
}

// readPages reads a node of the page tree, which inherits resources.
func (x *extractor) readPages(node, resources pdf.Value, depth int) error {
	if own := node.Key("Resources"); !own.IsNull() {
		resources = own
	}
	if kids := node.Key("Kids"); !kids.IsNull() {
		if depth > maxDepth || x.nodes[kids.String()] {
			return errors.New("damaged PDF: its pages form a loop")
		}
		x.nodes[kids.String()] = kids.Len() > 0
		for i := range kids.Len() {
			if err := x.readPages(kids.Index(i), resources, depth+1); err != nil {
				return err
			}
		}
		return nil
	}
	x.pages++
	x.startPage()
	err := attempt(func() error { return x.interpret(node.Key("Contents"), resources, 0) })
	if err == errLarge {
		return err
	}
	if err == nil && x.undecoded {
		err = errors.New("a font does not say which letters it draws")
	}
	if err != nil && x.damage == nil {
		x.damage = fmt.Errorf("page %d: %w", x.pages, err)
	}
	return x.ctx.Err()
}

// unpack returns the content of a stream, or of an array of streams.
func (x *extractor) unpack(v pdf.Value) (data []byte, err error) {
	streams := []pdf.Value{v}
	for i := range v.Len() {
		streams = append(streams, v.Index(i))
	}
	for _, stream := range streams {
		if stream.Kind() != pdf.Stream {
			continue
		}
		part, err := io.ReadAll(io.LimitReader(stream.Reader(), int64(x.spare)+1))
		if x.spare -= len(part) + 256; x.spare < 0 {
			return nil, errLarge
		}
		if data = append(append(data, part...), '\n'); err != nil {
			return data, err
		}
	}
	return data, nil
}
