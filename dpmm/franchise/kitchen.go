package franchise

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/hdptopics/hdptopics/dpmm"
)

// A kitchen knows what the dishes are: it is all that the algorithms differ in.
// A party is one customer, or all those of a table. Diners are the items by dish.
type kitchen[X, P any] interface {
	// prepare begins a sweep, and update ends it.
	prepare(diners [][]X)
	update(diners [][]X)
	leave(party []X, dish int)
	join(party []X, dish int)
	logLikelihood(party []X, dish int) float64
	// offer returns log(share × likelihood) of some new dishes, whose shares sum
	// to 1. gone is the dish that closed when the party left it, or none.
	offer(party []X, gone int) []float64
	// open makes the k-th of those offers a dish.
	open(party []X, dish, k int)
	parameter(rng *rand.Rand, dish int) P
}

const none = -1

func newKitchen[X, P any](rng *rand.Rand, family dpmm.Family[X, P], first []dpmm.Cluster[P], algorithm Algorithm, offers int) (kitchen[X, P], error) {
	kept := recipes[X, P]{rng: rng, family: family}
	for _, c := range first {
		kept.parameters = append(kept.parameters, c.Parameter)
	}
	conjugate, ok := family.(dpmm.Conjugate[X, P])
	switch {
	case algorithm < Auto || algorithm > Auxiliary:
		return nil, fmt.Errorf("franchise: unknown algorithm %d", algorithm)
	case algorithm == Auxiliary || algorithm == Auto && !ok:
		return &auxiliary[X, P]{kept, make([]P, offers), make([]float64, offers)}, nil
	case !ok:
		return nil, fmt.Errorf("franchise: Marginal and Full need a conjugate family, and %T is not one", family)
	case algorithm == Full:
		return &full[X, P]{kept, base[X, P]{empty: conjugate.NewPosterior()}}, nil
	}
	return &marginal[X, P]{base: base[X, P]{empty: conjugate.NewPosterior()}, family: conjugate}, nil
}

// base offers one new dish, with its parameter integrated over the base distribution.
type base[X, P any] struct {
	empty  dpmm.Posterior[X, P]
	weight [1]float64
}

func (b *base[X, P]) offer(party []X, _ int) []float64 {
	b.empty.Reset()
	b.weight[0] = logPredictive(b.empty, party)
	return b.weight[:]
}

// logPredictive returns the log joint density of a party by the chain rule: its
// members share one unknown parameter, so they are not independent.
func logPredictive[X, P any](posterior dpmm.Posterior[X, P], party []X) (sum float64) {
	last := len(party) - 1
	for _, x := range party[:last] {
		sum += posterior.LogPredictive(x)
		posterior.Add(x)
	}
	sum += posterior.LogPredictive(party[last])
	for _, x := range party[:last] {
		posterior.Remove(x)
	}
	return sum
}

// marginal keeps each dish's posterior.
type marginal[X, P any] struct {
	base[X, P]
	family     dpmm.Conjugate[X, P]
	posteriors []dpmm.Posterior[X, P]
}

// prepare computes the posteriors afresh. That clears rounding errors, and
// takes in whatever the caller has changed since the last sweep.
func (m *marginal[X, P]) prepare(diners [][]X) {
	for dish, party := range diners {
		m.open(party, dish, 0)
		m.join(party, dish)
	}
}

func (m *marginal[X, P]) update(diners [][]X) {
	if m.posteriors == nil { // before the first sweep
		m.prepare(diners)
	}
}

func (m *marginal[X, P]) leave(party []X, dish int) {
	for _, x := range party {
		m.posteriors[dish].Remove(x)
	}
}

func (m *marginal[X, P]) join(party []X, dish int) {
	for _, x := range party {
		m.posteriors[dish].Add(x)
	}
}

func (m *marginal[X, P]) logLikelihood(party []X, dish int) float64 {
	return logPredictive(m.posteriors[dish], party)
}

func (m *marginal[X, P]) open(_ []X, dish, _ int) {
	if dish == len(m.posteriors) {
		m.posteriors = append(m.posteriors, m.family.NewPosterior())
	}
	m.posteriors[dish].Reset()
}

func (m *marginal[X, P]) parameter(rng *rand.Rand, dish int) P { return m.posteriors[dish].Draw(rng) }

// recipes keeps each dish's parameter.
type recipes[X, P any] struct {
	rng        *rand.Rand
	family     dpmm.Family[X, P]
	parameters []P
}

func (r *recipes[X, P]) prepare([][]X)  {}
func (r *recipes[X, P]) leave([]X, int) {}
func (r *recipes[X, P]) join([]X, int)  {}

func (r *recipes[X, P]) update(diners [][]X) {
	for dish, party := range diners {
		if len(party) > 0 {
			r.parameters[dish] = r.family.Update(r.rng, r.parameters[dish], party)
		}
	}
}

func (r *recipes[X, P]) logLikelihood(party []X, dish int) float64 {
	return r.logLikelihoodOf(party, r.parameters[dish])
}

func (r *recipes[X, P]) logLikelihoodOf(party []X, p P) (sum float64) {
	for _, x := range party {
		sum += r.family.LogLikelihood(x, p)
	}
	return sum
}

func (r *recipes[X, P]) parameter(_ *rand.Rand, dish int) P { return r.parameters[dish] }

// full draws a new dish's parameter given the party that orders it.
type full[X, P any] struct {
	recipes[X, P]
	base[X, P]
}

func (f *full[X, P]) open(party []X, dish, _ int) {
	for _, x := range party {
		f.empty.Add(x)
	}
	f.parameters = put(f.parameters, dish, f.empty.Draw(f.rng))
}

// auxiliary is Neal's algorithm 8, for the franchise. The dishes are a Chinese
// restaurant process whose customers are the tables, so the same auxiliary
// parameters serve when a customer opens a table and when a table changes its dish.
type auxiliary[X, P any] struct {
	recipes[X, P]
	offers  []P
	weights []float64
}

// offer draws from the base, but a dish that has just closed is the first
// offer: without it the step could not be undone.
func (a *auxiliary[X, P]) offer(party []X, gone int) []float64 {
	logShare := -math.Log(float64(len(a.offers)))
	for k := range a.offers {
		if k == 0 && gone != none {
			a.offers[k] = a.parameters[gone]
		} else {
			a.offers[k] = a.family.Draw(a.rng)
		}
		a.weights[k] = logShare + a.logLikelihoodOf(party, a.offers[k])
	}
	return a.weights
}

func (a *auxiliary[X, P]) open(_ []X, dish, k int) {
	a.parameters = put(a.parameters, dish, a.offers[k])
}
