package classify

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/internal/numeric/draw"
)

// expert is one cluster: where its rows lie, and how their labels follow.
type expert struct {
	// Weight is the cluster's share of the rows. Only a model's draws have it.
	Weight     float64     `json:"weight"`
	Means      []float64   `json:"means,omitempty"`
	Deviations []float64   `json:"deviations,omitempty"`
	LogLevels  [][]float64 `json:"log_levels,omitempty"` // by categorical column and level
	// Coefficients are the whole logit in a model's draws. In a chain they are
	// what the cluster adds to the logit that all share.
	Coefficients []float64 `json:"coefficients"`

	logPeak float64 // -Σ log Deviations
}

func (e *expert) setPeak() {
	e.logPeak = 0
	for _, deviation := range e.Deviations {
		e.logPeak -= math.Log(deviation)
	}
}

// logDensity returns the log density of the covariates, but for a constant.
func (e *expert) logDensity(x *item) float64 {
	sum := e.logPeak
	for j, v := range x.numbers {
		z := (v - e.Means[j]) / e.Deviations[j]
		sum -= z * z / 2
	}
	for j, level := range x.levels {
		sum += e.LogLevels[j][level]
	}
	return sum
}

// fillHoles draws the missing cells of x from the cluster.
func (e *expert) fillHoles(rng *rand.Rand, x *item) {
	for _, j := range x.numberHoles {
		x.numbers[j] = e.Means[j] + e.Deviations[j]*rng.NormFloat64()
	}
	for _, j := range x.levelHoles {
		x.levels[j] = draw.FromLogs(rng, slices.Clone(e.LogLevels[j]))
	}
}

// experts is the family of a chain. An item's offsets hold the shared logit.
type experts struct {
	*logit
	normal      *family.NormalInvChiSq
	categorical *family.Categorical
	scales      *scales // of the coefficients
}

// priorNu is how many rows the prior on a variance is worth.
const priorNu = 4

// newExperts expects scaled numbers: a cluster's variance is about half its
// column's. Thornton's prior on the variance is log-normal; this one is drawn
// from exactly, and does not collapse on tied values.
func newExperts(l layout, own *scales) (f *experts, err error) {
	f = &experts{logit: newLogit(l), categorical: new(family.Categorical), scales: own}
	if f.normal, err = family.NewNormalInvChiSq(0, 0.5, priorNu, 0.3); err == nil && len(l.levels) > 0 {
		f.categorical, err = family.NewCategorical(l.levels, 1)
	}
	return f, err
}

func (f *experts) Draw(rng *rand.Rand) *expert { return f.newGuide(nil).Draw(rng) }

func (f *experts) LogLikelihood(x *item, e *expert) float64 {
	return e.logDensity(x) + f.logLabel(x, e.Coefficients)
}

// LogCeiling leaves out the label, which is the dear part.
func (f *experts) LogCeiling(x *item, e *expert) float64 { return e.logDensity(x) }

func (f *experts) Update(rng *rand.Rand, e *expert, items []*item) *expert {
	f.move(rng, e.Coefficients, f.scales, items)
	return f.newGuide(items).drawWith(rng, e.Coefficients)
}
