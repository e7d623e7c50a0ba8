package crf

import (
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/internal/vec"
)

// counts is a shard's working copy of n_kw for its own words, kept small
// because a sweep's time goes mostly to cache misses. A word has a short list
// of cells. One that is in many topics also has a dense row, for the vector
// kernels, and then its cells hold only what overflows that.
type counts struct {
	rows   []row
	dense  []uint8
	stride int
	cells  []Count

	wanted  []int32 // scratch for fetch
	fetched int32   // keeps its loads from being optimised away
}

type row struct {
	prior      float32 // η_w
	total      float32 // n_w, over the whole corpus
	dense      int32   // the number of its dense row, or -1
	at         uint32  // where its cells start
	used, room uint16
}

// brim is the most that a dense row holds of one count.
const brim = math.MaxUint8

// A row is dense if it fills more than one in denseShare of the slots.
const denseShare = 48

func (c *counts) load(s *shard, m *Menu, width int) {
	c.rows, c.cells, c.dense = sized(c.rows, len(s.vocabulary)), c.cells[:0], c.dense[:0]
	c.stride = width + 2*vec.Lanes
	denseFrom, denseRows := 2+width/denseShare, int32(0)
	for _, i := range s.ascending { // the menu's order, which streams from memory
		w := s.vocabulary[i]
		cells, total := m.rows[w], 0
		r := row{prior: m.base[w], dense: -1, at: uint32(len(c.cells))}
		if len(cells) >= denseFrom {
			r.dense, denseRows = denseRows, denseRows+1
			c.dense = padded(c.dense, len(c.dense)+c.stride)
			dense := c.denseRow(&r)
			for _, cell := range cells {
				total += int(cell.N)
				if dense[cell.Topic] = uint8(min(cell.N, brim)); cell.N > brim {
					c.cells = append(c.cells, Count{cell.Topic, cell.N - brim})
				}
			}
		} else {
			for _, cell := range cells {
				total += int(cell.N)
				c.cells = append(c.cells, cell)
			}
		}
		r.total, r.used = float32(total), uint16(len(c.cells)-int(r.at))
		r.room, c.cells = r.used+1, append(c.cells, Count{})
		c.rows[i] = r
	}
}

func (r *row) isDense() bool { return r.dense >= 0 }

func (c *counts) denseRow(r *row) []uint8 { return c.dense[int(r.dense)*c.stride:][:c.stride] }
func (c *counts) cellsOf(r *row) []Count  { return c.cells[r.at:][:r.used] }

// Counts that take more than cachedBytes are mostly beyond the nearest caches.
const cachedBytes = 3 << 20

// fetch asks the processor for the rows of some words that are needed soon, if
// they are far away and will fit nearby. These loads overlap each other, whereas
// in a move each waits its turn behind a branch.
func (c *counts) fetch(words []int32) {
	if len(c.dense)+8*len(c.cells) < cachedBytes || len(words)*c.stride > cachedBytes/16 {
		return
	}
	c.wanted = sized(c.wanted, len(words))
	for i, word := range words {
		c.wanted[i] = max(c.rows[word].dense, 0)
	}
	for _, word := range words {
		c.fetched += c.cells[c.rows[word].at].N
	}
	vec.Prefetch(c.dense, c.stride, c.wanted)
}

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
