// Package schedule runs the chains of the models.
package schedule

import (
	"context"
	"errors"
	"fmt"
	"math"
)

// Check refuses bad settings of a chain on a table, where 0 stands for the default.
func Check(sweeps int, alpha float64) error {
	switch {
	case sweeps < 0:
		return errors.New("the number of sweeps must not be negative")
	case !(alpha >= 0) || math.IsInf(alpha, 0):
		return fmt.Errorf("alpha must be positive and finite, not %v", alpha)
	}
	return nil
}

// Repeat calls sweep the given number of times, each followed by after, unless
// that is nil, with the number done. It stops early if ctx ends.
func Repeat(ctx context.Context, sweeps int, sweep func(), after func(done int)) error {
	for done := 1; done <= sweeps; done++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		if sweep(); after != nil {
			after(done)
		}
	}
	return nil
}

// Plan is a run that is thinned evenly after a burn-in.
type Plan struct {
	Sweeps   int
	BurnIn   int                   // fewer than Sweeps
	Draws    int                   // the most states to keep
	Progress func(done, total int) // may be nil
}

// Run sweeps, and calls keep with the number of each sweep that is to be kept.
// The last one always is.
func (p Plan) Run(ctx context.Context, sweep func(), keep func(sweep int)) error {
	if p.Sweeps < 1 {
		return fmt.Errorf("dpmm: cannot make %d sweeps", p.Sweeps)
	}
	stride := (p.Sweeps-p.BurnIn-1)/p.Draws + 1
	return Repeat(ctx, p.Sweeps, sweep, func(done int) {
		if done > p.BurnIn && (p.Sweeps-done)%stride == 0 {
			keep(done)
		}
		if p.Progress != nil {
			p.Progress(done, p.Sweeps)
		}
	})
}
