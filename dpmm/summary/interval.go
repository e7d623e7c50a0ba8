package summary

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Interval is a posterior mean and the central 95% credible interval.
type Interval struct {
	Mean float64 `json:"mean"`
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

// Credible returns the mean of some draws and their 2.5th and 97.5th
// percentiles. All are NaN if there is no draw.
func Credible(draws []float64) Interval {
	if len(draws) == 0 {
		return Interval{math.NaN(), math.NaN(), math.NaN()}
	}
	sorted, mean := slices.Sorted(slices.Values(draws)), 0.0
	for _, x := range draws {
		mean += x / float64(len(draws))
	}
	return Interval{mean, stat.Quantile(0.025, stat.Empirical, sorted, nil), stat.Quantile(0.975, stat.Empirical, sorted, nil)}
}

// Contains reports whether x lies in the interval.
func (i Interval) Contains(x float64) bool { return i.Low <= x && x <= i.High }
