package crf

import "slices"

// counts is a shard's working copy of n_kw for its own words. A word that is in
// many topics has a dense row, for the vector kernels. Any other has a short
// list of cells, so that memory and time follow the counts above 0.
type counts struct {
	rows   []row
	dense  []int32
	stride int
	cells  []Count
}

type row struct {
	at         int     // where it starts in dense or in cells
	used, room int32   // cells; room is 0 in a dense row
	prior      float32 // η_w
	total      float32 // n_w, over the whole corpus
}

var denseShare = 24

func (c *counts) load(s *shard, m *Menu, width int) {
	c.rows, c.cells = sized(c.rows, len(s.vocabulary)), c.cells[:0]
	c.stride = width + 16
	denseFrom, dense := 2+width/denseShare, 0
	for _, w := range s.vocabulary {
		if len(m.rows[w]) >= denseFrom {
			dense++
		}
	}
	c.dense, dense = zeroed(c.dense, dense*c.stride), 0
	for i, w := range s.vocabulary {
		cells, total := m.rows[w], 0
		r := row{prior: m.base[w]}
		if len(cells) >= denseFrom {
			r.at, dense = dense, dense+c.stride
			counts := c.dense[r.at:dense]
			for _, cell := range cells {
				counts[cell.Topic] = cell.N
				total += int(cell.N)
			}
		} else {
			r.at, r.used, r.room = len(c.cells), int32(len(cells)), int32(len(cells)+2)
			for _, cell := range cells {
				c.cells = append(c.cells, cell)
				total += int(cell.N)
			}
			c.cells = append(c.cells, Count{}, Count{})
		}
		r.total = float32(total)
		c.rows[i] = r
	}
}

func (r *row) isDense() bool { return r.room == 0 }

func (c *counts) denseRow(r *row) []int32  { return c.dense[r.at : r.at+c.stride] }
func (c *counts) sparseRow(r *row) []Count { return c.cells[r.at : r.at+int(r.used)] }

func (c *counts) add(r *row, dish uint16) {
	if r.isDense() {
		c.dense[r.at+int(dish)]++
		return
	}
	c.addCell(r, int32(dish))
}

func (c *counts) remove(r *row, dish uint16) {
	if r.isDense() {
		c.dense[r.at+int(dish)]--
		return
	}
	c.removeCell(r, int32(dish))
}

func (c *counts) addCell(r *row, topic int32) {
	cells := c.sparseRow(r)
	for i := range cells {
		if cells[i].Topic == topic {
			cells[i].N++
			return
		}
	}
	if r.used == r.room {
		r.at, r.room = len(c.cells), 2*r.room
		c.cells = append(append(c.cells, cells...), cells...)
	}
	c.cells[r.at+int(r.used)] = Count{topic, 1}
	r.used++
}

func (c *counts) removeCell(r *row, topic int32) {
	cells := c.sparseRow(r)
	i := 0
	for cells[i].Topic != topic {
		i++
	}
	if cells[i].N--; cells[i].N == 0 {
		r.used--
		cells[i] = cells[r.used]
	}
}

// widen makes the dense rows hold at least width dishes.
func (c *counts) widen(width int) {
	if width <= c.stride {
		return
	}
	old, rows := c.stride, len(c.dense)/c.stride
	c.stride = width + width/2&^7
	c.dense = slices.Grow(c.dense, rows*(c.stride-old))[:rows*c.stride]
	for i := rows - 1; i >= 0; i-- {
		counts := c.dense[i*c.stride : (i+1)*c.stride]
		clear(counts[copy(counts, c.dense[i*old:(i+1)*old]):])
	}
	for i := range c.rows {
		if r := &c.rows[i]; r.isDense() {
			r.at = r.at / old * c.stride
		}
	}
}
