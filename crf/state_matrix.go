package crf

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/internal/numeric/vec"
)

// A matrix holds rows of counts by dish, each count in one byte or, if it is
// twoBytes, in two, the low byte first.
type matrix struct {
	bytes    []uint8 // with room for one more, since the screen reads two at a time
	rows     int
	stride   int   // the bytes in a row
	maxCount int32 // the most that a count can be
	twoBytes bool
}

// reset leaves only row 0.
func (m *matrix) reset(width int, twoBytes bool) {
	if *m = (matrix{m.bytes[:0], 0, width, math.MaxUint8, twoBytes}); twoBytes {
		m.stride, m.maxCount = 2*width, math.MaxUint16
	}
	m.fill(m.addRows(1), nil)
}

// addRows appends n rows that are yet to be filled, and returns the number of the last.
func (m *matrix) addRows(n int) int32 {
	m.rows += n
	m.bytes = slices.Grow(m.bytes, n*m.stride+1)[:m.rows*m.stride]
	return int32(m.rows - 1)
}

func (m *matrix) start(row int32) int { return int(row) * m.stride }

func (m *matrix) row(start int) []uint8 { return m.bytes[start : start+m.stride] }

func (m *matrix) get(start int, dish uint16) int32 {
	if m.twoBytes {
		return int32(binary.LittleEndian.Uint16(m.bytes[start+2*int(dish):]))
	}
	return int32(m.bytes[start+int(dish)])
}

func (m *matrix) add(start int, dish uint16, n int32) {
	if m.twoBytes {
		count := m.bytes[start+2*int(dish):]
		binary.LittleEndian.PutUint16(count, binary.LittleEndian.Uint16(count)+uint16(n))
	} else {
		m.bytes[start+int(dish)] += uint8(n)
	}
}

// fill makes a row of cells, as far as maxCount, and returns their total.
func (m *matrix) fill(row int32, cells []Count) (total int, overflows bool) {
	counts, bits := m.row(m.start(row)), int32(0)
	clear(counts)
	if m.twoBytes {
		for _, cell := range cells {
			binary.LittleEndian.PutUint16(counts[2*cell.Topic:], uint16(min(cell.N, math.MaxUint16)))
			total, bits = total+int(cell.N), bits|cell.N
		}
	} else {
		for _, cell := range cells {
			counts[cell.Topic] = uint8(min(cell.N, math.MaxUint8))
			total, bits = total+int(cell.N), bits|cell.N
		}
	}
	return total, bits > m.maxCount
}

// boost multiplies acc by factors whose counts are rows of the matrix.
func (m *matrix) boost(acc []float32, factors []vec.Factor) {
	if m.twoBytes {
		vec.BoostDeep(acc, factors)
	} else {
		vec.Boost(acc, factors)
	}
}

// widen makes the rows hold at least width dishes.
func (m *matrix) widen(width int) {
	if m.twoBytes {
		width *= 2
	}
	if width <= m.stride {
		return
	}
	old, rows := m.stride, m.rows
	m.stride = vec.Pad(width + width/2)
	m.bytes = slices.Grow(m.bytes, rows*(m.stride-old)+1)[:rows*m.stride]
	for i := rows - 1; i >= 0; i-- {
		counts := m.row(i * m.stride)
		clear(counts[copy(counts, m.bytes[i*old:(i+1)*old]):])
	}
}
