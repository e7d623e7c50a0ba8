package family

import (
	"cmp"
	"math"
	"math/rand/v2"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/internal/numeric/logmath"
)

// KnownVariance is the family x ~ N(θ, variance), θ ~ N(mean, priorVariance).
type KnownVariance struct{ variance, mean, priorVariance, logPeak float64 }

// NewKnownVariance returns the family with the given constants.
func NewKnownVariance(variance, mean, priorVariance float64) (*KnownVariance, error) {
	err := cmp.Or(checkPositive("the variance", variance), checkNumbers(mean), checkPositive("the prior variance", priorVariance))
	if err != nil {
		return nil, err
	}
	return &KnownVariance{variance, mean, priorVariance, logmath.Normal(0, 0, variance)}, nil
}

// Check refuses an item that is not finite.
func (f *KnownVariance) Check(x float64) error { return checkNumbers(x) }

// Draw returns a mean from the base distribution.
func (f *KnownVariance) Draw(rng *rand.Rand) float64 {
	return f.mean + math.Sqrt(f.priorVariance)*rng.NormFloat64()
}

// LogLikelihood returns the log density of x in a cluster with the given mean.
func (f *KnownVariance) LogLikelihood(x, mean float64) float64 {
	return f.logPeak - (x-mean)*(x-mean)/(2*f.variance)
}

// Update returns a mean from the posterior given items.
func (f *KnownVariance) Update(rng *rand.Rand, _ float64, items []float64) float64 {
	return drawGiven(rng, f.NewPosterior(), items)
}

// NewPosterior returns the posterior given no items.
func (f *KnownVariance) NewPosterior() dpmm.Posterior[float64, float64] {
	return &meanPosterior{newMoments(f.mean, f.variance/f.priorVariance), f.variance}
}

// meanPosterior is θ ~ N(mean, variance/κ).
type meanPosterior struct {
	moments
	variance float64
}

func (p *meanPosterior) Mean() float64 { return p.mean }

func (p *meanPosterior) Draw(rng *rand.Rand) float64 {
	return p.mean + math.Sqrt(p.variance/p.kappa())*rng.NormFloat64()
}

func (p *meanPosterior) LogPredictive(x float64) float64 {
	return logmath.Normal(x, p.mean, p.variance*(1+1/p.kappa()))
}

func (p *meanPosterior) ExpectedLogLikelihood(x float64) float64 {
	return logmath.Normal(x, p.mean, p.variance) - 0.5/p.kappa()
}

func (p *meanPosterior) LogMarginal() float64 {
	return -(p.n*(logmath.TwoPi+math.Log(p.variance)) + math.Log(p.kappa()/p.kappa0) + p.squares/p.variance) / 2
}

// moments are the running mean and sum of squares of n numbers, together with
// a prior that counts as κ₀ numbers at mean0. They are updated as Welford does,
// which loses nothing to numbers that are far from 0.
type moments struct{ mean0, kappa0, n, mean, squares float64 }

func newMoments(mean, kappa float64) moments { return moments{mean0: mean, kappa0: kappa, mean: mean} }

func (m *moments) kappa() float64 { return m.kappa0 + m.n }
func (m *moments) Reset()         { *m = newMoments(m.mean0, m.kappa0) }
func (m *moments) Add(x float64)  { m.AddShare(x, 1) }

func (m *moments) Remove(x float64) {
	if m.n <= 1 {
		m.Reset()
	} else {
		m.AddShare(x, -1)
	}
}

func (m *moments) AddShare(x, share float64) {
	before, delta := m.kappa(), x-m.mean
	m.n += share
	step := share / m.kappa()
	m.mean += step * delta
	m.squares = max(0, m.squares+before*step*delta*delta)
}
