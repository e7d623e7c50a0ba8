package dpmm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"github.com/hdptopics/hdptopics/internal/draw"
	"github.com/hdptopics/hdptopics/internal/relabel"
)

// VariationalOptions are the settings of [Variational]. The zero value is the default.
type VariationalOptions struct {
	// Alpha is by default learned under a Gamma(1, 1) prior.
	Alpha Concentration
	// Truncation is the number of components: by default 20, or the number of
	// clusters in Start if that is more.
	Truncation int
	// Start gives each item's first cluster, by any numbers. By default each
	// component starts from one item, taken at random.
	Start []int
	// Rounds is the most rounds to take; 1000 by default. The fit stops sooner
	// once a round raises the bound by less than 1e-7 an item.
	Rounds int
	// Progress, unless nil, is called with the number of rounds done.
	Progress func(done int)
}

// Variational fits a mixture by coordinate ascent on the mean-field lower bound
// of the evidence (Blei and Jordan 2006). This is an approximation: it finds a
// local optimum, and understates uncertainty. The family's posteriors must be
// of type [SoftPosterior]. Memory does not grow with items × components.
func Variational[X, P any](ctx context.Context, rng *rand.Rand, family Conjugate[X, P], data []X, o VariationalOptions) (*Approximation[X, P], error) {
	const tolerance = 1e-7
	m, err := newMeanField(rng, family, data, o)
	if err != nil {
		return nil, err
	}
	var bounds []float64
	for round := range cmp.Or(o.Rounds, 1000) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		bounds = append(bounds, m.round())
		if o.Progress != nil {
			o.Progress(round + 1)
		}
		if round > 0 && bounds[round]-bounds[round-1] < tolerance*float64(len(data)) {
			break
		}
	}
	fit := m.result(family.NewPosterior())
	fit.Scores = bounds
	return fit, nil
}

// meanField is q(labels) q(parameters) q(V) q(α). Each item's shares of the
// components are worked out from the rest when needed, and not stored.
type meanField[X, P any] struct {
	data        []X
	parts, next []softCluster[X, P] // in their order along the stick
	stick       softStick
}

type softCluster[X, P any] struct {
	SoftPosterior[X, P]
	size float64
}

func (c *softCluster[X, P]) add(x X, share float64) {
	c.AddShare(x, share)
	c.size += share
}

func newMeanField[X, P any](rng *rand.Rand, family Conjugate[X, P], data []X, o VariationalOptions) (*meanField[X, P], error) {
	alpha, err := o.Alpha.filled()
	if err = errors.Join(err, checkData(family, data)); err != nil {
		return nil, err
	}
	labels, sizes := relabel.ByAppearance(o.Start)
	truncation := cmp.Or(o.Truncation, max(20, len(sizes)))
	switch {
	case o.Truncation < 0 || o.Rounds < 0:
		return nil, errors.New("dpmm: Truncation and Rounds must not be negative")
	case o.Start != nil && len(labels) != len(data):
		return nil, fmt.Errorf("dpmm: %d labels for %d items", len(labels), len(data))
	case len(sizes) > truncation:
		return nil, fmt.Errorf("dpmm: the start has %d clusters, but Truncation is %d", len(sizes), truncation)
	}
	all := make([]softCluster[X, P], 2*truncation)
	for k := range all {
		soft, ok := family.NewPosterior().(SoftPosterior[X, P])
		if !ok {
			return nil, fmt.Errorf("dpmm: the posteriors of %T cannot hold shares of items", family)
		}
		all[k].SoftPosterior = soft
	}
	m := &meanField[X, P]{data: data, parts: all[:truncation], next: all[truncation:], stick: softStick{alpha: alpha}}
	for i, k := range labels {
		m.parts[k].add(data[i], 1)
	}
	if o.Start == nil {
		for k, i := range rng.Perm(len(data))[:min(truncation, len(data))] {
			m.parts[k].add(data[i], 1)
		}
	}
	m.updateStick()
	return m, nil
}

// round updates the shares, then everything else, and returns the bound. Once
// q(θ) is the posterior given the shares, its terms sum to a log marginal.
func (m *meanField[X, P]) round() (bound float64) {
	for k := range m.next {
		m.next[k].Reset()
		m.next[k].size = 0
	}
	shares := make([]float64, len(m.parts))
	for _, x := range m.data {
		for k, share := range m.shares(shares, x) {
			if share > 0 {
				m.next[k].add(x, share)
				bound -= share * math.Log(share)
			}
		}
	}
	m.parts, m.next = m.next, m.parts
	for _, part := range m.parts {
		bound += part.LogMarginal()
	}
	m.updateStick()
	return bound + m.stick.bound
}

func (m *meanField[X, P]) shares(into []float64, x X) []float64 {
	for k, part := range m.parts {
		into[k] = m.stick.meanLogWeights[k] + part.ExpectedLogLikelihood(x)
	}
	draw.Normalise(into)
	return into
}

// updateStick also puts the largest components first, if that raises the bound
// (Kurihara, Welling and Teh 2007).
func (m *meanField[X, P]) updateStick() {
	sizes := make([]float64, len(m.parts))
	for k, part := range m.parts {
		sizes[k] = part.size
	}
	asIs := fitStick(sizes, m.stick.alpha)
	slices.SortFunc(sizes, func(a, b float64) int { return cmp.Compare(b, a) })
	if m.stick = fitStick(sizes, m.stick.alpha); m.stick.bound > asIs.bound {
		slices.SortStableFunc(m.parts, func(a, b softCluster[X, P]) int { return cmp.Compare(b.size, a.size) })
	} else {
		m.stick = asIs
	}
}

func (m *meanField[X, P]) result(base Posterior[X, P]) *Approximation[X, P] {
	const negligibleSize = 0.01
	fit := &Approximation[X, P]{Alpha: m.stick.alpha.Value, Labels: make([]int, len(m.data))}
	fit.Unseen.Posterior = base
	labels := slices.Repeat([]int{-1}, len(m.parts))
	keep := func(k int) {
		if labels[k] < 0 {
			labels[k] = len(fit.Components)
			fit.Components = append(fit.Components, Component[X, P]{m.stick.weights[k], m.parts[k].SoftPosterior})
		}
	}
	shares := make([]float64, len(m.parts))
	for i, x := range m.data {
		k := largest(m.shares(shares, x))
		keep(k)
		fit.Labels[i] = labels[k]
	}
	for k, part := range m.parts {
		if labels[k] >= 0 || part.size > negligibleSize {
			keep(k)
		} else {
			fit.Unseen.Weight += m.stick.weights[k]
		}
	}
	return fit
}

// softStick is q(V) q(α), and their part of the bound.
type softStick struct {
	alpha                   Concentration // its Value is the mean of α
	weights, meanLogWeights []float64
	bound                   float64
}

// fitStick sets q(V_k) to Beta(1 + n_k, E α + n_{>k}) for all but the last k,
// whose V is 1, and then q(α) to Gamma(shape + T - 1, rate - Σ E log(1-V_k)).
func fitStick(sizes []float64, alpha Concentration) softStick {
	last := len(sizes) - 1
	later := make([]float64, len(sizes))
	for k := last; k > 0; k-- {
		later[k-1] = later[k] + sizes[k]
	}
	s := softStick{alpha: alpha}
	left, meanLogLeft := 1.0, 0.0
	for k, size := range sizes[:last] {
		a, b := 1+size, alpha.Value+later[k]
		both := mathext.Digamma(a + b)
		s.weights = append(s.weights, left*a/(a+b))
		s.meanLogWeights = append(s.meanLogWeights, meanLogLeft+mathext.Digamma(a)-both)
		left *= b / (a + b)
		meanLogLeft += mathext.Digamma(b) - both
		s.bound += logBeta(a, b)
	}
	s.weights, s.meanLogWeights = append(s.weights, left), append(s.meanLogWeights, meanLogLeft)
	if !alpha.learned() {
		s.bound += float64(last) * math.Log(alpha.Value)
		return s
	}
	// At its optimum, the terms in α are the log of ∫ p(α) α^(T-1) exp(α Σ E log(1-V)) dα.
	prior := alpha.Prior
	shape, rate := prior.Shape+float64(last), prior.Rate-meanLogLeft
	s.bound += prior.Shape*math.Log(prior.Rate) - lgamma(prior.Shape) + lgamma(shape) - shape*math.Log(rate) - alpha.Value*meanLogLeft
	s.alpha.Value = shape / rate
	return s
}
