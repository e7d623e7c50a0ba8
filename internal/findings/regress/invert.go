package regress

import "math"

// invert turns X'X into a generalised inverse by the sweep operator (Goodnight,
// 1979). A term that is a sum of others is left out, and neither it nor those
// others are estimable.
func invert(a [][]float64) (estimable []bool, rank int) {
	const tolerance = 1e-9
	lengths, estimable := make([]float64, len(a)), make([]bool, len(a))
	for j := range a {
		lengths[j] = a[j][j]
	}
	var left []int
	for j, row := range a {
		pivot := row[j]
		if estimable[j] = pivot > tolerance*lengths[j]; !estimable[j] {
			left = append(left, j)
			continue
		}
		row[j], rank = 1, rank+1
		for i := range row {
			row[i] /= pivot
		}
		for i, other := range a {
			if times := other[j]; i != j && times != 0 {
				other[j] = 0
				addTo(other, -times, row)
			}
		}
	}
	for _, j := range left {
		for i, row := range a { // row[j] is the part that term i has in term j
			if math.Abs(row[j])*math.Sqrt(lengths[i]) > math.Sqrt(tolerance*lengths[j]) {
				estimable[i] = false
			}
			row[j] = 0
		}
		clear(a[j])
	}
	return estimable, rank
}
