package table

import (
	"math"
	"slices"
)

// Robust returns the median of a numeric column's known values, of which there
// must be one, and a standard deviation that outliers do not sway. That is 1 if
// they are all equal, so that it can divide.
func (c *Column) Robust() (centre, spread float64) {
	const normalRange = 3.29 // from the 5th to the 95th percentile
	sorted := slices.DeleteFunc(slices.Clone(c.Numbers), math.IsNaN)
	slices.Sort(sorted)
	n := len(sorted)
	for _, tail := range []int{n / 20, 0} {
		if spread = (sorted[n-1-tail] - sorted[tail]) / normalRange; spread > 0 {
			return sorted[n/2], spread
		}
	}
	return sorted[0], 1
}
