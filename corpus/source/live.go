package source

import (
	"context"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/decode"
)

// firstLine waits for a whole line and returns it unread; nil if there is none.
// A blank line says nothing of the format, and is enough only if that is given.
func (f *file) firstLine() []byte {
	for n, blank := 1, f.forced == nil; ; n++ {
		head, err := f.raw.Peek(n)
		if err != nil {
			return nil
		}
		if blank = blank && head[n-1] <= ' '; head[n-1] == '\n' && !blank {
			return head
		}
	}
}

// firstLineDecides reports whether a pipe can be read on the evidence of its
// first line, which is f.head. Otherwise its format waits for a full head.
func (f *file) firstLineDecides() bool {
	line := strings.TrimSpace(f.preview)
	switch {
	case isCompressed(f.head) || decode.Wide(f.head, f.charset) || slices.ContainsFunc(binaryFormats, func(b *format) bool { return b.is(f) }):
		return false
	case f.forced != nil:
		return f.forced.name != "csv" && f.forced.name != "tsv"
	case strings.HasPrefix(line, "{") && !strings.ContainsAny(line[len(line)-1:], "{[,:") || isPiped(f):
		return true
	}
	return f.TextField == "" && (f.Per == perLine || !startsTable(line) && !mayStartDocument.MatchString(line))
}

// mayStartDocument matches the first lines of JSON arrays, markup, mail and bags of words.
var mayStartDocument = regexp.MustCompile(`^(\{|//|\[\s*([{\["]|$)|window\.YTD\.|<[!?a-zA-Z]|%%Matrix|` + "```" + `|\d+( \d+:[\d.]+)*$|From \S+ +\w{3} \w{3} |` +
	`(?i:from|path|xref|received|return-path|delivered-to|message-id|mime-version|newsgroups|date|subject|to|x-[\w-]+): )`)

// An interruptible reader stops waiting for a pipe when its context ends. Its
// first error is final: a terminal would wait again after the end of input.
type interruptible struct {
	ctx    context.Context
	src    io.Reader
	buffer [headSize]byte // an abandoned Read may still write here
	err    error
}

func (r *interruptible) Read(p []byte) (int, error) {
	if r.err != nil {
		return 0, r.err
	}
	var n int
	done := make(chan error, 1)
	go func() {
		var err error
		n, err = r.src.Read(r.buffer[:min(len(p), len(r.buffer))])
		done <- err
	}()
	select {
	case r.err = <-done:
		return copy(p, r.buffer[:n]), r.err
	case <-r.ctx.Done():
		r.err = r.ctx.Err()
		return 0, r.err
	}
}
