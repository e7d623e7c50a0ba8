// Package cluster finds the groups among the rows of a table, with no number
// of groups, scaling or prior to choose. It is the library behind the cluster
// command.
//
// The model is a Dirichlet process mixture. Within a cluster the numeric
// columns are jointly normal and the categorical ones independent.
package cluster

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/franchise"
	"github.com/hdptopics/hdptopics/dpmm/internal/schedule"
	"github.com/hdptopics/hdptopics/dpmm/internal/tabular"
	"github.com/hdptopics/hdptopics/internal/table"
)

// Selection says which columns to use and how to read them, each by its name or
// its number from 1. The zero value detects everything. Its fields are
//
//	Columns     []string // use these, and only these
//	Ignore      []string // never use these
//	Numeric     []string // read these as numbers
//	Categorical []string // read these as categories
//	IDField     string   // take the rows' ids from this one
//	Decimal     string   // "point" or "comma"
type Selection = table.Options

// Options are the settings of [Fit]. The zero value is the default.
type Options struct {
	Selection Selection
	// GroupField, unless empty, names a column of groups that share the
	// clusters, each in its own proportions: see package franchise.
	GroupField string
	// Algorithm is one of [Algorithms]; by default the first. Groups need
	// "neal3", their default, or "neal2" or "neal8".
	Algorithm string
	// Sweeps is the length of each chain, of which the first quarter is left
	// out. By default it is from 20 to 400, fewer for larger tables. It is also
	// the most rounds for "variational", and the number of orders for "sugs".
	Sweeps int
	// Chains is the number of chains, from different starts, whose draws are
	// pooled unless they stay far below the best. By default it is from 4 to 8,
	// fewer for larger tables, and 24 if those of a small table disagree. An
	// approximation has none.
	Chains int
	// Alpha, if not 0, fixes the concentration.
	Alpha float64
	// AlphaPrior is the prior of a concentration that is not fixed; by default Gamma(1, 1).
	// "sugs" takes none.
	AlphaPrior dpmm.GammaPrior
	// Seed selects the random numbers; 0 means 1.
	Seed uint64
	// Progress, unless nil, is called after each sweep, by one goroutine at a time.
	Progress func(done, total int)
}

func (o Options) alpha() dpmm.Concentration {
	return dpmm.Concentration{Value: o.Alpha, Prior: o.AlphaPrior}
}

// expectedAlpha returns the fixed α or the mean of its prior, and 0 if neither is set.
func (o Options) expectedAlpha() float64 {
	if o.AlphaPrior.Rate > 0 {
		return o.AlphaPrior.Shape / o.AlphaPrior.Rate
	}
	return o.Alpha
}

const variational, sugs = "variational", "sugs"

// samplers has the default first.
var samplers = []dpmm.Algorithm{
	dpmm.SplitMerge, dpmm.Neal1, dpmm.Neal2, dpmm.Neal3, dpmm.Neal4, dpmm.Neal5, dpmm.Neal6, dpmm.Neal7, dpmm.Neal8,
	dpmm.Slice, dpmm.Blocked,
}

// Algorithms returns the names of the samplers of package dpmm, then those of
// its approximations.
func Algorithms() []string {
	var names []string
	for _, a := range samplers {
		names = append(names, a.String())
	}
	return append(names, variational, sugs)
}

// Validate returns the error that Fit would give for these options on any table.
func (o Options) Validate() error {
	switch {
	case o.Algorithm != "" && !slices.Contains(Algorithms(), o.Algorithm):
		return fmt.Errorf("unknown algorithm %q; choose one of %s", o.Algorithm, strings.Join(Algorithms(), ", "))
	case o.Algorithm != "" && o.GroupField != "" && franchises[o.Algorithm] == franchise.Auto:
		return fmt.Errorf("%s cannot fit groups; choose neal3, neal2 or neal8", o.Algorithm)
	case (o.Algorithm == dpmm.Blocked.String() || o.Algorithm == variational) && o.expectedAlpha() > mostTruncatedAlpha:
		return fmt.Errorf("%s allows only so many clusters, and needs alpha to be at most %d", o.Algorithm, mostTruncatedAlpha)
	case o.Algorithm == sugs && o.AlphaPrior != (dpmm.GammaPrior{}):
		return fmt.Errorf("%s has its own prior on alpha, and takes no other", sugs)
	}
	return cmp.Or(schedule.Check(o.Sweeps, o.Chains, o.Alpha), tabular.CheckAlpha(o.alpha()))
}

// Fit clusters the rows of a table. The same table and options give the same result.
func Fit(ctx context.Context, cells *source.Table, o Options) (*Result, error) {
	o.Seed = cmp.Or(o.Seed, 1)
	if err := o.Validate(); err != nil {
		return nil, err
	}
	if o.GroupField != "" {
		o.Algorithm = cmp.Or(o.Algorithm, dpmm.Neal3.String())
	}
	o.Algorithm = cmp.Or(o.Algorithm, Algorithms()[0])
	t, groups, err := open(cells, o)
	if err != nil {
		return nil, err
	}
	if len(t.Columns) == 0 && slices.ContainsFunc(t.Skipped, func(s table.Skip) bool { return s.Reason == table.Constant }) {
		return alike(t, groups, o), nil
	}
	if err := t.NeedColumns(); err != nil {
		return nil, err
	}
	m, err := tabular.New(t)
	if err != nil {
		return nil, err
	}
	pooled := o.alpha()
	if o.GroupField != "" { // α is then that of the groups
		pooled = dpmm.Concentration{}
	}
	if err := m.Pilot(ctx, pooled); err != nil {
		return nil, err
	}
	var found finding
	if o.Algorithm == variational || o.Algorithm == sugs {
		found, err = approximate(ctx, m.Fork(o.Seed, 0), o)
	} else {
		found, err = sample(ctx, m, groups.Codes, o)
	}
	if err != nil {
		return nil, err
	}
	return describe(t, groups, m, found, o), nil
}

// alike is the result for rows that nothing tells apart.
func alike(t *table.Table, groups table.Column, o Options) *Result {
	n := len(t.IDs)
	t.Notes = append(t.Notes, "no column varies, so there is one cluster")
	return describe(t, groups, new(tabular.Model),
		finding{Run{Settled: true}, tabular.Pool{Labels: make([]int, n), Probabilities: slices.Repeat([]float64{1}, n)}}, o)
}
