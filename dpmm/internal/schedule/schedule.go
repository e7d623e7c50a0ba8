// Package schedule runs the chains of the models.
package schedule

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"
)

// Check refuses bad settings of a chain on a table, where 0 stands for the default.
func Check(sweeps, chains int, alpha float64) error {
	const mostChains = 1000
	switch {
	case sweeps < 0:
		return errors.New("the number of sweeps must not be negative")
	case chains < 0 || chains > mostChains:
		return fmt.Errorf("the number of chains must be from 1 to %d, not %d", mostChains, chains)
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

// SideBySide runs n jobs of equal length, as many at once as there are threads.
// A job reports each of its steps; progress, unless nil, hears of all, from one
// goroutine at a time.
func SideBySide(ctx context.Context, n int, progress func(done, total int), job func(ctx context.Context, k int, progress func(done, total int)) error) error {
	var mu sync.Mutex
	done := 0
	step := func(_, steps int) {
		mu.Lock()
		defer mu.Unlock()
		if done++; progress != nil {
			progress(done, n*steps)
		}
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for k := range n {
		group.Go(func() error { return job(ctx, k, step) })
	}
	return group.Wait()
}
