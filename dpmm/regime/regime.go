// Package regime samples any density on real vectors, however many modes it
// has, by the regime change algorithm of Yang (2011).
//
// Parallel tempering finds the modes. A mixture of normals, fitted to its
// draws, then proposes independent points. Each step is one of tempering with a
// probability that is the rejection rate of those proposals, so the slow regime
// gives way to the quick one as far as the mixture deserves it.
//
// All tuning ends before the first draw that is returned. From there the chain
// is an ordinary one, whose stationary distribution is exactly the target.
package regime

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hdptopics/hdptopics/dpmm/internal/schedule"
	"github.com/hdptopics/hdptopics/internal/numeric/draw"
)

// Fitter is a way to fit the mixture.
type Fitter int

// EM gives the closer fit, and SUGS needs no search for the number of components.
const (
	EM   Fitter = iota // expectation-maximisation
	SUGS               // one greedy pass of a Dirichlet process mixture
)

// Options are the settings of [Sample]. The zero value is the default.
type Options struct {
	Fitter Fitter
	// Components is the number of normals that EM fits. By default it is the
	// number that best predicts draws that were held out.
	Components int
	// Hottest is the highest temperature T, at which the density is raised to
	// the power 1/T; 300 by default. Modes are found if the log density between
	// them falls by no more than a few times T.
	Hottest float64
	// Stage is the number of steps in each stage of tuning; 5,000 by default.
	Stage int
	// Fits is the number of times that the mixture is fitted; 3 by default.
	Fits int
	// Seed selects the random numbers; 0 means 1.
	Seed uint64
	// Progress, unless nil, is called after every step.
	Progress func(done, total int)
}

// Result is a sample and how it came about.
type Result struct {
	Draws [][]float64
	// Proposal is the last mixture that was fitted.
	Proposal Mixture
	// Acceptance has, for each fit, the share of its proposals that were
	// accepted in the stage that followed. The last is that of Draws.
	Acceptance []float64
	// Tempered is the share of Draws that came from tempering steps.
	Tempered float64
}

// Neither regime is ever given up: one may yet find a mode, and the other's
// acceptance rate must still be measured.
const leastShare = 0.02

// Sample returns n draws from the density exp(logDensity), which need not be
// normalised. It must be positive at start; elsewhere -Inf or NaN means 0.
// logDensity must not keep or change its argument.
func Sample(ctx context.Context, logDensity func([]float64) float64, start []float64, n int, o Options) (*Result, error) {
	o.Hottest, o.Stage, o.Fits = cmp.Or(o.Hottest, 300), cmp.Or(o.Stage, 5000), cmp.Or(o.Fits, 3)
	switch {
	case logDensity == nil || len(start) == 0:
		return nil, errors.New("regime: a log density and a start are needed")
	case n < 1 || o.Fits < 1 || o.Components < 0 || o.Stage < 100:
		return nil, errors.New("regime: n, Fits and Components must be positive, and Stage at least 100")
	case o.Fitter != EM && o.Fitter != SUGS:
		return nil, fmt.Errorf("regime: unknown fitter %d", o.Fitter)
	case !(o.Hottest >= 1) || math.IsInf(o.Hottest, 1):
		return nil, fmt.Errorf("regime: Hottest must be finite and at least 1, not %v", o.Hottest)
	}
	rng := rand.New(rand.NewPCG(cmp.Or(o.Seed, 1), 0))
	c := chain{ladder: newLadder(rng, logDensity, start, o.Hottest), progress: o.Progress, total: o.Stage/5 + o.Fits*o.Stage + n}
	if at := c.cold().logDensity; math.IsInf(at, 0) {
		return nil, errors.New("regime: the log density must be finite at the start")
	}
	return c.run(ctx, n, o)
}

// chain is tempering whose coldest rung also takes independent proposals.
type chain struct {
	*ladder
	proposal           Mixture
	proposed, accepted int // in this stage
	progress           func(done, total int)
	done, total        int
}

func (c *chain) run(ctx context.Context, n int, o Options) (*Result, error) {
	if _, err := c.stage(ctx, o.Stage/5, c.tune); err != nil {
		return nil, err
	}
	draws, err := c.stage(ctx, o.Stage, c.temper)
	if err != nil {
		return nil, err
	}
	var r Result
	history, share := draws, 0.5
	for fit := 1; fit <= o.Fits; fit++ {
		if c.proposal, err = fitMixture(ctx, c.rng, history, c.localVariances(), o); err != nil {
			return nil, err
		}
		c.proposed, c.accepted = 0, 0
		step := func() {
			c.step(share)
			share = min(max(1-c.acceptance(), leastShare), 1-leastShare)
		}
		steps := o.Stage
		if fit == o.Fits {
			steps, step = n, func() { c.step(share) }
		}
		if draws, err = c.stage(ctx, steps, step); err != nil {
			return nil, err
		}
		// The older half is dropped, as tempering's draws are the most alike.
		history, r.Acceptance = append(history[len(history)/2:], draws...), append(r.Acceptance, c.acceptance())
	}
	r.Draws, r.Proposal, r.Tempered = draws, c.proposal, 1-float64(c.proposed)/float64(n)
	return &r, nil
}

// stage returns the coldest rung's point after each of some steps.
func (c *chain) stage(ctx context.Context, steps int, step func()) ([][]float64, error) {
	var draws [][]float64
	err := schedule.Repeat(ctx, steps, step, func(int) {
		draws = append(draws, slices.Clone(c.cold().x))
		if c.done++; c.progress != nil {
			c.progress(c.done, c.total)
		}
	})
	return draws, err
}

// step tempers with the given probability. Otherwise it proposes y from the
// mixture q, and accepts by the ratio π(y) q(x) / (π(x) q(y)).
func (c *chain) step(tempering float64) {
	if c.rng.Float64() < tempering {
		c.temper()
		return
	}
	now, y := c.cold(), c.proposal.Draw(c.rng)
	next := point{y, c.evaluate(y)}
	c.proposed++
	if draw.Accept(c.rng, next.logDensity-now.logDensity+c.proposal.LogDensity(now.x)-c.proposal.LogDensity(y)) {
		*now = next
		c.accepted++
	}
}

func (c *chain) acceptance() float64 { return float64(c.accepted) / float64(max(c.proposed, 1)) }
