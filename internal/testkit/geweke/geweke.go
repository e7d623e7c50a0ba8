// Package geweke is for tests. It has the joint-distribution test of Geweke
// (2004), for samplers whose posterior cannot be enumerated.
//
// Parameters and data can be drawn together in two ways: from the prior and
// then the likelihood, or by a chain that alternates the sampler's sweep with a
// fresh draw of the data. The two agree only if the sweep is right.
package geweke

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
)

// Figures are functions of the parameters and the data, by name. They must have
// finite variances.
type Figures map[string]float64

// Test says how many draws to take, and how closely they must agree.
type Test struct {
	Draws     int     // each way
	Apart     float64 // the most standard errors between two means; 4.5 by default
	Effective float64 // the fewest independent draws that a comparison must be worth; 150 by default
}

// Compare returns an error for each figure whose means are too far apart, and
// for each that is measured so vaguely that agreement means little.
func (t Test) Compare(direct, chain func() Figures) error {
	draws, most, vague := t.Draws, cmp.Or(t.Apart, 4.5), 1/math.Sqrt(cmp.Or(t.Effective, 150))
	for range draws / batches {
		chain()
	}
	want, got := summarise(draws, direct), summarise(draws, chain)
	var errs []error
	for _, name := range slices.Sorted(maps.Keys(want)) {
		w, g := want[name], got[name]
		se := math.Hypot(w.se, g.se)
		if !(math.Abs(g.mean-w.mean) <= most*se) {
			errs = append(errs, fmt.Errorf("%s is %.4f ± %.4f, want %.4f", name, g.mean, se, w.mean))
		} else if spread := w.se * math.Sqrt(float64(draws)); se > vague*spread {
			errs = append(errs, fmt.Errorf("%s is %.4f ± %.4f, too vague to compare", name, g.mean, se))
		}
	}
	return errors.Join(errs...)
}

const batches = 40

type estimate struct{ mean, se float64 }

// summarise takes standard errors from batch means.
func summarise(draws int, next func() Figures) map[string]estimate {
	sums, squares := Figures{}, Figures{}
	for range batches {
		batch := Figures{}
		for range draws / batches {
			for name, x := range next() {
				batch[name] += x / float64(draws/batches)
			}
		}
		for name, mean := range batch {
			sums[name] += mean / batches
			squares[name] += mean * mean / batches
		}
	}
	estimates := map[string]estimate{}
	for name, mean := range sums {
		estimates[name] = estimate{mean, math.Sqrt(max(0, squares[name]-mean*mean) / (batches - 1))}
	}
	return estimates
}

// Indicator is 1 if an event happened, and else 0.
func Indicator(event bool) float64 {
	if event {
		return 1
	}
	return 0
}
