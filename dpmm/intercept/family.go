package intercept

import (
	"math"
	"math/rand/v2"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/internal/numeric/logmath"
)

// evidence is all that a subject says of its intercept, given β and σ²: the
// mean of its n residuals, whose precision is n/σ².
type evidence struct{ mean, precision float64 }

// intercepts is the conjugate family of that evidence.
type intercepts struct{ base Normal }

func (f intercepts) Draw(rng *rand.Rand) float64 { return f.NewPosterior().Draw(rng) }

func (f intercepts) LogLikelihood(e evidence, b float64) float64 {
	return logmath.Normal(e.mean, b, 1/e.precision)
}

func (f intercepts) Update(rng *rand.Rand, _ float64, items []evidence) float64 {
	p := f.NewPosterior()
	for _, e := range items {
		p.Add(e)
	}
	return p.Draw(rng)
}

func (f intercepts) NewPosterior() dpmm.Posterior[evidence, float64] {
	p := &posterior{base: f.base}
	p.Reset()
	return p
}

// posterior is a normal, with the log density of the items that led to it.
type posterior struct {
	base                         Normal
	items                        int
	mean, precision, logMarginal float64
}

func (p *posterior) Reset() {
	*p = posterior{base: p.base, mean: p.base.Mean, precision: p.base.precision()}
}

func (p *posterior) Add(e evidence) {
	p.items++
	p.logMarginal += p.LogPredictive(e)
	p.precision += e.precision
	p.mean += (e.mean - p.mean) * e.precision / p.precision
}

func (p *posterior) Remove(e evidence) {
	if p.items--; p.items == 0 { // the base's precision may be lost in rounding
		p.Reset()
		return
	}
	p.precision -= e.precision
	p.mean -= (e.mean - p.mean) * e.precision / p.precision
	p.logMarginal -= p.LogPredictive(e)
}

func (p *posterior) LogPredictive(e evidence) float64 {
	return logmath.Normal(e.mean, p.mean, 1/p.precision+1/e.precision)
}

func (p *posterior) LogMarginal() float64 { return p.logMarginal }
func (p *posterior) Mean() float64        { return p.mean }

func (p *posterior) Draw(rng *rand.Rand) float64 {
	return p.mean + rng.NormFloat64()/math.Sqrt(p.precision)
}
