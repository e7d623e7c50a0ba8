package table

import (
	"strings"

	"github.com/hdptopics/hdptopics/internal/text/value"
)

// A survey says how the cells of a column can be read as numbers. Its rows are
// the first of their kind, or -1.
type survey struct {
	numbers, words       int // counts of the cells that are not missing
	word                 int // a row that is no number
	pointOnly, commaOnly int // rows that only one notation reads
	twoWays              int // a row that the notations read differently
}

func surveyCells(cells []string) survey {
	s := survey{word: -1, pointOnly: -1, commaOnly: -1, twoWays: -1}
	for row, cell := range cells {
		if value.MissingNumber(cell) {
			continue
		}
		x, byPoint := value.Number(cell, value.DecimalPoint)
		y, byComma := x, byPoint
		if strings.ContainsAny(cell, ".,") && (!byPoint || s.pointOnly < 0) {
			y, byComma = value.Number(cell, value.DecimalComma)
		}
		first := func(at *int) {
			if *at < 0 {
				*at = row
			}
		}
		switch {
		case !byPoint && !byComma:
			first(&s.word)
			s.words++
			continue
		case !byComma:
			first(&s.pointOnly)
		case !byPoint:
			first(&s.commaOnly)
		case x != y:
			first(&s.twoWays)
		}
		s.numbers++
	}
	return s
}

// shows returns the notations that the column proves to be in use.
func (s survey) shows() (n value.Notation) {
	if s.pointOnly >= 0 {
		n |= value.DecimalPoint
	}
	if s.commaOnly >= 0 {
		n |= value.DecimalComma
	}
	return n
}
