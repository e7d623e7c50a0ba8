package hdptopics

import (
	"errors"
	"fmt"
	"io"
	"math"
	"time"
	"unsafe"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/wire"
)

// The model file's two large sections: the rows and the seating.

var yearOne = time.Time{}.Unix()

// minRowBytes is that of a row's eight varints.
const minRowBytes = 8

func (m *Model) writeRows(w io.Writer) error {
	var buf wire.Encoder
	buf.Int(len(m.rows))
	for i := range m.rows {
		r := &m.rows[i]
		buf.Int(int(r.Status), r.Bag+1)
		buf.Uint(uint64(r.Time.Unix() - yearOne))
		buf.Int(r.Time.Nanosecond())
		for _, s := range [...]string{r.ID, r.Source, r.Group, r.Excerpt} {
			buf.Text(s)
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
	d := &wire.Decoder{Data: data}
	m.rows = make([]corpus.Row, d.UpTo(len(data)/minRowBytes))
	for i := range m.rows {
		r := &m.rows[i]
		r.Status = corpus.Status(d.UpTo(int(corpus.Unreadable)))
		r.Bag = d.UpTo(len(m.seating.ends)) - 1
		r.Time = time.Unix(int64(d.Uint())+yearOne, int64(d.UpTo(1e9-1))).UTC()
		r.ID, r.Source, r.Group, r.Excerpt = sharedText(d), sharedText(d), sharedText(d), sharedText(d)
		if hasTopics := r.Status == corpus.OK || r.Status == corpus.Duplicate; d.Err != nil || hasTopics != (r.Bag >= 0) {
			return fmt.Errorf("row %d is malformed", i+1)
		}
	}
	if d.Finish() != nil {
		return errors.New("the rows are miscounted")
	}
	return nil
}

func (s *seating) write(w io.Writer) error {
	var sizes wire.Encoder
	sizes.Int(len(s.ends))
	for bag := range s.ends {
		sizes.Int(len(s.bag(bag)))
	}
	if _, err := w.Write(sizes); err != nil {
		return err
	}
	return raw(s.packed)(w)
}

func (s *seating) read(data []byte, words, topics int) error {
	d := &wire.Decoder{Data: data}
	s.ends = make([]int, d.UpTo(len(data)/shareBytes))
	end := 0
	for i := range s.ends {
		end += d.UpTo(len(data) - end - 1)
		s.ends[i] = end
	}
	if s.packed = d.Data; d.Err != nil || end != len(s.packed) {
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
	d := &wire.Decoder{Data: bag[shareBytes:]}
	sound := share >= 0 && share <= 1 && d.UpTo(topics) > 0 && len(d.Data) > 0
	for sound && len(d.Data) > 0 {
		d.UpTo(words - 1)
		sound = d.UpTo(topics) > 0
	}
	return sound
}

// sharedText reads a string in place. A copy would double the memory, and
// nothing changes the data.
func sharedText(d *wire.Decoder) string {
	text := d.Take(d.Length())
	return unsafe.String(unsafe.SliceData(text), len(text))
}
