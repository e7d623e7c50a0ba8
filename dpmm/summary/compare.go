package summary

import (
	"math"

	"github.com/hdptopics/hdptopics/internal/numeric/relabel"
)

// NMI returns the mutual information of two labellings of the same items over
// the geometric mean of their entropies: 1 if they are the same partition, 0
// if they are independent. It is NaN if the lengths differ or are 0.
func NMI(a, b []int) float64 {
	if len(a) != len(b) || len(a) == 0 {
		return math.NaN()
	}
	rows, columns, cells := crossTabulate(a, b)
	switch {
	case len(cells) == len(rows) && len(cells) == len(columns):
		return 1
	case len(rows) == 1 || len(columns) == 1:
		return 0
	}
	entropy := func(counts []int) (h float64) {
		for _, c := range counts {
			p := float64(c) / float64(len(a))
			h -= p * math.Log(p)
		}
		return h
	}
	ha, hb := entropy(rows), entropy(columns)
	return max(0, ha+hb-entropy(cells)) / math.Sqrt(ha*hb)
}

// ARI returns the adjusted Rand index of two labellings of the same items: 1
// if they are the same partition, about 0 if they agree only by chance. It is
// NaN if the lengths differ or are 0.
func ARI(a, b []int) float64 {
	if len(a) != len(b) || len(a) == 0 {
		return math.NaN()
	}
	rows, columns, cells := crossTabulate(a, b)
	if len(cells) == len(rows) && len(cells) == len(columns) {
		return 1
	}
	inA, inB := pairs(rows...), pairs(columns...)
	chance := inA * inB / pairs(len(a))
	return (pairs(cells...) - chance) / ((inA+inB)/2 - chance)
}

// pairs counts the pairs of items that share a group.
func pairs(sizes ...int) (sum float64) {
	for _, n := range sizes {
		sum += float64(n) * float64(n-1) / 2
	}
	return sum
}

// crossTabulate returns the margins and the non-empty cells of the table of a by b.
func crossTabulate(a, b []int) (rows, columns, cells []int) {
	both := make([][2]int, len(a))
	for i := range a {
		both[i] = [2]int{a[i], b[i]}
	}
	_, rows = relabel.ByAppearance(a)
	_, columns = relabel.ByAppearance(b)
	_, cells = relabel.ByAppearance(both)
	return rows, columns, cells
}
