package classify

import (
	"math/rand/v2"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/internal/numeric/logmath"
)

// guide has the exact posterior of a cluster's covariates. It proposes the
// coefficients from their prior, so clusters split and merge where the
// covariates gain more than the labels lose.
type guide struct {
	*experts
	normals []dpmm.Posterior[float64, family.LocationScale] // by numeric column
	counts  dpmm.Posterior[[]int, [][]float64]
	items   []*item
}

func (f *experts) NewGuide() dpmm.Guide[*item, *expert] { return f.newGuide(nil) }

func (f *experts) newGuide(items []*item) *guide {
	g := &guide{experts: f, counts: f.categorical.NewPosterior()}
	for range f.numbers {
		g.normals = append(g.normals, f.normal.NewPosterior())
	}
	for _, x := range items {
		g.Add(x)
	}
	return g
}

func (g *guide) Add(x *item) {
	for j, v := range x.numbers {
		g.normals[j].Add(v)
	}
	g.counts.Add(x.levels)
	g.items = append(g.items, x)
}

// LogPredictive need only be rough, so all columns share one t distribution's constant, and two logs.
func (g *guide) LogPredictive(x *item) float64 {
	nu := priorNu + float64(len(g.items))
	scales, tails := logmath.One(), logmath.One()
	for j, v := range x.numbers {
		p := g.normals[j].Mean()
		z := (v - p.Location) / p.Scale
		scales, tails = scales.Times(p.Scale), tails.Times(1+z*z/nu)
	}
	return g.counts.LogPredictive(x.levels) - scales.Log() - (nu+1)/2*tails.Log()
}

func (g *guide) Draw(rng *rand.Rand) *expert {
	return g.drawWith(rng, g.drawCoefficients(rng, g.scales))
}

// drawWith draws all of an expert but its coefficients.
func (g *guide) drawWith(rng *rand.Rand, coefficients []float64) *expert {
	e := &expert{Means: make([]float64, g.numbers), Deviations: make([]float64, g.numbers), LogLevels: g.counts.Draw(rng), Coefficients: coefficients}
	for j, posterior := range g.normals {
		p := posterior.Draw(rng)
		e.Means[j], e.Deviations[j] = p.Location, p.Scale
	}
	e.setPeak()
	return e
}

func (g *guide) LogWeight(e *expert) float64 {
	// LogLikelihood leaves out the normals' constant.
	sum := g.counts.LogMarginal() + float64(len(g.items)*g.numbers)*logmath.TwoPi/2
	for _, posterior := range g.normals {
		sum += posterior.LogMarginal()
	}
	for _, x := range g.items {
		sum += g.logLabel(x, e.Coefficients)
	}
	return sum
}
