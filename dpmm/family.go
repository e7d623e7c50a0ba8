package dpmm

import (
	"errors"
	"fmt"
	"math/rand/v2"
)

// Family is a model of one cluster: a likelihood for items of type X given a
// parameter of type P, and the base distribution of that parameter.
//
// A family may also have a method Check(X) error, with which every item is
// checked before a fit.
type Family[X, P any] interface {
	// Draw returns a new parameter from the base distribution.
	Draw(rng *rand.Rand) P
	// LogLikelihood returns log F(x | p).
	LogLikelihood(x X, p P) float64
	// Update takes any Markov step from p that leaves the posterior of p given
	// items invariant. There is at least one item. Update may change p in
	// place, and must not keep items.
	Update(rng *rand.Rand, p P, items []X) P
}

// Conjugate is a family whose parameter can be integrated out.
type Conjugate[X, P any] interface {
	Family[X, P]
	// NewPosterior returns the posterior given no items: the base distribution.
	NewPosterior() Posterior[X, P]
}

// Posterior is the distribution of a cluster's parameter given the items that
// it holds. It need not be safe for concurrent use.
//
// It may also have a method LogPredictiveHeld(X) float64: the log density of an
// item that it holds, given the others, of which there is at least one. An item
// that stays in its cluster then need not be taken out and put back.
type Posterior[X, P any] interface {
	// Add takes in an item.
	Add(x X)
	// Remove takes out an item that was added.
	Remove(x X)
	// Reset takes out every item.
	Reset()
	// LogPredictive returns the log density of one more item.
	LogPredictive(x X) float64
	// LogMarginal returns the log joint density of the items held.
	LogMarginal() float64
	// Draw returns a new parameter from this distribution.
	Draw(rng *rand.Rand) P
	// Mean returns the expected parameter, or else a central one.
	Mean() P
}

// SoftPosterior is a posterior that can hold fractions of items, as
// [Variational] needs. Those of package family all are.
type SoftPosterior[X, P any] interface {
	Posterior[X, P]
	// AddShare takes in an item whose likelihood is raised to the power share.
	AddShare(x X, share float64)
	// ExpectedLogLikelihood returns the mean of log F(x | p) over p.
	ExpectedLogLikelihood(x X) float64
}

// checkData refuses data that family cannot model.
func checkData[X, P any](family Family[X, P], data []X) error {
	switch {
	case family == nil:
		return errors.New("dpmm: no family")
	case len(data) == 0:
		return errors.New("dpmm: no items")
	}
	return checkItems(family, data)
}

func checkItems[X, P any](family Family[X, P], items []X) error {
	if checker, ok := family.(interface{ Check(X) error }); ok {
		for i, x := range items {
			if err := checker.Check(x); err != nil {
				return fmt.Errorf("dpmm: item %d: %w", i, err)
			}
		}
	}
	return nil
}
