package fulltext

import (
	"io"
	"unsafe"

	"github.com/hdptopics/hdptopics/internal/sys/wire"
)

// Encode writes the store as a section of the model file.
func (s *Store) Encode(w io.Writer) error {
	var buf wire.Encoder
	buf.Bool(s.reduced)
	buf.Uint(uint64(s.cutoff))
	buf.Texts(s.vocabulary)
	buf.Int(len(s.entries))
	next := 0
	for _, e := range s.entries {
		buf.Int(e.row - next)
		buf.Text(e.data)
		if _, err := w.Write(buf); err != nil {
			return err
		}
		buf, next = buf[:0], e.row+1
	}
	_, err := w.Write(buf)
	return err
}

// Decode undoes Encode for a model with a number of rows. The store shares data's memory.
func Decode(data []byte, rows int) (*Store, error) {
	d := &wire.Decoder{Data: data}
	s := &Store{reduced: d.Bool(), cutoff: uint32(d.Uint()), vocabulary: d.Texts()}
	d.Require(s.reduced || s.vocabulary == nil)
	s.entries = make([]entry, d.UpTo(rows))
	next := 0
	for i := range s.entries {
		row := next + d.UpTo(rows-next-1)
		text := d.Take(d.Length())
		s.entries[i], next = entry{row, unsafe.String(unsafe.SliceData(text), len(text))}, row+1
		if s.reduced {
			for id := range IDs(s.entries[i].data) {
				d.Require(id >= 0 && id < len(s.vocabulary))
			}
		}
	}
	return s, d.Finish()
}
