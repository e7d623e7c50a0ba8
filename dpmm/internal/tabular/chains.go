package tabular

import (
	"cmp"
	"context"

	"github.com/hdptopics/hdptopics/dpmm/internal/schedule"
)

// Chains says how the chains on a table are run.
type Chains struct {
	Seed uint64
	// Number is by default from 4 to 8, fewer where sweeps are dear. If those of
	// a small table disagree, twice as many again are added.
	Number int
	// Plan is that of each chain, but its Draws and Progress are for all together.
	Plan schedule.Plan
	// OwnStart is true if the runner needs no first labels.
	OwnStart bool
}

// Runner runs one chain by a plan, on its own fork of the model and from first
// labels. It returns the chain, and whatever more it keeps.
type Runner[More any] func(ctx context.Context, fork *Model, start []int, plan schedule.Plan) (Chain, More, error)

// Run runs the chains side by side, which never changes them, and pools those
// that reach the best level. It also returns what more each of those kept.
func Run[More any](ctx context.Context, m *Model, o Chains, run Runner[More]) (pool Pool, pooled []More, err error) {
	const fewestDraws, usual, longEnough = 10, 8, 100
	first := cmp.Or(o.Number, m.SweepsWithin(5e7, m.Clusters(), usual/2, usual))
	o.Plan.Draws = max(fewestDraws, o.Plan.Draws/first)
	var chains []Chain
	var more []More
	for _, n := range []int{first, 2 * first} {
		before := len(chains)
		chains, more = append(chains, make([]Chain, n)...), append(more, make([]More, n)...)
		progress := func(done, total int) {
			if o.Plan.Progress != nil {
				o.Plan.Progress(before*o.Plan.Sweeps+done, before*o.Plan.Sweeps+total)
			}
		}
		err = schedule.SideBySide(ctx, n, progress, func(ctx context.Context, k int, progress func(done, total int)) (err error) {
			k += before
			fork, plan := m.Fork(o.Seed, k), o.Plan
			plan.Progress = progress
			var start []int
			if !o.OwnStart {
				if start, err = fork.start(ctx, plan.Sweeps, k%2 == 0); err != nil {
					return err
				}
			}
			if chains[k], more[k], err = run(ctx, fork, start, plan); err != nil {
				return err
			}
			chains[k].Number = k + 1
			chains[k].level, err = fork.level(chains[k])
			return err
		})
		if err != nil {
			return pool, nil, err
		}
		if pool, err = newPool(chains); err != nil || o.Number > 0 || first < usual || o.Plan.Sweeps < longEnough || pool.agrees() {
			break
		}
	}
	for _, c := range pool.Chains {
		pooled = append(pooled, more[c.Number-1])
	}
	return pool, pooled, err
}
