package crf

import (
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/internal/vec"
)

// counts is a shard's working copy of n_kw for its own words, kept small
// because a sweep's time goes mostly to cache misses. A word has a short list
// of cells. One that is frequent or in many topics also has a dense row, for the
// vector kernels, and then its cells hold only what overflows that.
type counts struct {
	rows   []row
	dense  []uint8
	stride int
	cells  []Count
}

type row struct {
	prior      float32 // η_w
	total      float32 // n_w, over the whole corpus
	dense      int32   // the number of its dense row; row 0 is all zeros, for those without
	at         uint32  // where its cells start
	used, room uint16
}

// brim is the most that a dense row holds of one count.
const brim = math.MaxUint8

// A row is dense if it fills more than one in denseShare of the slots. So are
// those of the most frequent words, up to a number of bytes for each token of
// the shard, and in all.
const (
	denseShare         = 48
	denseBytesPerToken = 32
	denseBytes         = 8 << 20
)

// spareSlots leave room in the dense rows for the dishes born in a sweep.
const spareSlots = 16

func (c *counts) load(s *shard, m *Menu, slots int) {
	c.stride = vec.Pad(slots + spareSlots)
	c.rows, c.cells, c.dense = sized(c.rows, len(s.vocabulary)), c.cells[:0], zeroed(c.dense, c.stride)
	denseFrom, denseRows := 2+slots/denseShare, int32(1)
	frequent := min(denseBytesPerToken*len(s.words), denseBytes) / c.stride
	for _, i := range s.ascending { // the menu's order, which streams from memory
		w, r := s.vocabulary[i], &c.rows[i]
		cells, at, total := m.rows[w], len(c.cells), 0
		if r.dense = 0; int(i) < frequent || len(cells) >= denseFrom {
			r.dense, denseRows = denseRows, denseRows+1
			c.dense = padded(c.dense, len(c.dense)+c.stride)
			if total = spread(c.denseRow(r), cells); total > brim {
				c.cells = appendOverflow(c.cells, cells)
			}
		} else {
			for _, cell := range cells {
				total += int(cell.N)
				c.cells = append(c.cells, cell)
			}
		}
		r.prior, r.total, r.at, r.used = m.base[w], float32(total), uint32(at), uint16(len(c.cells)-at)
		r.room, c.cells = r.used+1, append(c.cells, Count{})
	}
}

// spread writes cells into a dense row, and returns their total. Inlined, its
// loop would run out of registers.
//
//go:noinline
func spread(dense []uint8, cells []Count) (total int) {
	for _, cell := range cells {
		dense[cell.Topic] = uint8(min(cell.N, brim))
		total += int(cell.N)
	}
	return total
}

func appendOverflow(dst, cells []Count) []Count {
	for _, cell := range cells {
		if cell.N > brim {
			dst = append(dst, Count{cell.Topic, cell.N - brim})
		}
	}
	return dst
}

func (r *row) isDense() bool { return r.dense > 0 }

func (c *counts) denseRow(r *row) []uint8 { return c.dense[int(r.dense)*c.stride:][:c.stride] }
func (c *counts) cellsOf(r *row) []Count  { return c.cells[r.at:][:r.used] }

func (c *counts) add(r *row, dish uint16) {
	if r.isDense() {
		if n := &c.denseRow(r)[dish]; *n < brim {
			*n++
			return
		}
	}
	cells := c.cellsOf(r)
	for i := range cells {
		if cells[i].Topic == int32(dish) {
			cells[i].N++
			return
		}
	}
	if r.used == r.room {
		r.at, r.room = uint32(len(c.cells)), uint16(min(2*int(r.room), none))
		c.cells = append(append(c.cells, cells...), cells...)
	}
	r.used++
	c.cellsOf(r)[r.used-1] = Count{int32(dish), 1}
}

func (c *counts) remove(r *row, dish uint16) {
	if !r.isDense() || c.denseRow(r)[dish] == brim {
		cells := c.cellsOf(r)
		for i := range cells {
			if cells[i].Topic != int32(dish) {
				continue
			}
			if cells[i].N--; cells[i].N == 0 {
				r.used--
				cells[i] = cells[r.used]
			}
			return
		}
	}
	c.denseRow(r)[dish]--
}

// widen makes the dense rows hold at least width dishes.
func (c *counts) widen(width int) {
	if width <= c.stride {
		return
	}
	old, rows := c.stride, len(c.dense)/c.stride
	c.stride = vec.Pad(width + width/2)
	c.dense = slices.Grow(c.dense, rows*(c.stride-old))[:rows*c.stride]
	for i := rows - 1; i >= 0; i-- {
		counts := c.dense[i*c.stride : (i+1)*c.stride]
		clear(counts[copy(counts, c.dense[i*old:(i+1)*old]):])
	}
}
