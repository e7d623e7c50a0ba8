package franchise

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/hdptopics/hdptopics/dpmm"
)

// A dishModel holds the dishes' parameters φ, or their posteriors: it is all that the algorithms differ in.
// A batch is one customer, or all those of a table. byDish has the items of each dish.
type dishModel[X, P any] interface {
	// prepare begins a sweep, and update ends it.
	prepare(byDish [][]X)
	update(byDish [][]X)
	leave(batch []X, dish int)
	join(batch []X, dish int)
	logLikelihood(batch []X, dish int) float64
	// offer returns log(share × likelihood) of some new dishes, whose shares sum
	// to 1. gone is the dish that closed when the batch left it, or none.
	offer(batch []X, gone int) []float64
	// open makes the k-th of those offers a dish.
	open(batch []X, dish, k int)
	parameter(rng *rand.Rand, dish int) P
}

const none = -1

func newDishModel[X, P any](rng *rand.Rand, family dpmm.Family[X, P], first []dpmm.Cluster[P], algorithm Algorithm, offers int) (dishModel[X, P], error) {
	kept := explicit[X, P]{rng: rng, family: family}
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

func (b *base[X, P]) offer(batch []X, _ int) []float64 {
	b.empty.Reset()
	b.weight[0] = logPredictive(b.empty, batch)
	return b.weight[:]
}

// logPredictive returns the log joint density of a batch by the chain rule: its
// members share one unknown parameter, so they are not independent.
func logPredictive[X, P any](posterior dpmm.Posterior[X, P], batch []X) (sum float64) {
	last := len(batch) - 1
	for _, x := range batch[:last] {
		sum += posterior.LogPredictive(x)
		posterior.Add(x)
	}
	sum += posterior.LogPredictive(batch[last])
	for _, x := range batch[:last] {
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
func (m *marginal[X, P]) prepare(byDish [][]X) {
	for dish, batch := range byDish {
		m.open(batch, dish, 0)
		m.join(batch, dish)
	}
}

func (m *marginal[X, P]) update(byDish [][]X) {
	if m.posteriors == nil { // before the first sweep
		m.prepare(byDish)
	}
}

func (m *marginal[X, P]) leave(batch []X, dish int) {
	for _, x := range batch {
		m.posteriors[dish].Remove(x)
	}
}

func (m *marginal[X, P]) join(batch []X, dish int) {
	for _, x := range batch {
		m.posteriors[dish].Add(x)
	}
}

func (m *marginal[X, P]) logLikelihood(batch []X, dish int) float64 {
	return logPredictive(m.posteriors[dish], batch)
}

func (m *marginal[X, P]) open(_ []X, dish, _ int) {
	if dish == len(m.posteriors) {
		m.posteriors = append(m.posteriors, m.family.NewPosterior())
	}
	m.posteriors[dish].Reset()
}

func (m *marginal[X, P]) parameter(rng *rand.Rand, dish int) P { return m.posteriors[dish].Draw(rng) }

// explicit keeps each dish's parameter.
type explicit[X, P any] struct {
	rng        *rand.Rand
	family     dpmm.Family[X, P]
	parameters []P
}

func (e *explicit[X, P]) prepare([][]X)  {}
func (e *explicit[X, P]) leave([]X, int) {}
func (e *explicit[X, P]) join([]X, int)  {}

func (e *explicit[X, P]) update(byDish [][]X) {
	for dish, batch := range byDish {
		if len(batch) > 0 {
			e.parameters[dish] = e.family.Update(e.rng, e.parameters[dish], batch)
		}
	}
}

func (e *explicit[X, P]) logLikelihood(batch []X, dish int) float64 {
	return e.logLikelihoodOf(batch, e.parameters[dish])
}

func (e *explicit[X, P]) logLikelihoodOf(batch []X, p P) (sum float64) {
	for _, x := range batch {
		sum += e.family.LogLikelihood(x, p)
	}
	return sum
}

func (e *explicit[X, P]) parameter(_ *rand.Rand, dish int) P { return e.parameters[dish] }

// full draws a new dish's parameter given the batch that opens it.
type full[X, P any] struct {
	explicit[X, P]
	base[X, P]
}

func (f *full[X, P]) open(batch []X, dish, _ int) {
	for _, x := range batch {
		f.empty.Add(x)
	}
	f.parameters = put(f.parameters, dish, f.empty.Draw(f.rng))
}

// auxiliary is Neal's algorithm 8, for the franchise. The dishes are a Chinese
// restaurant process whose customers are the tables, so the same auxiliary
// parameters assignDish when a customer opens a table and when a table changes its dish.
type auxiliary[X, P any] struct {
	explicit[X, P]
	offers  []P
	weights []float64
}

// offer draws from the base, but a dish that has just closed is the first
// offer: without it the step could not be undone.
func (a *auxiliary[X, P]) offer(batch []X, gone int) []float64 {
	logShare := -math.Log(float64(len(a.offers)))
	for k := range a.offers {
		if k == 0 && gone != none {
			a.offers[k] = a.parameters[gone]
		} else {
			a.offers[k] = a.family.Draw(a.rng)
		}
		a.weights[k] = logShare + a.logLikelihoodOf(batch, a.offers[k])
	}
	return a.weights
}

func (a *auxiliary[X, P]) open(_ []X, dish, k int) {
	a.parameters = put(a.parameters, dish, a.offers[k])
}
