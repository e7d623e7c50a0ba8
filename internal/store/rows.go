package store

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"time"
	"unsafe"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/sys/wire"
)

var yearOne = time.Time{}.Unix()

// minRowBytes is that of a row's eight varints.
const minRowBytes = 8

func writeRows(w io.Writer, rows []corpus.Row) error {
	var buf wire.Encoder
	buf.Int(len(rows))
	for i := range rows {
		r := &rows[i]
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
	writeZones(&buf, rows)
	return Raw(buf)(w)
}

// maxOffset is beyond that of any time zone, in minutes.
const maxOffset = 24 * 60

func offset(r corpus.Row) int {
	_, seconds := r.Time.Zone()
	return min(max(seconds/60, -maxOffset), maxOffset)
}

// writeZones writes each row's offset from UTC, unless all are 0.
func writeZones(buf *wire.Encoder, rows []corpus.Row) {
	if slices.ContainsFunc(rows, func(r corpus.Row) bool { return offset(r) != 0 }) {
		for _, r := range rows {
			buf.Int(offset(r) + maxOffset)
		}
	}
}

func readZones(d *wire.Decoder, rows []corpus.Row) {
	zones := map[int]*time.Location{0: time.UTC}
	for i := range rows {
		minutes := d.UpTo(2*maxOffset) - maxOffset
		if zones[minutes] == nil {
			zones[minutes] = time.FixedZone("", 60*minutes)
		}
		rows[i].Time = rows[i].Time.In(zones[minutes])
	}
}

// readRows returns rows that refer to no more than the given number of bags.
// Their strings share data's memory.
func readRows(data []byte, bags int) ([]corpus.Row, error) {
	d := &wire.Decoder{Data: data}
	rows := make([]corpus.Row, d.UpTo(len(data)/minRowBytes))
	for i := range rows {
		r := &rows[i]
		r.Status = corpus.Status(d.UpTo(int(corpus.Unreadable)))
		r.Bag = d.UpTo(bags) - 1
		r.Time = time.Unix(int64(d.Uint())+yearOne, int64(d.UpTo(1e9-1))).UTC()
		r.ID, r.Source, r.Group, r.Excerpt = sharedText(d), sharedText(d), sharedText(d), sharedText(d)
		if hasTopics := r.Status == corpus.OK || r.Status == corpus.Duplicate; d.Err != nil || hasTopics != (r.Bag >= 0) {
			return nil, fmt.Errorf("row %d is malformed", i+1)
		}
	}
	if len(d.Data) > 0 {
		readZones(d, rows)
	}
	if d.Finish() != nil {
		return nil, errors.New("the rows are miscounted")
	}
	return rows, nil
}

// sharedText reads a string in place. A copy would double the memory, and
// nothing changes the data.
func sharedText(d *wire.Decoder) string {
	text := d.Take(d.Length())
	return unsafe.String(unsafe.SliceData(text), len(text))
}
