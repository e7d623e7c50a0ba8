package exact

import (
	"math"
	"math/bits"
)

// Enumerate returns the posterior of a mixture of n items, at most about 10,
// at a fixed α. logMarginal gives the log density of some items as one cluster.
func Enumerate(n int, alpha float64, logMarginal func(items []int) float64) Posterior {
	marginals := bySet(n, logMarginal)
	p := overPartitions(n, func(sets []int) (float64, Values) {
		weight := 1 / rising(alpha, n)
		for _, set := range sets {
			weight *= alpha * math.Gamma(float64(bits.OnesCount(uint(set)))) * marginals[set]
		}
		return weight, Values{}
	})
	p.Means.Alpha = alpha
	return p
}

// Enumerate returns the posterior of the franchise at its fixed α and γ, for any
// base. logMarginal gives the log probability of some words in one topic.
func (f Franchise) Enumerate(logMarginal func(words []int32) float64) Posterior {
	var words []int32
	for _, doc := range f.Docs {
		words = append(words, doc...)
	}
	marginals := bySet(len(words), func(items []int) float64 {
		var chosen []int32
		for _, i := range items {
			chosen = append(chosen, words[i])
		}
		return logMarginal(chosen)
	})
	return overPartitions(len(words), func(sets []int) (weight float64, v Values) {
		byTables := []float64{1}
		for _, set := range sets {
			dish := f.seatings(set)
			for m := 1; m < len(dish); m++ {
				dish[m] *= f.Gamma * math.Gamma(float64(m)) * marginals[set]
			}
			byTables = convolve(byTables, dish)
		}
		for m, w := range byTables {
			w /= rising(f.Gamma, m)
			weight, v.Tables = weight+w, v.Tables+w*float64(m)
		}
		v.Tables /= weight
		for _, doc := range f.Docs {
			weight /= rising(f.Alpha, len(doc))
		}
		return weight, v
	})
}

// seatings sums α^m Π Γ(n_t) over the ways to seat a set of tokens, by their number
// of tables m. Each token opens a table, or follows an earlier one of its document.
func (f Franchise) seatings(set int) []float64 {
	byTables := []float64{1}
	for _, doc := range f.Docs {
		for earlier := range bits.OnesCount(uint(set & (1<<len(doc) - 1))) {
			byTables = convolve(byTables, []float64{float64(earlier), f.Alpha})
		}
		set >>= len(doc)
	}
	return byTables
}

func convolve(a, b []float64) []float64 {
	c := make([]float64, len(a)+len(b)-1)
	for i, x := range a {
		for j, y := range b {
			c[i+j] += x * y
		}
	}
	return c
}

func rising(x float64, n int) float64 { return math.Gamma(x+float64(n)) / math.Gamma(x) }

// bySet returns the marginal of each set of items, whose bits are its index.
func bySet(n int, logMarginal func(items []int) float64) []float64 {
	marginals := make([]float64, 1<<n)
	for set := 1; set < len(marginals); set++ {
		var items []int
		for i := range n {
			if set>>i&1 == 1 {
				items = append(items, i)
			}
		}
		marginals[set] = math.Exp(logMarginal(items))
	}
	return marginals
}

// overPartitions sums over the partitions of n items. joint gives the probability
// of one together with the data, and the means given it.
func overPartitions(n int, joint func(sets []int) (float64, Values)) Posterior {
	const first = meanClusters + 1
	figures, labels, sets, total := make([]float64, first+n*(n+1)/2), make([]int, n), make([]int, n), 0.0
	var place func(item, clusters int)
	place = func(item, clusters int) {
		if item == n {
			weight, values := joint(sets[:clusters])
			total += weight
			tally(figures, labels, values, weight)
			return
		}
		for k := range clusters + 1 {
			labels[item] = k
			sets[k] ^= 1 << item
			place(item+1, max(clusters, k+1))
			sets[k] ^= 1 << item
		}
	}
	place(0, 0)
	for i := range figures {
		figures[i] /= total
	}
	return Posterior{
		LogEvidence: math.Log(total),
		Means:       Values{figures[0], figures[1], figures[2], figures[3]},
		Clusters:    figures[first : first+n], Together: figures[first+n:],
	}
}
