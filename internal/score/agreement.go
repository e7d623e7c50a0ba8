package score

import (
	"math"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/hdptopics/hdptopics/internal/numeric/relabel"
)

// AMI is the mutual information of two labellings of the same items, adjusted
// for chance and scaled by the mean of their entropies (Vinh et al. 2010): 1 for
// one partition, and about 0 for unrelated ones, however many parts they have.
func AMI(a, b []int) float64 {
	both := make([][2]int, len(a))
	for i := range a {
		both[i] = [2]int{a[i], b[i]}
	}
	_, rows := relabel.ByAppearance(a)
	_, columns := relabel.ByAppearance(b)
	_, cells := relabel.ByAppearance(both)
	if len(cells) == len(rows) && len(cells) == len(columns) {
		return 1
	}
	n := len(a)
	ha, hb, chance := entropy(rows, n), entropy(columns, n), 0.0
	known := map[[2]int]float64{} // many parts have one size
	for _, r := range rows {
		for _, c := range columns {
			term, ok := known[[2]int{r, c}]
			if !ok {
				term = expectedInformation(r, c, n)
				known[[2]int{r, c}] = term
			}
			chance += term
		}
	}
	return (ha + hb - entropy(cells, n) - chance) / ((ha+hb)/2 - chance)
}

func entropy(counts []int, n int) (h float64) {
	for _, c := range counts {
		p := float64(c) / float64(n)
		h -= p * math.Log(p)
	}
	return h
}

// expectedInformation is what the cell of a row of r items and a column of c
// adds to the mutual information, when its count is hypergeometric.
func expectedInformation(r, c, n int) (sum float64) {
	logChoose := func(n, k int) float64 { return combin.LogGeneralizedBinomial(float64(n), float64(k)) }
	mean := float64(r) * float64(c) / float64(n)
	reach := 10*math.Sqrt(mean) + 20 // the tails beyond add nothing
	for k := max(1, r+c-n, int(mean-reach)); k <= min(r, c, int(mean+reach)); k++ {
		p := math.Exp(logChoose(r, k) + logChoose(n-r, c-k) - logChoose(n, c))
		sum += p * float64(k) / float64(n) * math.Log(float64(k)/mean)
	}
	return sum
}
