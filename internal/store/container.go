package store

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
)

// A Container is the frame of a model file and of a checkpoint:
//
//	magic, version, the sections, their lengths, their number, a checksum
//
// The lengths come last so that sections can be streamed.
type Container struct {
	kind    string
	magic   string // 8 bytes
	version uint32
}

// The two kinds of file. The model's is described in docs/reference/model-format.md.
var (
	ModelFile      = Container{"model", "HDPMODEL", 3}
	CheckpointFile = Container{"checkpoint", "HDPCHECK", 1}
)

const (
	headerBytes  = 8 + 4
	trailerBytes = 4 + 4
)

var le = binary.LittleEndian

// A Section writes one part of a file.
type Section = func(io.Writer) error

// Raw is a section of bytes.
func Raw(data []byte) Section {
	return func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}
}

// JSON is a section that holds v.
func JSON(v any) Section { return func(w io.Writer) error { return json.NewEncoder(w).Encode(v) } }

// A meter counts and sums the bytes that pass through it.
type meter struct {
	w   io.Writer
	n   int
	crc uint32
}

func (m *meter) Write(p []byte) (int, error) {
	m.n, m.crc = m.n+len(p), crc32.Update(m.crc, crc32.IEEETable, p)
	return m.w.Write(p)
}

// Write frames the sections.
func (c Container) Write(w io.Writer, sections ...Section) error {
	m := &meter{w: w}
	out := bufio.NewWriterSize(m, 1<<16) // Flush reports any earlier failure
	out.Write(le.AppendUint32([]byte(c.magic), c.version))
	var lengths []byte
	for _, write := range sections {
		start := m.n + out.Buffered()
		if err := write(out); err != nil {
			return err
		}
		lengths = le.AppendUint64(lengths, uint64(m.n+out.Buffered()-start))
	}
	out.Write(le.AppendUint32(lengths, uint32(len(sections))))
	if err := out.Flush(); err != nil {
		return err
	}
	return Raw(le.AppendUint32(nil, m.crc))(w)
}

// ReadFile returns the sections of a file.
func (c Container) ReadFile(path string) ([][]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	sections, err := c.Read(f, int(info.Size()))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return sections, nil
}

// Read returns the sections, which share one array. The size is only a hint.
func (c Container) Read(r io.Reader, size int) ([][]byte, error) {
	cutOff := fmt.Errorf("the %s file is cut off, or damaged at its end", c.kind)
	header := make([]byte, headerBytes)
	n, err := io.ReadFull(r, header)
	switch seen := min(n, len(c.magic)); {
	case err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF):
		return nil, err
	case string(header[:seen]) != c.magic[:seen]:
		return nil, fmt.Errorf("not a %s file of hdptopics", c.kind)
	case err != nil:
		return nil, cutOff
	}
	if version := le.Uint32(header[len(c.magic):]); version > c.version {
		return nil, fmt.Errorf("the %s file has format version %d, but this program reads up to %d; use a newer hdptopics",
			c.kind, version, c.version)
	}
	buf := bytes.NewBuffer(append(make([]byte, 0, size+bytes.MinRead), header...))
	if _, err := buf.ReadFrom(r); err != nil {
		return nil, err
	}
	data := buf.Bytes()
	sections, whole := split(data[headerBytes:])
	if !whole {
		return nil, cutOff
	}
	if end := len(data) - 4; crc32.ChecksumIEEE(data[:end]) != le.Uint32(data[end:]) {
		return nil, fmt.Errorf("the %s file is damaged: its checksum is wrong", c.kind)
	}
	return sections, nil
}

// split reports whether the lengths at the end of body account for all of it.
func split(body []byte) (sections [][]byte, whole bool) {
	end := len(body) - trailerBytes
	if end < 0 || 8*uint64(le.Uint32(body[end:])) > uint64(end) {
		return nil, false
	}
	start := end - 8*int(le.Uint32(body[end:]))
	lengths, body := body[start:end], body[:start]
	for ; len(lengths) > 0; lengths = lengths[8:] {
		n := le.Uint64(lengths)
		if n > uint64(len(body)) {
			return nil, false
		}
		sections, body = append(sections, body[:n:n]), body[n:]
	}
	return sections, len(sections) > 0 && len(body) == 0
}
