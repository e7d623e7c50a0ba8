package source

import (
	"archive/zip"
	"bufio"
	"bytes"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"syscall"

	"github.com/hdptopics/hdptopics/corpus/source/internal/decode"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
)

// content is the [format.Content] of a file.
type content struct {
	*run
	file      *format.File
	depth     int // the number of archives and compressors around it
	allowance *allowance

	raw      *bufio.Reader
	disk     *os.File // the same bytes, if they can be read in place
	decoder  *decode.Reader
	zip      *format.Zip
	cleanups []func()
	measured bool // its unpacked size has been, or is being, measured
}

// open takes off any compression, and fills in the file's head.
func (c *content) open() (err error) {
	var stream io.ReadCloser
	if c.file.Unpack != nil {
		stream, err = c.file.Unpack()
	} else if c.file.Pipe {
		stream, err = os.Open(c.file.Path)
	} else { // The flag means nothing for a file, and spares package os four system calls.
		stream, err = os.OpenFile(c.file.Path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	}
	if err != nil {
		return err
	}
	c.cleanups = append(c.cleanups, func() { stream.Close() })
	var src io.Reader = stream
	if c.file.Pipe {
		src = &interruptible{ctx: c.ctx, src: src}
	} else {
		c.disk, _ = stream.(*os.File)
	}
	if c.allowance == nil {
		c.allowance = new(allowance)
		src = meter{src, func(n int64) error {
			c.allowance.read += n
			return c.ctx.Err()
		}}
	}
	for src != nil {
		c.raw = c.buffer(src)
		if err := c.readHead(); err != nil {
			return err
		}
		if src, err = c.decompress(); err != nil {
			return err
		}
	}
	if c.file.Size = int64(len(c.file.Head)); c.file.Partial {
		c.file.Size = c.diskSize()
	}
	return nil
}

func (c *content) close() {
	for _, cleanup := range slices.Backward(c.cleanups) {
		cleanup()
	}
}

// readHead fills the head. From a pipe it takes only the first line, if that is
// enough. What it takes depends on the bytes alone, not on when they arrive.
func (c *content) readHead() error {
	if c.file.Pipe && c.depth == 0 {
		c.setHead(c.firstLine())
		if c.file.Live = len(c.file.Head) > 0 && firstLineDecides(c.file); c.file.Live {
			c.file.Partial = false
			return nil
		}
	}
	head, err := c.raw.Peek(format.HeadSize)
	c.setHead(head)
	if err == io.EOF {
		return nil
	}
	if err != nil && err != format.ErrExpansion && len(head) > 0 { // the start can be read; the error comes in its place
		c.raw = c.buffer(io.MultiReader(bytes.NewReader(head), failingReader{err}))
		c.file.Partial = true
		return nil
	}
	return err
}

func (c *content) setHead(head []byte) {
	c.file.Head, c.file.Preview, c.file.Partial = head, decode.Preview(head, c.file.Charset), len(head) == format.HeadSize
}

func (c *content) Encoding() decode.Options {
	return decode.Options{Forced: c.file.Charset, Declared: c.file.Declared, Likely: c.codePage, Live: c.file.Live}
}

func (c *content) Raw() *bufio.Reader  { return c.raw }
func (c *content) Text() *bufio.Reader { return c.buffer(c.decoded()) }

func (c *content) decoded() io.Reader {
	c.decoder = decode.NewReader(c.raw, c.file.Head, c.Encoding())
	return c.decoder
}

func (c *content) WholeText() (string, error) {
	var b strings.Builder
	if !c.file.Partial {
		b.Grow(len(c.file.Preview))
	} else if size := c.diskSize(); size > format.MaxRecord {
		return "", format.ErrRecordSize
	} else {
		b.Grow(int(size))
	}
	_, err := c.buffer(capped(c.decoded(), format.MaxRecord, format.ErrRecordSize)).WriteTo(&b)
	return b.String(), err
}

// diskSize returns 0 if the size is not known.
func (c *content) diskSize() int64 {
	if c.disk != nil {
		if info, err := c.disk.Stat(); err == nil {
			return info.Size()
		}
	}
	return 0
}

func (c *content) RandomAccess() (*io.SectionReader, error) {
	if size := c.diskSize(); size > 0 {
		c.allowance.size = size
		return io.NewSectionReader(c.disk, 0, size), nil
	}
	data, err := io.ReadAll(capped(c.raw, format.MaxInMemory, format.ErrInMemory))
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), err
}

func (c *content) Zip() (*format.Zip, error) {
	if c.zip != nil {
		return c.zip, nil
	}
	data, err := c.RandomAccess()
	if err != nil {
		return nil, err
	}
	z, err := zip.NewReader(data, data.Size())
	if err != nil && err != zip.ErrInsecurePath { // nothing is written to disk
		return nil, fmt.Errorf("not a whole zip, docx or xlsx file: %w", err)
	}
	// Package zip holds each member to the size that it declares.
	for _, member := range z.File {
		if err := c.allowance.spend(int64(min(member.UncompressedSize64, math.MaxInt64))); err != nil {
			return nil, err
		}
	}
	c.zip = &format.Zip{Reader: z, Data: data}
	return c.zip, nil
}

// noteOwnEncoding reports how Text or WholeText decoded the file.
func (c *content) noteOwnEncoding() {
	if c.decoder != nil {
		c.NoteEncoding(c.decoder.Result())
	}
}

func (c *content) NoteEncoding(result decode.Result) {
	name := "utf-8"
	if result.Charset != nil {
		name = result.Charset.Name
	}
	switch {
	case result.Guessed:
		c.codePage = result.Charset
		c.file.Note("text that is not UTF-8 was read as " + name + ", a guess (--encoding)")
	case result.Charset != nil && c.file.Charset == nil:
		c.file.Note("read as " + name + " (--encoding)")
	}
	if result.Damaged {
		c.file.Warn(0, "some bytes mean nothing in %s and were replaced (--encoding)", name)
	}
}

// A bufferPool saves a folder of tiny files from a large buffer each.
type bufferPool []*bufio.Reader

// buffer buffers src until the file is closed.
func (c *content) buffer(src io.Reader) *bufio.Reader {
	var b *bufio.Reader
	if n := len(c.buffers); n > 0 {
		b, c.buffers = c.buffers[n-1], c.buffers[:n-1]
	} else {
		b = bufio.NewReaderSize(nil, format.HeadSize)
	}
	b.Reset(src)
	c.cleanups = append(c.cleanups, func() { c.buffers = append(c.buffers, b) })
	return b
}

type failingReader struct{ err error }

func (r failingReader) Read([]byte) (int, error) { return 0, r.err }
