// Package exact is for tests. It has the posteriors of problems so small that
// every partition can be summed over, and holds a sampler's draws to them.
package exact

import (
	"errors"
	"fmt"
	"math"
)

// Posterior is the exact answer to a problem.
type Posterior struct {
	LogEvidence float64
	Means       Values    // 0 where the problem has none
	Clusters    []float64 // the probability of 1, 2, ... clusters
	Together    []float64 // the probability that a pair shares a cluster: (0,1), (0,2), ..., (1,2), ...
}

// Values are the numbers in a sampler's state, besides the partition.
type Values struct {
	Alpha, Gamma, Tables float64
	Theta1               float64 // the parameter of the first item
}

func (v Values) list() []float64 { return []float64{v.Alpha, v.Gamma, v.Tables, v.Theta1} }

// Compare calls next, which takes a step of a chain and returns its labels
// (any numbers) and values, the given number of times after a short burn-in.
//
// It returns an error for each figure that is more than 5 standard errors from
// the posterior, and for each whose standard error is too large for agreement
// to mean much. Standard errors come from batch means.
func (p Posterior) Compare(draws int, next func() ([]int, Values)) error {
	const (
		batches  = 40
		slack    = 0.002 // for events too rare to have a standard error
		vagueFor = 0.025 // the largest standard error allowed, relative to max(1, the figure)
	)
	names, want := p.figures()
	for range draws / batches {
		next()
	}
	sums, squares := make([]float64, len(want)), make([]float64, len(want))
	for range batches {
		batch := make([]float64, len(want))
		for range draws / batches {
			labels, values := next()
			if len(labels) != len(p.Clusters) {
				return fmt.Errorf("%d labels for %d items", len(labels), len(p.Clusters))
			}
			tally(batch, labels, values, 1/float64(draws/batches))
		}
		for i, mean := range batch {
			sums[i] += mean
			squares[i] += mean * mean
		}
	}
	var errs []error
	for i, name := range names {
		mean := sums[i] / batches
		se := math.Sqrt(max(0, squares[i]/batches-mean*mean) / (batches - 1))
		switch {
		case i < len(p.Means.list()) && want[i] == 0:
		case !(math.Abs(mean-want[i]) <= 5*se+slack):
			errs = append(errs, fmt.Errorf("%s is %.4f ± %.4f, want %.4f", name, mean, se, want[i]))
		case se > vagueFor*max(1, math.Abs(want[i])):
			errs = append(errs, fmt.Errorf("%s is %.4f ± %.4f, too vague to compare", name, mean, se))
		}
	}
	return errors.Join(errs...)
}

// figures lists the figures in the order that tally uses.
func (p Posterior) figures() (names []string, values []float64) {
	names = []string{"mean alpha", "mean gamma", "mean tables", "mean theta1", "mean clusters"}
	values = append(append(append(p.Means.list(), 0), p.Clusters...), p.Together...)
	for k, probability := range p.Clusters {
		names = append(names, fmt.Sprintf("P(%d clusters)", k+1))
		values[meanClusters] += float64(k+1) * probability
	}
	for i := range p.Clusters {
		for j := i + 1; j < len(p.Clusters); j++ {
			names = append(names, fmt.Sprintf("P(%d with %d)", i, j))
		}
	}
	return names, values
}

// meanClusters is the place of the mean number of clusters among the figures.
const meanClusters = 4

// tally adds one state, with a weight, to the figures.
func tally(figures []float64, labels []int, values Values, weight float64) {
	for i, v := range values.list() {
		figures[i] += weight * v
	}
	clusters, pair := 0, meanClusters+1+len(labels)
	for i, a := range labels {
		last := true
		for _, b := range labels[i+1:] {
			if a == b {
				figures[pair] += weight
				last = false
			}
			pair++
		}
		if last {
			clusters++
		}
	}
	figures[meanClusters] += weight * float64(clusters)
	figures[meanClusters+clusters] += weight
}
