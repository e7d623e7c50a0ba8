package source

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/decode"
)

// headSize is how much of a file is seen before its format is decided.
const headSize = 64 << 10

// A file is an open entry, with any compression taken off.
type file struct {
	*run
	entry
	collection *collection

	raw     *bufio.Reader
	disk    *os.File // the same bytes, if they can be read in place
	head    []byte   // the start of raw; valid until raw is read
	preview string   // the head as text
	partial bool     // there may be more than the head
	live    bool     // a pipe whose first line was enough to go on

	format    *format
	label     string          // how the Report describes the format
	dialect   dialect         // of a CSV file
	from1904  bool            // of a workbook: where its dates count from
	declared  *decode.Charset // the encoding that the file claims
	hasFields bool            // its records have columns or named fields
	decoder   *decode.Reader
	recoded   bool // mail that went through the decoder as a whole
	cleanups  []func()

	output
}

// open opens an entry and recognises its format. The file must be closed even
// after an error.
func (r *run) open(c *collection, e entry) (*file, error) {
	f := &file{run: r, entry: e, collection: c}
	f.order = r.dateOrder
	stream, err := e.open()
	if err != nil {
		return f, err
	}
	f.cleanups = append(f.cleanups, func() { stream.Close() })
	var src io.Reader = stream
	if e.pipe {
		src = &interruptible{ctx: r.ctx, src: src}
	} else {
		f.disk, _ = stream.(*os.File)
	}
	if f.allowance == nil {
		f.allowance = new(allowance)
		src = meter{src, func(n int64) error {
			f.allowance.read += n
			return r.ctx.Err()
		}}
	}
	for src != nil {
		f.raw = f.buffer(src)
		if err := f.readHead(); err != nil {
			return f, err
		}
		if src, err = f.decompress(); err != nil {
			return f, err
		}
	}
	f.format = f.recognise()
	f.label = f.format.label
	return f, nil
}

func (f *file) close() {
	for _, cleanup := range slices.Backward(f.cleanups) {
		cleanup()
	}
}

// readHead fills f.head. From a pipe it takes only the first line, if that is
// enough. What it takes depends on the bytes alone, not on when they arrive.
func (f *file) readHead() error {
	if f.pipe && f.depth == 0 {
		f.setHead(f.firstLine())
		if f.live = len(f.head) > 0 && f.firstLineDecides(); f.live {
			f.partial = false
			return nil
		}
	}
	head, err := f.raw.Peek(headSize)
	f.setHead(head)
	if err == io.EOF {
		return nil
	}
	if err != nil && len(head) > 0 { // the start can be read; the error comes in its place
		f.raw = f.buffer(io.MultiReader(bytes.NewReader(head), failingReader{err}))
		f.partial = true
		return nil
	}
	return err
}

func (f *file) setHead(head []byte) {
	f.head, f.preview, f.partial = head, decode.Preview(head, f.charset), len(head) == headSize
}

// headLines returns the whole lines of the preview.
func (f *file) headLines() string {
	if end := strings.LastIndexByte(f.preview, '\n'); f.partial && end >= 0 {
		return f.preview[:end+1]
	}
	return f.preview
}

// read yields the documents of the file.
func (f *file) read() error {
	if f.format.read == nil && f.collection.alone() && f.collection.named {
		return errors.New("holds no text or posts to read")
	}
	if f.format.read == nil {
		f.skipped.add(f.label)
		return nil
	}
	err := f.format.read(f)
	f.flush()
	if f.decoder != nil {
		f.noteEncoding(f.decoder.Result())
	}
	if f.label == "" { // an archive, whose files speak for themselves
		return err
	}
	f.formats.add(f.label)
	if !f.hasFields && f.TextField != "" {
		f.warn(0, "--text-field does not apply to %s (--format)", f.label)
	}
	return err
}

func (f *file) decodeOptions() decode.Options {
	return decode.Options{Forced: f.charset, Declared: f.declared, Likely: f.codePage, Live: f.live}
}

// text returns the content as UTF-8. It may be called once.
func (f *file) text() io.Reader {
	f.decoder = decode.NewReader(f.raw, f.head, f.decodeOptions())
	return f.decoder
}

// lines returns the content as lines of UTF-8, in place of text.
func (f *file) lines() *lineReader { return &lineReader{src: f.buffer(f.text())} }

// wholeText returns the content as one record, in place of text.
func (f *file) wholeText() (string, error) {
	var b strings.Builder
	if !f.partial {
		b.Grow(len(f.preview))
	} else if size := f.diskSize(); size > maxRecord {
		return "", errRecordSize
	} else {
		b.Grow(int(size))
	}
	_, err := f.buffer(capped(f.text(), maxRecord, errRecordSize)).WriteTo(&b)
	return b.String(), err
}

// diskSize returns 0 if the size is not known.
func (f *file) diskSize() int64 {
	if f.disk != nil {
		if info, err := f.disk.Stat(); err == nil {
			return info.Size()
		}
	}
	return 0
}

// randomAccess returns the raw content for formats that are read out of order.
func (f *file) randomAccess() (*io.SectionReader, error) {
	if size := f.diskSize(); size > 0 {
		f.allowance.size = size
		return io.NewSectionReader(f.disk, 0, size), nil
	}
	data, err := io.ReadAll(capped(f.raw, maxInMemory, errInMemory))
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), err
}

func (f *file) noteEncoding(result decode.Result) {
	name := "utf-8"
	if result.Charset != nil {
		name = result.Charset.Name
	}
	switch {
	case result.Guessed:
		f.codePage = result.Charset
		f.note("text that is not UTF-8 was read as " + name + ", a guess (--encoding)")
	case result.Charset != nil && f.charset == nil:
		f.note("read as " + name + " (--encoding)")
	}
	if result.Damaged {
		f.warn(0, "some bytes mean nothing in %s and were replaced (--encoding)", name)
	}
}

// note records a decision. Equal notes on many files make one line.
func (f *file) note(message string) { f.notes.add(message, f.name, f.name, message) }

// warn records a doubt about a line, or about the file if line is 0. Of the
// warnings with one format, only the first is spelled out.
func (f *file) warn(line int, format string, args ...any) {
	f.warnings.add(format, f.name, f.place(line), fmt.Sprintf(format, args...))
}

// place names a line, or the file if line is 0.
func (f *file) place(line int) string {
	if line == 0 {
		return f.name
	}
	var digits [20]byte
	return f.name + ":" + string(strconv.AppendInt(digits[:0], int64(line), 10))
}

func placeError(place string, err error) error { return fmt.Errorf("%s: %w", place, cause(err)) }

// A bufferPool saves a folder of tiny files from a large buffer each.
type bufferPool []*bufio.Reader

// buffer buffers src until the file is closed.
func (f *file) buffer(src io.Reader) *bufio.Reader {
	var b *bufio.Reader
	if n := len(f.buffers); n > 0 {
		b, f.buffers = f.buffers[n-1], f.buffers[:n-1]
	} else {
		b = bufio.NewReaderSize(nil, headSize)
	}
	b.Reset(src)
	f.cleanups = append(f.cleanups, func() { f.buffers = append(f.buffers, b) })
	return b
}

type failingReader struct{ err error }

func (r failingReader) Read([]byte) (int, error) { return 0, r.err }
