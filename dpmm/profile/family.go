package profile

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/internal/numeric/draw"
)

// item is a row of the table.
type item struct {
	family.Row
	y      float64 // NaN if missing
	w      []float64
	offset float64 // β·w
}

// parameter is that of one cluster.
type parameter struct {
	profile family.RowModel
	theta   float64
}

// profiles is the family of a chain.
type profiles struct {
	covariates *family.Mixed
	outcome
}

func (f *profiles) Draw(rng *rand.Rand) parameter {
	return parameter{f.covariates.Draw(rng), drawT(rng, 0, priorScale)}
}

func (f *profiles) LogLikelihood(x *item, p parameter) float64 {
	return f.covariates.LogLikelihood(x.Row, p.profile) + f.logDensity(x.y, p.theta+x.offset)
}

func (f *profiles) Update(rng *rand.Rand, p parameter, items []*item) parameter {
	posterior := f.covariates.NewPosterior()
	for _, x := range items {
		posterior.Add(x.Row)
	}
	theta := draw.Slice(rng, p.theta, f.sliceWidth(len(items)), func(theta float64) float64 { return f.logJoint(theta, items) })
	return parameter{posterior.Draw(rng), theta}
}

// logJoint returns the log density of θ and the responses of its cluster.
func (f *profiles) logJoint(theta float64, items []*item) float64 {
	sum := logT(theta, 0, priorScale)
	for _, x := range items {
		sum += f.logDensity(x.y, theta+x.offset)
	}
	return sum
}

func (f *profiles) NewGuide() dpmm.Guide[*item, parameter] {
	return &guide{profiles: f, posterior: f.covariates.NewPosterior()}
}

// guide has the exact posterior of a cluster's profile, and a t distribution
// about the mode of its θ.
type guide struct {
	*profiles
	posterior dpmm.Posterior[family.Row, family.RowModel]
	items     []*item
	n, sum    float64 // of the known responses; less their offsets, if normal
}

func (g *guide) Add(x *item) {
	g.posterior.Add(x.Row)
	if !math.IsNaN(x.y) {
		g.items, g.n, g.sum = append(g.items, x), g.n+1, g.sum+x.y-indicator(!g.binary)*x.offset
	}
}

// rough returns a guess at θ that takes no pass over the items.
func (g *guide) rough() float64 {
	if g.binary {
		return math.Log((g.sum + 0.5) / (g.n - g.sum + 0.5))
	}
	return g.sum / max(g.n, 1)
}

func (g *guide) LogPredictive(x *item) float64 {
	wider := outcome{g.binary, g.deviation * math.Sqrt(1+1/max(g.n, 1))}
	return g.posterior.LogPredictive(x.Row) + wider.logDensity(x.y, g.rough()+x.offset)
}

// mode takes a few damped Newton steps, which need not arrive.
func (g *guide) mode() (theta, scale float64) {
	theta = g.rough()
	for range 3 {
		slope, _ := priorSlopes(theta)
		curvature := 1 / (priorScale * priorScale)
		for _, x := range g.items {
			s, c := g.slopes(x.y, theta+x.offset)
			slope, curvature = slope+s, curvature+c
		}
		theta, scale = theta+min(max(slope/curvature, -1), 1), 1/math.Sqrt(curvature)
	}
	return theta, scale
}

func (g *guide) Draw(rng *rand.Rand) parameter {
	theta, scale := g.mode()
	return parameter{g.posterior.Draw(rng), drawT(rng, theta, scale)}
}

func (g *guide) LogWeight(p parameter) float64 {
	theta, scale := g.mode()
	return g.posterior.LogMarginal() + g.logJoint(p.theta, g.items) - logT(p.theta, theta, scale)
}

// The prior of θ and of each β is t₇(0, 2.5).
const priorNu, priorScale = 7, 2.5

func drawT(rng *rand.Rand, centre, scale float64) float64 {
	return distuv.StudentsT{Mu: centre, Sigma: scale, Nu: priorNu, Src: rng}.Rand()
}

func logT(x, centre, scale float64) float64 {
	return distuv.StudentsT{Mu: centre, Sigma: scale, Nu: priorNu}.LogProb(x)
}

// priorSlopes returns the first derivative of the log prior, and minus the second.
func priorSlopes(x float64) (slope, curvature float64) {
	width := priorNu*priorScale*priorScale + x*x
	return -(priorNu + 1) * x / width, (priorNu + 1) * (width - 2*x*x) / (width * width)
}
