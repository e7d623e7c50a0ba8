package crf

import (
	"math"

	"github.com/hdptopics/hdptopics/internal/numeric/vec"
)

// counts is a shard's working copy of n_kw for its own words, kept small
// because a sweep's time goes mostly to cache misses. A word has a short list
// of cells. One that is frequent or in many topics also has a dense row, for the
// vector kernels, and then its cells hold only what overflows that.
type counts struct {
	rows  []row
	cells []Count
	dense matrix

	frequent int     // the words below this have dense rows 1, 2, ... in turn
	topRatio float32 // no word has a larger n_w / η_w
}

type row struct {
	prior      float32 // η_w
	total      float32 // n_w, over the whole corpus; the screen reads these two as one
	dense      int32   // the number of its dense row; row 0 is all zeros, for those without
	at         uint32  // where its cells start
	used, room uint16
}

const (
	// A row is dense if it fills more than one in denseShare of the slots. So are
	// those of the most frequent words, up to a number of bytes for each token of
	// the shard, and in all.
	denseShare         = 48
	denseBytesPerToken = 32
	denseBytes         = 16 << 20

	spareSlots = 16 // in dense rows, for the dishes born in a sweep
)

func (c *counts) load(s *shard, m *Menu, slots int) {
	c.dense.reset(vec.Pad(slots+spareSlots), overflowsBytes(s, m))
	c.frequent = min(min(denseBytesPerToken*len(s.words), denseBytes)/c.dense.stride, len(s.vocabulary))
	c.rows, c.cells, c.topRatio = sized(c.rows, len(s.vocabulary)), c.cells[:0], 0
	c.dense.addRows(c.frequent)
	for _, i := range s.ascending { // the menu's order, which streams from memory
		word, dense := s.vocabulary[i], int32(0)
		if int(i) < c.frequent {
			dense = i + 1
		} else if len(m.rows[word]) >= 2+slots/denseShare {
			dense = c.dense.addRows(1)
		}
		c.loadRow(&c.rows[i], m, word, dense)
	}
}

func (c *counts) loadRow(r *row, m *Menu, word, dense int32) {
	cells, at, total, overflows := m.rows[word], len(c.cells), 0, false
	if r.dense = dense; !r.isDense() {
		for _, cell := range cells {
			total += int(cell.N)
			c.cells = append(c.cells, cell)
		}
	} else if total, overflows = c.dense.fill(dense, cells); overflows {
		c.cells = appendOverflow(c.cells, cells, c.dense.maxCount)
	}
	r.prior, r.total, r.at, r.used = m.base[word], float32(total), uint32(at), uint16(len(c.cells)-at)
	r.room, c.cells = r.used+1, append(c.cells, Count{})
	if r.total > c.topRatio*r.prior {
		c.topRatio = r.total / r.prior
	}
}

// overflowsBytes reports whether the commonest words would have long lists of
// cells beside rows of bytes, as they do in a large corpus.
func overflowsBytes(s *shard, m *Menu) bool {
	common, cells := s.vocabulary[:min(len(s.vocabulary), 256)], 0
	for _, word := range common {
		for _, cell := range m.rows[word] {
			if cell.N > math.MaxUint8 {
				cells++
			}
		}
	}
	return cells > 4*len(common)
}

func appendOverflow(dst, cells []Count, maxCount int32) []Count {
	for _, cell := range cells {
		if cell.N > maxCount {
			dst = append(dst, Count{cell.Topic, cell.N - maxCount})
		}
	}
	return dst
}

func (r *row) isDense() bool { return r.dense > 0 }

func (c *counts) cellsOf(r *row) []Count { return c.cells[r.at:][:r.used] }

func inCells(cells []Count, dish uint16) int32 {
	for _, cell := range cells {
		if cell.Topic == int32(dish) {
			return cell.N
		}
	}
	return 0
}

// fetch asks the processor for the rows of some words that are needed soon, if
// the counts are too large for its nearest caches and these will fit there. Little
// is read of a long document's rows, so they pay only when they lie further off.
func (c *counts) fetch(words []int32) {
	all, these := len(c.dense.bytes), len(words)*c.dense.stride
	if all > 256<<10 && these < 8<<10 || all > 4<<20 && these < 128<<10 {
		prefetch(c, words)
	}
}

func (c *counts) add(r *row, dish uint16) {
	if at := c.dense.start(r.dense); r.isDense() && c.dense.get(at, dish) < c.dense.maxCount {
		c.dense.add(at, dish, 1)
		return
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
	at := c.dense.start(r.dense)
	if !r.isDense() || c.dense.get(at, dish) == c.dense.maxCount {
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
	c.dense.add(at, dish, -1)
}
