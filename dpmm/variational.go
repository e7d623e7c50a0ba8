package dpmm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hdptopics/hdptopics/internal/numeric/draw"
	"github.com/hdptopics/hdptopics/internal/numeric/relabel"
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
	// Progress, unless nil, is called after each round, with the most rounds as the total.
	Progress func(done, total int)
}

// Variational fits a mixture by coordinate ascent on the mean-field lower bound
// of the evidence (Blei and Jordan 2006), and merges components where that
// raises the bound. This is an approximation: it finds a local optimum, and
// understates uncertainty. The family's posteriors must be of type
// [SoftPosterior]. Memory does not grow with items × components.
func Variational[X, P any](ctx context.Context, rng *rand.Rand, family Conjugate[X, P], data []X, o VariationalOptions) (*Approximation[X, P], error) {
	const tolerance, mergeEvery = 1e-7, 10
	m, err := newMeanField(rng, family, data, o)
	if err != nil {
		return nil, err
	}
	var bounds []float64
	rounds := cmp.Or(o.Rounds, 1000)
	for round := range rounds {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		bound := m.round(pair{})
		stalled := func() bool { return round > 0 && bound-bounds[round-1] < tolerance*float64(len(data)) }
		if stalled() || (round+1)%mergeEvery == 0 {
			bound = m.merge(bound)
		}
		bounds = append(bounds, bound)
		if o.Progress != nil {
			o.Progress(round+1, rounds)
		}
		if stalled() {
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
	alpha, err := o.Alpha.WithDefaults()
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
// If merged is two components, the first takes the shares of the second.
func (m *meanField[X, P]) round(merged pair) (bound float64) {
	for k := range m.next {
		m.next[k].Reset()
		m.next[k].size = 0
	}
	shares := make([]float64, len(m.parts))
	for _, x := range m.data {
		if m.shares(shares, x); merged.a != merged.b {
			shares[merged.a], shares[merged.b] = shares[merged.a]+shares[merged.b], 0
		}
		for k, share := range shares {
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

// pair is two components, and how much of the smaller the other could claim.
type pair struct {
	a, b    int
	overlap float64
}

// merge joins the first overlapping pair that raises the bound, if any does.
// Two components that share a cluster would otherwise part with it slowly, or never.
func (m *meanField[X, P]) merge(bound float64) float64 {
	const leastOverlap, mostTries = 0.01, 10
	var pairs []pair
	for b := range m.parts {
		for a := range b {
			if min(m.parts[a].size, m.parts[b].size) > negligibleSize {
				pairs = append(pairs, pair{a: a, b: b})
			}
		}
	}
	shares := make([]float64, len(m.parts))
	for _, x := range m.data {
		m.shares(shares, x)
		for i, p := range pairs {
			pairs[i].overlap += shares[p.a] * shares[p.b] / min(m.parts[p.a].size, m.parts[p.b].size)
		}
	}
	pairs = slices.DeleteFunc(pairs, func(p pair) bool { return p.overlap < leastOverlap })
	slices.SortStableFunc(pairs, func(p, q pair) int { return cmp.Compare(q.overlap, p.overlap) })
	for _, p := range pairs[:min(len(pairs), mostTries)] {
		stick := m.stick
		if higher := m.round(p); higher > bound {
			return higher
		}
		m.parts, m.next, m.stick = m.next, m.parts, stick
	}
	return bound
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

// negligibleSize is the expected number of items below which a component is unused.
const negligibleSize = 0.01

func (m *meanField[X, P]) result(base Posterior[X, P]) *Approximation[X, P] {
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
