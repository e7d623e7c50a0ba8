package tabular

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/internal/table"
)

// Scaling is how a numeric column became coordinates.
//
// A value that many rows share would be a cluster of no width. So a column with
// many ties is taken as a rounded normal: each value stands for an interval in
// which the row's true number lies.
type Scaling struct {
	Name           string
	Centre, Spread float64
	coarseness     float64    // the mean width of the rows' intervals
	intervals      []interval // by rising value; nil unless the column is tied
}

// interval is what a value stands for, in coordinates.
type interval struct {
	value, low, high float64
}

// wide reports whether it matters where in the interval a number lies.
func (i interval) wide() bool { return i.high-i.low > 0.2 }

// newScaling centres a column on its median, and divides it by a standard
// deviation that outliers do not sway.
func newScaling(c table.Column) Scaling {
	s := Scaling{Name: c.Name}
	s.Centre, s.Spread = c.Robust()
	var sorted []float64
	for _, x := range c.Numbers {
		if !math.IsNaN(x) {
			sorted = append(sorted, s.Scale(x))
		}
	}
	slices.Sort(sorted)
	var values []float64
	var counts []int
	for i, x := range sorted {
		if i == 0 || x != sorted[i-1] {
			values, counts = append(values, x), append(counts, 0)
		}
		counts[len(counts)-1]++
	}
	if tied(counts, len(sorted)) {
		s.intervals = intervalsOf(values, counts)
		for k, i := range s.intervals {
			s.coarseness += min(i.high-i.low, reach) * float64(counts[k]) / float64(len(sorted))
		}
	}
	return s
}

// tied takes how many rows have each value of a column. It reports whether there
// are ten rows to a value, one pair of rows in twelve is equal, or one row in
// twenty is in a heap.
func tied(counts []int, rows int) bool {
	pairs, heaped := 0.0, 0
	for k, n := range counts {
		if pairs += float64(n) * float64(n-1); heap(counts, k) {
			heaped += n
		}
	}
	return len(counts) > 1 && (rows >= 10*len(counts) || 12*pairs >= float64(rows)*float64(rows-1) || 20*heaped >= rows)
}

// shortScale is the most values that a rating has.
const shortScale = 11

// piled reports whether an end has more rows than the tail of a normal would give it.
func piled(counts []int, end, next int) bool {
	const leastRows = 5
	return counts[end] >= leastRows && (counts[end] >= counts[next] || len(counts) <= shortScale && 2*counts[end] >= counts[next])
}

// heap reports whether a value was rounded more coarsely than those around it,
// like a week of 40 hours. On a short scale it is only a common answer.
func heap(counts []int, k int) bool {
	const leastRows, times = 10, 8
	for _, other := range []int{k - 1, k + 1} {
		if other >= 0 && other < len(counts) && counts[k] < times*counts[other] {
			return false
		}
	}
	return counts[k] >= leastRows && len(counts) > shortScale
}

// reach is how many standard deviations a floor or a ceiling stands for. With no
// bound, any few rows at the ends of their scales would make a likely cluster.
const reach = 3

// intervalsOf gives each value all that is nearer to it than to any other. An
// end at which rows pile up is also given by those who would go further, and a
// heap is widened until it covers as many other rows as it has.
func intervalsOf(values []float64, counts []int) []interval {
	last := len(values) - 1
	padded := slices.Concat([]float64{2*values[0] - values[1]}, values, []float64{2*values[last] - values[last-1]})
	intervals := make([]interval, len(values))
	for k, x := range values {
		from, to := k, k
		for covered := 0; heap(counts, k) && covered < counts[k] && from > 0 && to < last; {
			if x-values[from-1] < values[to+1]-x {
				from--
				covered += counts[from]
			} else {
				to++
				covered += counts[to]
			}
		}
		intervals[k] = interval{x, (padded[from] + values[from]) / 2, (values[to] + padded[to+2]) / 2}
	}
	if piled(counts, 0, 1) {
		intervals[0].low -= reach
	}
	if piled(counts, last, last-1) {
		intervals[last].high += reach
	}
	return intervals
}

// Scale returns the coordinate of x.
func (s Scaling) Scale(x float64) float64 {
	const farthest = 1e6 // an outlier is no less one for being nearer, and its square then spares the other rows' digits
	return min(max((x-s.Centre)/s.Spread, -farthest), farthest)
}

// intervalOf takes a coordinate. It is false unless the column is tied and has that value.
func (s Scaling) intervalOf(x float64) (interval, bool) {
	k, found := slices.BinarySearchFunc(s.intervals, x, func(i interval, x float64) int { return cmp.Compare(i.value, x) })
	if !found {
		return interval{}, false
	}
	return s.intervals[k], true
}

// Means returns the mean of each column in a cluster, in the table's own units.
// That of a tied column is the mean after rounding, so it stays within the scale.
func Means(scalings []Scaling, cluster *family.Gaussian) []float64 {
	means := cluster.Mean()
	var covariance [][]float64
	for j, s := range scalings {
		if s.intervals != nil {
			if covariance == nil {
				covariance = cluster.Covariance()
			}
			means[j] = s.meanRounded(distuv.Normal{Mu: means[j], Sigma: math.Sqrt(covariance[j][j])})
		}
		means[j] = s.Centre + s.Spread*means[j]
	}
	return means
}

// meanRounded returns the mean of a normal that is rounded to the column's values, or to a hundred of them.
func (s Scaling) meanRounded(normal distuv.Normal) float64 {
	n, mean := len(s.intervals), s.intervals[0].value
	for k, stride := 0, 1+n/100; k < n-1; k += stride {
		from, to := s.intervals[k].value, s.intervals[min(k+stride, n-1)].value
		mean += (to - from) * normal.Survival((from+to)/2)
	}
	return mean
}
