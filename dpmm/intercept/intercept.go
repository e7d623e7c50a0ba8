// Package intercept fits a regression on repeated measurements, in which each
// subject's intercept comes from an unknown distribution (Akhavan 2014):
//
//	yᵢⱼ ~ N(bᵢ + β·xᵢⱼ, σ²),   bᵢ ~ G,   G ~ DP(α, normal).
//
// The slopes β keep their usual meaning, while the intercepts are free to be
// skewed or to fall into groups.
package intercept

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/internal/schedule"
	"github.com/hdptopics/hdptopics/dpmm/summary"
)

// Subject is the measurements of one subject, of which there is at least one.
type Subject struct {
	Y []float64
	X [][]float64 // the covariates of each of Y; nil if the model has none
}

// Options are the settings of [Fit]. The zero value is the default.
type Options struct {
	Prior Prior
	// Alpha is by default learned under a Gamma(1, 1) prior.
	Alpha dpmm.Concentration
	// Sweeps is the length of the chain, of which the first half is left out;
	// 2,000 by default.
	Sweeps int
	// Seed selects the random numbers; 0 means 1.
	Seed uint64
	// Progress, unless nil, is called after each sweep.
	Progress func(done, total int)
}

// Result is the posterior.
type Result struct {
	Slopes     []summary.Interval // by covariate
	Variance   summary.Interval   // σ²
	Intercepts []summary.Interval // by subject
	// Labels puts together the subjects that share an intercept. It is the
	// [summary.Optimal] partition, numbered from 0 by falling size.
	Labels []int
}

// mostDraws is the most states of the chain that are kept.
const mostDraws = 1000

// Fit samples the posterior. The same subjects and options give the same result.
func Fit(ctx context.Context, subjects []Subject, o Options) (*Result, error) {
	if err := check(subjects); err != nil {
		return nil, err
	}
	prior, err := o.Prior.filled(subjects)
	if err != nil {
		return nil, err
	}
	c, err := newChain(rand.New(rand.NewPCG(cmp.Or(o.Seed, 1), 0)), subjects, prior, o.Alpha)
	if err != nil {
		return nil, err
	}
	var partitions [][]int
	var states [][]float64
	sweeps := cmp.Or(o.Sweeps, 2000)
	plan := schedule.Plan{Sweeps: sweeps, BurnIn: sweeps / 2, Draws: mostDraws, Progress: o.Progress}
	err = plan.Run(ctx, c.sweep, func(int) {
		partitions = append(partitions, c.mixture.Labels())
		states = append(states, slices.Concat([]float64{c.variance}, c.slopes, c.intercepts))
	})
	if err = cmp.Or(err, c.err); err != nil {
		return nil, err
	}
	intervals, trace := make([]summary.Interval, len(states[0])), make([]float64, len(states))
	for j := range intervals {
		for s, state := range states {
			trace[s] = state[j]
		}
		intervals[j] = summary.Credible(trace)
	}
	split := 1 + len(c.slopes)
	r := &Result{Variance: intervals[0], Slopes: intervals[1:split:split], Intercepts: intervals[split:]}
	r.Labels, err = summary.Optimal(partitions)
	return r, err
}

// row returns the covariates of one measurement.
func (s Subject) row(j int) []float64 {
	if len(s.X) == 0 {
		return nil
	}
	return s.X[j]
}

func check(subjects []Subject) error {
	if len(subjects) == 0 {
		return errors.New("intercept: no subjects")
	}
	unusable := func(v float64) bool { return !(math.Abs(v) <= 1e50) }
	for i, s := range subjects {
		if len(s.Y) == 0 || len(s.X) > 0 && len(s.X) != len(s.Y) {
			return fmt.Errorf("intercept: subject %d has %d measurements and %d rows of covariates", i, len(s.Y), len(s.X))
		}
		for j, y := range s.Y {
			if got, want := len(s.row(j)), len(subjects[0].row(0)); got != want {
				return fmt.Errorf("intercept: subject %d, measurement %d: %d covariates, not %d", i, j, got, want)
			}
			if unusable(y) || slices.ContainsFunc(s.row(j), unusable) {
				return fmt.Errorf("intercept: subject %d, measurement %d: a value is not a number between -1e50 and 1e50", i, j)
			}
		}
	}
	return nil
}
