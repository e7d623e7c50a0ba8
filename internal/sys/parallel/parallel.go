// Package parallel spreads a loop over threads.
package parallel

import (
	"cmp"
	"math"
	"runtime"

	"golang.org/x/sync/errgroup"
)

// Workers is the number of goroutines worth starting for a number of threads.
func Workers(threads int) int {
	return min(cmp.Or(max(threads, 0), math.MaxInt), runtime.GOMAXPROCS(0))
}

// For calls do for each index below n, with at most limit calls at a time, or
// with one for each processor if that is 0.
func For(n, limit int, do func(i int)) {
	if n == 1 {
		do(0)
		return
	}
	var group errgroup.Group
	group.SetLimit(cmp.Or(limit, Workers(0)))
	for i := range n {
		group.Go(func() error { do(i); return nil })
	}
	_ = group.Wait() // none fails
}
