package tabular

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/dpmm/internal/schedule"
	"github.com/hdptopics/hdptopics/internal/numeric/relabel"
)

// stuck is a chain that never leaves its labels.
func stuck(labels ...int) Chain {
	return Chain{Draws: slices.Repeat([][]int{labels}, 4), Trace: make([]float64, 4)}
}

func TestPoolSaysWhichClustersHold(t *testing.T) {
	// Of 45 pairs, 14 are together in one, 11 in the other, and 10 in both.
	usual, other := stuck(0, 0, 0, 0, 0, 1, 1, 1, 2, 2), stuck(0, 0, 0, 0, 0, 1, 2, 3, 4, 1)
	for want, chains := range map[string][]Chain{
		"true 1 [1 1 1]":             {usual, usual},
		"false 0.725 [1 0.667 0.75]": {usual, other},
	} {
		p := must(newPool(chains))
		if got := fmt.Sprint(p.Settled, *p.Agreement, p.Stability); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if p := must(newPool([]Chain{usual})); p.Settled || p.Agreement != nil || p.Stability != nil {
		t.Errorf("one chain: %+v", p)
	}
}

func TestChainsFarBelowTheBestAreNotPooled(t *testing.T) {
	at := func(level, entropy float64, labels ...int) Chain {
		c := stuck(labels...)
		c.Trace, c.level = []float64{level - 10, level + 10, level - 10, level + 10}, level+entropy
		return c
	}
	best, near, low := at(-100, 0, 0, 0, 1, 1), at(-140, 0, 0, 0, 1, 1), at(-1500, 0, 0, 0, 0, 0)
	overlapping := at(-2000, 800, 0, 0, 1, 1)
	for want, chains := range map[string][]Chain{
		"true 2 [0 0 1 1] []": {best, near},
		"true 2 [0 0 1 1] [left out 3 of 5 chains, which stayed below the best by 1,400 in log posterior]":  {low, best, low, near, low},
		"false 1 [0 0 1 1] [left out 2 of 3 chains, which stayed below the best by 1,400 in log posterior]": {low, low, best},
		"true 2 [0 0 1 1] [left out 1 of 3 chains, which stayed below the best by 300 in log posterior]":    {low, overlapping, overlapping},
	} {
		p := must(newPool(chains))
		if got := fmt.Sprint(p.Settled, len(p.Chains), p.Labels, p.Notes()); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestRunReturnsOnlyWhatPooledChainsKept(t *testing.T) {
	m := &Model{Rows: make([]family.Row, 2), first: make([]int, 2), Family: family.NewMixed(nil, nil)}
	pool, levels, err := Run(t.Context(), m, Chains{Number: 8, OwnStart: true},
		func(_ context.Context, fork *Model, _ []int, _ schedule.Plan) (Chain, float64, error) {
			c, level := stuck(0, 0), -100*float64(fork.RNG.IntN(2))
			c.Trace = slices.Repeat([]float64{level}, 4)
			return c, level, nil
		})
	if err != nil || pool.Gaps == nil || len(levels) != len(pool.Chains) || slices.Min(levels) < 0 {
		t.Errorf("kept %v, left out %v, %v", levels, pool.Gaps, err)
	}
}

func TestAStrayIsNoDisagreement(t *testing.T) {
	if p := must(newPool([]Chain{stuck(make([]int, 100)...), stuck(append(make([]int, 99), 1)...)})); !p.Settled {
		t.Errorf("agreement %v", *p.Agreement)
	}
}

func TestChainsAreAddedOnlyIfTheyDisagree(t *testing.T) {
	m := &Model{Rows: make([]family.Row, 6), first: make([]int, 6), Family: family.NewMixed(nil, nil)}
	for _, c := range []struct{ number, clusters, want int }{{0, 1, 8}, {0, 3, 24}, {5, 3, 5}} {
		pool, _, err := Run(t.Context(), m, Chains{Number: c.number, Plan: schedule.Plan{Sweeps: 100}, OwnStart: true},
			func(_ context.Context, fork *Model, _ []int, _ schedule.Plan) (Chain, struct{}, error) {
				labels := make([]int, len(fork.Rows))
				for i := range labels {
					labels[i] = fork.RNG.IntN(c.clusters)
				}
				labels, _ = relabel.ByAppearance(labels)
				return stuck(labels...), struct{}{}, nil
			})
		if err != nil || len(pool.Chains) != c.want {
			t.Errorf("%+v: %d chains, %v", c, len(pool.Chains), err)
		}
	}
}
