package pdftext

import (
	"bytes"
	"context"
	"errors"
	"io"
	"reflect"
	"regexp"
	"runtime"

	"github.com/ledongthuc/pdf"
)

// A guard stands between package pdf and the file. That package trusts the sizes
// and references that it reads, and neither a vast allocation nor an endless
// recursion can be recovered from, so the reads that lead there are refused.
type guard struct {
	ctx     context.Context
	file    *io.SectionReader
	opening bool  // the cross-reference tables are being read
	spare   int64 // bytes that may still be read while opening
}

var (
	errLoop = errors.New("its objects form a loop")
	errSize = errors.New("it declares a table of 10 million entries or more")

	vastTable = regexp.MustCompile(`/Size\s*\+?0*[1-9]\d{7}|/(Index|W)\s*\[[^\]]*[1-9]\d{7}|(xref|[fn])\s+\+?0*[1-9]\d{7,}\s+\d+\s+[-+\d]`)
	vastRow   = regexp.MustCompile(`/Columns\s*\+?0*[1-9]\d{7}`)
)

func open(ctx context.Context, file *io.SectionReader) (*pdf.Reader, error) {
	// Servers and mailers append bytes, which package pdf does not forgive.
	size := file.Size()
	tail := make([]byte, min(size, 4096))
	file.ReadAt(tail, size-int64(len(tail)))
	if end := bytes.LastIndex(tail, []byte("%%EOF")); end >= 0 {
		size -= int64(len(tail) - end - len("%%EOF"))
	}
	g := &guard{ctx: ctx, file: file, opening: true, spare: 1<<20 + 4*size}
	r, err := pdf.NewReader(g, size)
	if g.opening = false; err == nil && hasNestedObjectStream(r) {
		return nil, errLoop
	}
	return r, err
}

func (g *guard) ReadAt(p []byte, offset int64) (int, error) {
	if g.opening {
		g.spare -= int64(len(p))
	}
	const maxFrames = 2000
	if g.spare < 0 || runtime.Callers(maxFrames, make([]uintptr, 1)) > 0 {
		panic(errLoop)
	}
	if err := g.ctx.Err(); err != nil {
		panic(err)
	}
	// A margin catches what straddles two reads.
	margin := min(max(offset, 0), 64)
	window := make([]byte, int(margin)+len(p))
	n, err := g.file.ReadAt(window, offset-margin)
	if window = window[:n]; vastRow.Match(window) || g.opening && vastTable.Match(window) {
		panic(errSize)
	}
	n = copy(p, window[min(int(margin), n):])
	if offset == 0 && len(p) == len("%PDF-1.7\n.") {
		copy(p, "%PDF-1.7\n") // all that is asked of the header; version 2.0 reads alike
	}
	return n, err
}

// hasNestedObjectStream finds the one loop that is followed without a read: an
// object stream that is said to lie in an object stream.
func hasNestedObjectStream(r *pdf.Reader) bool {
	table := reflect.ValueOf(r).Elem().FieldByName("xref")
	packed := func(i int) bool { return i < table.Len() && table.Index(i).FieldByName("inStream").Bool() }
	for i := range table.Len() {
		if packed(i) && packed(int(table.Index(i).FieldByName("stream").FieldByName("id").Uint())) {
			return true
		}
	}
	return false
}
