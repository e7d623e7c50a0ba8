package cluster

import (
	"cmp"
	"context"
	"slices"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/dpmm/internal/schedule"
	"github.com/hdptopics/hdptopics/dpmm/internal/tabular"
	"github.com/hdptopics/hdptopics/internal/numeric/draw"
	"github.com/hdptopics/hdptopics/internal/numeric/relabel"
)

// finding is what an algorithm found.
type finding struct {
	run  Run
	pool tabular.Pool
}

// mostDraws is the most partitions that are kept of all chains together.
const mostDraws = 1000

// A truncated stick gives its last piece about exp(-pieces/α) of the weight, and
// with it the rows of all later ones: at a huge α, every row. So a fixed α is
// bounded, and the blocked sampler gets pieces in proportion.
const piecesPerAlpha, mostTruncatedAlpha = 10, 100

// concentrations are those of a chain's draws.
type concentrations struct{ alphas, gammas []float64 }

// chain is what is kept of one chain.
type chain struct {
	tabular.Chain
	concentrations
}

// sample pools several chains. groups is nil unless the rows are grouped.
func sample(ctx context.Context, m *tabular.Model, groups []int, o Options) (finding, error) {
	sweeps := cmp.Or(o.Sweeps, m.SweepsWithin(2e8, m.Clusters(), 20, 400))
	plan := schedule.Plan{Sweeps: sweeps, BurnIn: sweeps / 4, Draws: min(mostDraws, 2e7/len(m.Rows)), Progress: o.Progress}
	pool, kept, err := tabular.Run(ctx, m, tabular.Chains{Seed: o.Seed, Number: o.Chains, Plan: plan},
		func(ctx context.Context, fork *tabular.Model, start []int, plan schedule.Plan) (_ tabular.Chain, _ concentrations, err error) {
			var c chain
			if groups != nil {
				err = c.runGrouped(ctx, fork, start, groups, plan, o)
			} else {
				err = c.run(ctx, fork, start, plan, o)
			}
			return c.Chain, c.concentrations, err
		})
	if err != nil {
		return finding{}, err
	}
	return finding{describeChains(pool, kept, sweeps), pool}, nil
}

func (c *chain) run(ctx context.Context, m *tabular.Model, start []int, plan schedule.Plan, o Options) error {
	options := dpmm.Options{Algorithm: samplers[slices.Index(Algorithms(), o.Algorithm)], Alpha: o.alpha(), Start: start}
	switch options.Algorithm {
	case dpmm.Blocked:
		options.Truncation = 2*(slices.Max(start)+1) + 20 + int(piecesPerAlpha*o.expectedAlpha())
	case dpmm.SplitMerge:
		options.Repeats = min((m.Clusters()+1)/2, 50) // few are accepted once a chain has started well
	}
	s, err := dpmm.New(m.RNG, m.Family, m.Rows, options)
	if err != nil {
		return err
	}
	err = c.follow(ctx, m, s, plan, func() []int { return record(m, s) })
	c.Moves = s.Moves()
	return err
}

// sampler is a chain on the rows, grouped or not.
type sampler interface {
	tabular.State
	Alpha() float64
	Sweep()
}

// follow runs a chain, and keeps the labels that record gives.
func (c *chain) follow(ctx context.Context, m *tabular.Model, s sampler, plan schedule.Plan, record func() []int) error {
	sweep := func() {
		s.Sweep()
		m.RedrawFor(s)
	}
	return plan.Run(ctx, sweep, func(int) {
		c.Draws, c.Trace, c.alphas = append(c.Draws, record()), append(c.Trace, m.LogPosterior(s.Labels())), append(c.alphas, s.Alpha())
	})
}

// record returns a draw of the labels. A filled-in number holds its row in one
// cluster for many sweeps, so such rows take one more Gibbs step without it.
func record(m *tabular.Model, s tabular.State) []int {
	labels := s.Labels()
	if len(m.Holes) > 0 {
		clusters := s.Clusters()
		for _, h := range m.Holes {
			labels[h.Row] = m.Reseat(h, labels[h.Row], clusters)
		}
	}
	return labels
}

// approximate fits the rows as the pilot filled them in, and then places those
// with holes by the cells that they have.
func approximate(ctx context.Context, m *tabular.Model, o Options) (finding, error) {
	var fit *dpmm.Approximation[family.Row, family.RowModel]
	var err error
	rounds := cmp.Or(o.Sweeps, 1000)
	if o.Algorithm == variational {
		fit, err = dpmm.Variational(ctx, m.RNG, m.Family, m.Rows, dpmm.VariationalOptions{
			Alpha: o.alpha(), Start: m.First(), Rounds: rounds, Progress: o.Progress,
		})
	} else {
		options := dpmm.SUGSOptions{Orders: o.Sweeps, Progress: o.Progress}
		if o.Alpha > 0 {
			options.Alphas = []float64{o.Alpha}
		}
		fit, err = dpmm.SUGS(ctx, m.RNG, m.Family, m.Rows, options)
	}
	if err != nil {
		return finding{}, err
	}
	confidence := make([]float64, len(m.Rows))
	for i, row := range m.Rows {
		confidence[i] = fit.Membership(row)[fit.Labels[i]]
	}
	clusters := tabular.Typical(fit.Mixture, len(m.Rows))
	for _, h := range m.Holes {
		p := tabular.LogJoints(m.Known(h), clusters)
		draw.Normalise(p)
		confidence[h.Row] = slices.Max(p)
		fit.Labels[h.Row] = max(0, slices.Index(p, confidence[h.Row]))
	}
	run := Run{Sweeps: len(fit.Scores), Alpha: fit.Alpha, Settled: o.Algorithm == sugs || len(fit.Scores) < rounds}
	return finding{run, tabular.Pool{Labels: relabel.BySize(fit.Labels), Probabilities: confidence}}, nil
}
