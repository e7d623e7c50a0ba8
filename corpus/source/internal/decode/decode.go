// Package decode turns text, however it was saved, into UTF-8 with "\n" line
// ends and no byte-order marks or NULs.
//
// A byte-order mark decides first, then the caller, then the pattern of UTF-16.
// Otherwise each line that is valid UTF-8 is kept and the others are read in a
// legacy code page, so that files stitched from several sources come out whole.
package decode

import (
	"bufio"
	"bytes"
	"io"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/transform"
)

// Options say what is known about a text before it is read.
type Options struct {
	Forced   *Charset // the user's choice
	Declared *Charset // what the text says of itself; trusted for lines that are not UTF-8
	Likely   *Charset // what neighbouring files were in; settles a doubtful guess

	// Live keeps a guess from looking beyond the line at hand, so that it
	// does not depend on how much of a pipe has arrived.
	Live bool
}

// A Result says how a text was decoded.
type Result struct {
	Charset *Charset // nil if all was UTF-8
	Guessed bool     // Charset was chosen by the statistics of the bytes
	Damaged bool     // some bytes have no meaning in the encoding
}

// A Reader decodes a stream. It never waits for more than the next line end.
type Reader struct {
	src      *bufio.Reader
	options  Options
	result   Result
	whole    bool   // src is already being converted to UTF-8
	afterCR  bool   // the last chunk ended in "\r"
	evidence []byte // words in the legacy code page, for guessing it
	out      []byte // decoded and not yet read
	scratch  []byte
	err      error
}

// NewReader returns a Reader of src, which starts with head.
func NewReader(src *bufio.Reader, head []byte, o Options) *Reader {
	r := &Reader{src: src, options: o}
	if c := wholeCharset(head, o.Forced); c != nil {
		r.whole = true
		if c != utf8Charset {
			r.result.Charset = c
			r.src = bufio.NewReader(transform.NewReader(src, c.encoding.NewDecoder()))
		}
	}
	return r
}

// String decodes a text that is held in memory.
func String(text []byte, o Options) (string, Result) {
	r := NewReader(bufio.NewReaderSize(bytes.NewReader(text), min(len(text)+1, 64<<10)), text, o)
	out, _ := io.ReadAll(r) // reading memory cannot fail
	return string(out), r.Result()
}

// Preview decodes the start of a text well enough to recognise its format:
// the bytes of a legacy code page are left as they are.
func Preview(head []byte, forced *Charset) string {
	if c := wholeCharset(head, forced); c != nil && c != utf8Charset {
		head = c.decode(head)
	}
	return string(new(Reader).tidy(head))
}

// Result describes what has been read so far.
func (r *Reader) Result() Result { return r.result }

// Read implements io.Reader.
func (r *Reader) Read(p []byte) (int, error) {
	for len(r.out) == 0 {
		if r.err != nil {
			return 0, r.err
		}
		r.out = r.tidy(r.toUTF8(r.nextChunk()))
	}
	n := copy(p, r.out)
	r.out = r.out[n:]
	return n, nil
}

// nextChunk returns the whole lines that have arrived, or part of a long one.
func (r *Reader) nextChunk() []byte {
	for searched := 0; ; {
		_, r.err = r.src.Peek(searched + 1)
		chunk, _ := r.src.Peek(r.src.Buffered())
		switch end := bytes.LastIndexAny(chunk[searched:], "\r\n"); {
		case r.err == bufio.ErrBufferFull:
			r.err = nil
			chunk = chunk[:characterBoundary(chunk)]
		case r.err != nil:
		case end >= 0:
			chunk = chunk[:searched+end+1]
		default:
			searched = len(chunk)
			continue
		}
		r.src.Discard(len(chunk))
		return chunk
	}
}

// characterBoundary finds a place near the end of text where it can be cut.
func characterBoundary(text []byte) int {
	for i := len(text) - 1; i > len(text)/2; i-- {
		if text[i] < '0' { // part of no multibyte character in any code page
			return i + 1
		}
	}
	for i := len(text) - 1; i > len(text)-1-utf8.UTFMax; i-- {
		if utf8.RuneStart(text[i]) && utf8.Valid(text[:i]) {
			return i
		}
	}
	return len(text)
}

func (r *Reader) toUTF8(chunk []byte) []byte {
	if utf8.Valid(chunk) {
		if r.whole && r.result.Charset != nil && bytes.Contains(chunk, replacement) {
			r.result.Damaged = true
		}
		return chunk
	}
	if r.whole {
		r.result.Damaged = true
		return bytes.ToValidUTF8(chunk, replacement)
	}
	if !r.options.Live {
		r.chooseCodePage(chunk)
	}
	var out []byte
	for line := range lines(chunk) {
		if !utf8.Valid(line) {
			if r.options.Live {
				r.chooseCodePage(line)
			}
			line = r.fromCodePage(line)
		}
		out = append(out, line...)
	}
	return out
}

func (r *Reader) chooseCodePage(text []byte) {
	if c := r.options.Declared; c != nil && c.isCodePage() {
		r.result.Charset = c
	} else if len(r.evidence) < enoughEvidence {
		r.evidence = appendEvidence(r.evidence, text)
		r.result.Charset, r.result.Guessed = guess(r.evidence, r.options.Likely), true
	}
}

func (r *Reader) fromCodePage(line []byte) []byte {
	c := r.result.Charset
	var out []byte
	if c == western || mostlyUTF8(line) {
		out = mendStrayBytes(line)
	} else {
		out = c.decode(line)
	}
	r.result.Damaged = r.result.Damaged || bytes.Contains(out, replacement)
	return out
}

var (
	replacement   = []byte("\uFFFD")
	byteOrderMark = []byte("\uFEFF")
)

// tidy unifies line ends and drops NULs, byte-order marks (which joined files
// have in the middle too) and the end-of-file mark of DOS.
func (r *Reader) tidy(text []byte) []byte {
	for _, mark := range [][]byte{byteOrderMark, {0}, {0x1A}} {
		if bytes.Contains(text, mark) {
			text = bytes.ReplaceAll(text, mark, nil)
		}
	}
	if len(text) == 0 {
		return nil
	}
	endsInCR := text[len(text)-1] == '\r'
	if r.afterCR && text[0] == '\n' {
		text = text[1:]
	}
	r.afterCR = endsInCR
	if bytes.IndexByte(text, '\r') < 0 {
		return text
	}
	r.scratch = slices.Grow(r.scratch[:0], len(text))
	for {
		line, rest, found := bytes.Cut(text, []byte{'\r'})
		r.scratch = append(r.scratch, line...)
		if !found {
			return r.scratch
		}
		r.scratch = append(r.scratch, '\n')
		text = bytes.TrimPrefix(rest, []byte{'\n'})
	}
}

// lines yields the pieces of text that end in "\r" or "\n", and the rest.
func lines(text []byte) func(func([]byte) bool) {
	return func(yield func([]byte) bool) {
		for len(text) > 0 {
			end := bytes.IndexAny(text, "\r\n") + 1
			if end == 0 {
				end = len(text)
			}
			if !yield(text[:end]) {
				return
			}
			text = text[end:]
		}
	}
}
