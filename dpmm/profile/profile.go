// Package profile is profile regression (Molitor et al. 2010; Hastie, Liverani
// and Richardson 2014): it clusters the rows of a table by their covariates and
// a response together, and gives each cluster's profile and risk. That finds
// effects of combinations of covariates, which a regression would need to be
// told. It is the library behind the profile command.
//
// The covariates are modelled as in package cluster. With θ the effect of a
// row's cluster and w its fixed effects, the response is
//
//	binary:  logit P(y = 1) = θ + β·w,
//	normal:  y ~ N(θ + β·w, σ²),
//
// where θ and each β have the prior t₇(0, 2.5), on standardised columns.
package profile

import (
	"cmp"
	"context"
	"errors"

	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/internal/schedule"
	"github.com/hdptopics/hdptopics/dpmm/internal/tabular"
	"github.com/hdptopics/hdptopics/internal/table"
)

// Selection says which columns to use and how to read them. It is the same type as
// [github.com/hdptopics/hdptopics/dpmm/cluster.Selection], which lists the fields.
type Selection = table.Options

// Options are the settings of [Fit]. The zero value is the default.
type Options struct {
	Selection Selection
	// FixedEffects are columns that act on the response alike in all clusters,
	// such as confounders. They play no part in the profiles.
	FixedEffects []string
	// Event is the value of the response whose risk is wanted. By default it is
	// the later of two values in sorted order, such as 1, true or yes.
	Event string
	// InitClusters is the number of clusters among which the rows are dealt at
	// the start. By default a chain starts from the covariates' own clusters.
	InitClusters int
	// Sweeps is the length of each chain, of which the first half is left out.
	// By default it is from 50 to 500, fewer for larger tables.
	Sweeps int
	// Chains is the number of chains, from different starts, whose draws are
	// pooled unless they stay far below the best. By default it is from 4 to 8,
	// fewer for larger tables, and 24 if those of a small table disagree.
	Chains int
	// Alpha, if not 0, fixes the concentration.
	Alpha float64
	// AlphaPrior is the prior of a concentration that is not fixed; by default Gamma(1, 1).
	AlphaPrior dpmm.GammaPrior
	// Seed selects the random numbers; 0 means 1.
	Seed uint64
	// Progress, unless nil, is called after each sweep, by one goroutine at a time.
	Progress func(done, total int)
}

func (o Options) alpha() dpmm.Concentration {
	return dpmm.Concentration{Value: o.Alpha, Prior: o.AlphaPrior}
}

// Fit regresses the column response, given by name or by number from 1, on the
// others. It is binary if it has two values, and else normal. Rows without a
// response help to find the clusters. The same table and options give the same result.
func Fit(ctx context.Context, cells *source.Table, response string, o Options) (*Result, error) {
	o.Seed = cmp.Or(o.Seed, 1)
	if err := cmp.Or(schedule.Check(o.Sweeps, o.Chains, o.Alpha), tabular.CheckAlpha(o.alpha())); err != nil {
		return nil, err
	}
	if o.InitClusters < 0 {
		return nil, errors.New("the number of first clusters must not be negative")
	}
	t, err := table.New(cells, o.Selection, append([]string{response}, o.FixedEffects...)...)
	if err != nil {
		return nil, err
	}
	if err := t.NeedColumns(); err != nil {
		return nil, err
	}
	d, items, err := newDesign(t, response, o)
	if err != nil {
		return nil, err
	}
	covariates, err := tabular.New(t)
	if err != nil {
		return nil, err
	}
	covariates.LevelCount = 1 // uniform, as Hastie has it
	if err := covariates.Pilot(ctx, o.alpha()); err != nil {
		return nil, err
	}
	t.Notes = append(t.Notes, covariates.Notes()...)
	o.Sweeps = cmp.Or(o.Sweeps, covariates.SweepsWithin(3e8, covariates.Clusters()+len(d.effects), 50, 500))
	plan := schedule.Plan{Sweeps: o.Sweeps, BurnIn: o.Sweeps / 2, Draws: min(500, max(50, 2e7/len(items))), Progress: o.Progress}
	pool, states, err := tabular.Run(ctx, covariates, tabular.Chains{Seed: o.Seed, Number: o.Chains, Plan: plan, OwnStart: o.InitClusters > 0},
		func(ctx context.Context, fork *tabular.Model, start []int, plan schedule.Plan) (tabular.Chain, []state, error) {
			c, err := newChain(fork, items, d.binary(), dpmm.Options{Alpha: o.alpha(), InitClusters: o.InitClusters, Start: start})
			if err != nil {
				return tabular.Chain{}, nil, err
			}
			return c.run(ctx, plan)
		})
	if err != nil {
		return nil, err
	}
	t.Notes = append(t.Notes, pool.Notes()...)
	p := &posterior{design: d, scalings: covariates.Numeric}
	for k, own := range states {
		for _, s := range own {
			s.chain = pool.Chains[k].Number
			p.states = append(p.states, s)
		}
	}
	return p.describe(t, pool, o), nil
}
