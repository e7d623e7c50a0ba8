package family

import (
	"cmp"
	"math/rand/v2"

	"github.com/hdptopics/hdptopics/dpmm"
)

// Row is an item of [Mixed].
type Row struct {
	Numbers []float64
	Levels  []int
}

// RowModel is a parameter of [Mixed].
type RowModel struct {
	Numbers *Gaussian
	Levels  [][]float64 // log probabilities, by column and level
}

// Mixed is the family of rows with numbers and categories, which are
// independent of each other within a cluster.
type Mixed struct {
	numbers *NormalInvWishart
	levels  *Categorical
}

// NewMixed joins two families. Either may be nil, for rows that lack that part.
func NewMixed(numbers *NormalInvWishart, levels *Categorical) *Mixed {
	return &Mixed{cmp.Or(numbers, &NormalInvWishart{kappa: 1, nu: 1}), cmp.Or(levels, &Categorical{})}
}

// Check refuses a row that either part refuses.
func (f *Mixed) Check(x Row) error {
	return cmp.Or(f.numbers.Check(x.Numbers), f.levels.Check(x.Levels))
}

// Draw returns a parameter from the base distribution.
func (f *Mixed) Draw(rng *rand.Rand) RowModel {
	return RowModel{f.numbers.Draw(rng), f.levels.Draw(rng)}
}

// LogLikelihood returns the log density of x under p.
func (f *Mixed) LogLikelihood(x Row, p RowModel) float64 {
	return p.Numbers.LogDensity(x.Numbers) + f.levels.LogLikelihood(x.Levels, p.Levels)
}

// Update returns a parameter from the posterior given items.
func (f *Mixed) Update(rng *rand.Rand, _ RowModel, items []Row) RowModel {
	return drawGiven(rng, f.NewPosterior(), items)
}

// NewPosterior returns the posterior given no items.
func (f *Mixed) NewPosterior() dpmm.Posterior[Row, RowModel] {
	return &rowPosterior{f.numbers.newPosterior(), f.levels.newPosterior()}
}

type rowPosterior struct {
	numbers *wishartPosterior
	levels  columnsPosterior
}

func (p *rowPosterior) Add(x Row) { p.AddShare(x, 1) }

func (p *rowPosterior) AddShare(x Row, share float64) {
	p.numbers.AddShare(x.Numbers, share)
	p.levels.AddShare(x.Levels, share)
}

func (p *rowPosterior) Remove(x Row) {
	p.numbers.Remove(x.Numbers)
	p.levels.Remove(x.Levels)
}

func (p *rowPosterior) Reset() {
	p.numbers.Reset()
	p.levels.Reset()
}

func (p *rowPosterior) LogPredictive(x Row) float64 {
	return p.numbers.LogPredictive(x.Numbers) + p.levels.LogPredictive(x.Levels)
}

func (p *rowPosterior) LogPredictiveHeld(x Row) float64 {
	return p.numbers.LogPredictiveHeld(x.Numbers) + p.levels.LogPredictiveHeld(x.Levels)
}

func (p *rowPosterior) ExpectedLogLikelihood(x Row) float64 {
	return p.numbers.ExpectedLogLikelihood(x.Numbers) + p.levels.ExpectedLogLikelihood(x.Levels)
}

func (p *rowPosterior) LogMarginal() float64 { return p.numbers.LogMarginal() + p.levels.LogMarginal() }
func (p *rowPosterior) Mean() RowModel       { return RowModel{p.numbers.Mean(), p.levels.Mean()} }

func (p *rowPosterior) Draw(rng *rand.Rand) RowModel {
	return RowModel{p.numbers.Draw(rng), p.levels.Draw(rng)}
}
