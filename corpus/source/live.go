package source

import (
	"context"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/decode"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format/table"
)

// firstLine waits for a whole line and returns it unread; nil if there is none.
// A blank line says nothing of the format, and is enough only if that is given.
func (c *content) firstLine() []byte {
	for n, blank := 1, c.file.Forced == nil; ; n++ {
		head, err := c.raw.Peek(n)
		if err != nil {
			return nil
		}
		if blank = blank && head[n-1] <= ' '; head[n-1] == '\n' && !blank {
			return head
		}
	}
}

// firstLineDecides reports whether a pipe can be read on the evidence of its
// first line, which is its head. Otherwise its format waits for a full head.
func firstLineDecides(f *format.File) bool {
	line := strings.TrimSpace(f.Preview)
	switch {
	case isCompressed(f.Head) || decode.Wide(f.Head, f.Charset) || slices.ContainsFunc(binaryFormats, func(b *format.Format) bool { return b.Is(f) }):
		return false
	case f.Forced != nil:
		return f.Forced != table.CSV && f.Forced != table.TSV
	case strings.HasPrefix(line, "{") && !strings.ContainsAny(line[len(line)-1:], "{[,:") || table.Piped.Is(f):
		return true
	}
	return f.TextField == "" && (f.Per == format.PerLine || !table.MayStartWith(line) && !mayStartDocument.MatchString(line))
}

// mayStartDocument matches the first lines of JSON arrays, markup, mail, exports and bags of words.
var mayStartDocument = regexp.MustCompile(`^(\{|//|\[\s*([{\["]|$)|window\.YTD\.|<[!?a-zA-Z]|%%Matrix|` + "```" + `|\d+( \d+:[\d.]+)*$|From (\S+ ){1,3} *\w{3} \w{3} |` +
	`TY +- |PMID- |FN \w|%0 |@\w+\{|WEBVTT|The Project Gutenberg |\x{200E}?\[\d+[./]\d+[./]\d+,? [^]]+\] |\d+[./]\d+[./]\d+,? [\d:.]+\W*([AaPp][Mm])? - |` +
	`(?i:from|path|xref|received|return-path|delivered-to|message-id|mime-version|newsgroups|date|subject|to|x-[\w-]+): )`)

// An interruptible reader stops waiting for a pipe when its context ends. Its
// first error is final: a terminal would wait again after the end of input.
type interruptible struct {
	ctx    context.Context
	src    io.Reader
	buffer [format.HeadSize]byte // an abandoned Read may still write here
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
