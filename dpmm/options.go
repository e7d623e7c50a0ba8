package dpmm

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/hdptopics/hdptopics/internal/numeric/relabel"
)

// Algorithm is a way to sample the posterior. All are exact but Blocked.
type Algorithm int

// The numbers are those of Neal (2000), Markov chain sampling methods for
// Dirichlet process mixture models.
const (
	Auto       Algorithm = iota // SplitMerge for a conjugate or guided family, else Neal8
	Neal1                       // Gibbs on each item's parameter; conjugate families only
	Neal2                       // Gibbs on labels, then on parameters; conjugate families only
	Neal3                       // Gibbs on labels, parameters integrated out; conjugate families only
	Neal4                       // the "no gaps" sampler of MacEachern and Müller
	Neal5                       // Metropolis-Hastings on labels, proposed from the prior
	Neal6                       // Metropolis-Hastings on each item's parameter
	Neal7                       // Metropolis-Hastings on singletons, Gibbs on the rest
	Neal8                       // Gibbs with auxiliary parameters
	SplitMerge                  // Neal3 and the moves of Jain and Neal (2004); for a [Guided] family, Neal8 and such moves
	Slice                       // stick breaking with slices and label switching (Hastie et al. 2014)
	Blocked                     // Gibbs on a truncated stick (Ishwaran and James 2001)
)

var algorithmNames = [...]string{
	"auto", "neal1", "neal2", "neal3", "neal4", "neal5", "neal6", "neal7", "neal8", "split-merge", "slice", "blocked",
}

// String returns a name such as "neal8" or "split-merge".
func (a Algorithm) String() string {
	if a < Auto || a > Blocked {
		return fmt.Sprintf("Algorithm(%d)", int(a))
	}
	return algorithmNames[a]
}

// Options are the settings of a [Sampler]. The zero value is the default.
type Options struct {
	Algorithm Algorithm
	// Alpha is by default learned under a Gamma(1, 1) prior.
	Alpha Concentration
	// InitClusters is the number of clusters among which the items are dealt at
	// the start; 10 by default. Clusters merge more easily than they split, so
	// too many is better than too few.
	InitClusters int
	// Start gives each item's first cluster instead, by any numbers.
	Start []int
	// Repeats is the number of proposals in a sweep: for each item in Neal5 and
	// Neal6, by default 4; and to split or merge in SplitMerge, by default as
	// many as there are clusters at the start, up to 50, or 2 for a guided family.
	Repeats int
	// Auxiliary is the number of new parameters that Neal8 offers an item; 3 by default.
	Auxiliary int
	// Truncation is the most clusters that Blocked allows; 50 by default. The
	// prior weight that this misplaces is (α/(1+α))^Truncation on average.
	Truncation int
	// TwoLabelMoves leaves out the third label-switching move of Slice and
	// Blocked, to measure what it adds. The chain stays exact.
	TwoLabelMoves bool
}

// maxSliceAlpha bounds the work of the slice sampler, which breaks about α log n sticks.
const maxSliceAlpha = 1e4

// filled returns the options with their defaults, for n items.
func (o Options) filled(n int) (Options, error) {
	var err error
	o.Alpha, err = o.Alpha.WithDefaults()
	switch {
	case err != nil:
		return o, err
	case o.Algorithm < Auto || o.Algorithm > Blocked:
		return o, fmt.Errorf("dpmm: unknown %v", o.Algorithm)
	case min(o.InitClusters, o.Repeats, o.Auxiliary, o.Truncation) < 0:
		return o, errors.New("dpmm: InitClusters, Repeats, Auxiliary and Truncation must not be negative")
	case o.Algorithm == Slice && (o.Alpha.Value > maxSliceAlpha || o.Alpha.Prior.Shape > maxSliceAlpha*o.Alpha.Prior.Rate):
		return o, fmt.Errorf("dpmm: the slice sampler needs alpha, and its prior mean, to be at most %g", maxSliceAlpha)
	}
	o.Auxiliary, o.Truncation = cmp.Or(o.Auxiliary, 3), cmp.Or(o.Truncation, 50)
	o.InitClusters = min(cmp.Or(o.InitClusters, 10), n)
	if o.Algorithm == Blocked {
		o.InitClusters = min(o.InitClusters, o.Truncation)
	}
	return o, nil
}

// firstLabels returns start, renumbered, or else deals n items evenly among
// the given number of clusters.
func firstLabels(rng *rand.Rand, n int, start []int, clusters int) (labels, sizes []int, err error) {
	if start == nil {
		start = rng.Perm(n)
		for i := range start {
			start[i] %= clusters
		}
	}
	if len(start) != n {
		return nil, nil, fmt.Errorf("dpmm: %d labels for %d items", len(start), n)
	}
	labels, sizes = relabel.ByAppearance(start)
	return labels, sizes, nil
}
