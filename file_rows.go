package hdptopics

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"time"
	"unsafe"

	"github.com/hdptopics/hdptopics/corpus"
)

// The model file's two large sections: the rows and the seating.

var yearOne = time.Time{}.Unix()

// minRowBytes is that of a row's eight varints.
const minRowBytes = 8

func (m *Model) writeRows(w io.Writer) error {
	buf := binary.AppendUvarint(nil, uint64(len(m.rows)))
	for i := range m.rows {
		r := &m.rows[i]
		buf = binary.AppendUvarint(buf, uint64(r.Status))
		buf = binary.AppendUvarint(buf, uint64(r.Bag+1))
		buf = binary.AppendUvarint(buf, uint64(r.Time.Unix()-yearOne))
		buf = binary.AppendUvarint(buf, uint64(r.Time.Nanosecond()))
		for _, s := range [...]string{r.ID, r.Source, r.Group, r.Excerpt} {
			buf = append(binary.AppendUvarint(buf, uint64(len(s))), s...)
		}
		if _, err := w.Write(buf); err != nil {
			return err
		}
		buf = buf[:0]
	}
	return raw(buf)(w)
}

// readRows needs the seating in place. The rows' strings share data's memory.
func (m *Model) readRows(data []byte) error {
	c := cursor{data: data}
	m.rows = make([]corpus.Row, c.below(len(data)/minRowBytes+1))
	for i := range m.rows {
		r := &m.rows[i]
		r.Status = corpus.Status(c.below(int(corpus.Unreadable) + 1))
		r.Bag = c.below(len(m.seating.ends)+1) - 1
		r.Time = time.Unix(int64(c.number())+yearOne, int64(c.below(1e9))).UTC()
		r.ID, r.Source, r.Group, r.Excerpt = c.text(), c.text(), c.text(), c.text()
		if hasTopics := r.Status == corpus.OK || r.Status == corpus.Duplicate; c.bad || hasTopics != (r.Bag >= 0) {
			return fmt.Errorf("row %d is malformed", i+1)
		}
	}
	if c.bad || len(c.data) > 0 {
		return errors.New("the rows are miscounted")
	}
	return nil
}

func (s *seating) write(w io.Writer) error {
	sizes := binary.AppendUvarint(nil, uint64(len(s.ends)))
	for bag := range s.ends {
		sizes = binary.AppendUvarint(sizes, uint64(len(s.bag(bag))))
	}
	if _, err := w.Write(sizes); err != nil {
		return err
	}
	return raw(s.packed)(w)
}

func (s *seating) read(data []byte, words, topics int) error {
	c := cursor{data: data}
	s.ends = make([]int, c.below(len(data)/shareBytes+1))
	end := 0
	for i := range s.ends {
		end += c.below(len(data) - end)
		s.ends[i] = end
	}
	if s.packed = c.data; c.bad || end != len(s.packed) {
		return errors.New("the bags are miscounted")
	}
	for i := range s.ends {
		if !soundBag(s.bag(i), words, topics) {
			return fmt.Errorf("bag %d is malformed", i+1)
		}
	}
	return nil
}

func soundBag(bag []byte, words, topics int) bool {
	if len(bag) < shareBytes {
		return false
	}
	share := math.Float32frombits(le.Uint32(bag))
	c := cursor{data: bag[shareBytes:]}
	sound := share >= 0 && share <= 1 && c.below(topics+1) > 0 && len(c.data) > 0
	for sound && len(c.data) > 0 {
		c.below(words)
		sound = c.below(topics+1) > 0
	}
	return sound
}

// A cursor reads varints and strings. Once one is bad, all the rest are zero.
type cursor struct {
	data []byte
	bad  bool
}

func (c *cursor) number() uint64 {
	x, n := binary.Uvarint(c.data)
	if n <= 0 {
		*c = cursor{bad: true}
		return 0
	}
	c.data = c.data[n:]
	return x
}

func (c *cursor) below(limit int) int {
	x := c.number()
	if x >= uint64(limit) {
		*c = cursor{bad: true}
		return 0
	}
	return int(x)
}

func (c *cursor) text() string {
	n := c.number()
	if n > uint64(len(c.data)) {
		*c = cursor{bad: true}
		return ""
	}
	s := unsafe.String(unsafe.SliceData(c.data), n) // a copy would double the memory; nothing changes data
	c.data = c.data[n:]
	return s
}
