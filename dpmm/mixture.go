package dpmm

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/internal/numeric/draw"
	"github.com/hdptopics/hdptopics/internal/numeric/logmath"
	"github.com/hdptopics/hdptopics/internal/numeric/relabel"
)

// Mixture is the distribution of one more item, given fitted clusters of a
// conjugate family. Its methods take items that the family accepts, and are not
// safe for concurrent use.
type Mixture[X, P any] struct {
	// Components are the clusters, by label.
	Components []Component[X, P]
	// Unseen stands for all the clusters that no item is in. Its weight and
	// those of Components sum to 1.
	Unseen Component[X, P]
}

// Component is a cluster of a [Mixture].
type Component[X, P any] struct {
	Weight    float64
	Posterior Posterior[X, P]
}

// NewMixture returns the predictive distribution given that data are divided
// as labels say. Components are in order of first appearance.
func NewMixture[X, P any](family Conjugate[X, P], data []X, labels []int, alpha float64) (Mixture[X, P], error) {
	if len(labels) != len(data) {
		return Mixture[X, P]{}, fmt.Errorf("dpmm: %d labels for %d items", len(labels), len(data))
	}
	if err := errors.Join(checkData(family, data), checkAlpha(alpha)); err != nil {
		return Mixture[X, P]{}, err
	}
	labels, _ = relabel.ByAppearance(labels)
	return newMixture(family, data, labels, alpha), nil
}

// newMixture takes labels that are numbered by first appearance.
func newMixture[X, P any](family Conjugate[X, P], data []X, labels []int, alpha float64) Mixture[X, P] {
	total := float64(len(data)) + alpha
	m := Mixture[X, P]{Unseen: Component[X, P]{alpha / total, family.NewPosterior()}}
	for i, k := range labels {
		if k == len(m.Components) {
			m.Components = append(m.Components, Component[X, P]{Posterior: family.NewPosterior()})
		}
		m.Components[k].Weight++
		m.Components[k].Posterior.Add(data[i])
	}
	for k := range m.Components {
		m.Components[k].Weight /= total
	}
	return m
}

// LogDensity returns the log density of x.
func (m Mixture[X, P]) LogDensity(x X) float64 {
	return draw.Normalise(append(m.logJoints(x), m.Unseen.logJoint(x)))
}

// Membership returns the probability that x is in each of the Components,
// given that it is in one of them.
func (m Mixture[X, P]) Membership(x X) []float64 {
	p := m.logJoints(x)
	draw.Normalise(p)
	return p
}

func (m Mixture[X, P]) logJoints(x X) []float64 {
	logs := make([]float64, len(m.Components), len(m.Components)+1)
	for k, c := range m.Components {
		logs[k] = c.logJoint(x)
	}
	return logs
}

func (c Component[X, P]) logJoint(x X) float64 {
	return math.Log(c.Weight) + c.Posterior.LogPredictive(x)
}

// logPartitionPrior returns the log prior probability of one partition whose
// clusters have the given positive sizes: α^k Π Γ(size) Γ(α)/Γ(α+n).
func logPartitionPrior(sizes []int, alpha float64) float64 {
	n, sum := 0, 0.0
	for _, size := range sizes {
		n += size
		sum += logmath.Gamma(float64(size))
	}
	return sum + Concentration{Value: alpha}.LogNormaliser(len(sizes), []SizeCount{{Size: n, Count: 1}})
}

// LogPartitionPosterior returns log p(labels, data | α): the marginal partition
// posterior of Hastie et al. (2014, section 4), but for a constant. At one α it
// compares the partitions of any chains, and so shows which found better ones.
func LogPartitionPosterior[X, P any](family Conjugate[X, P], data []X, labels []int, alpha float64) (float64, error) {
	m, err := NewMixture(family, data, labels, alpha)
	if err != nil {
		return 0, err
	}
	_, sizes := relabel.ByAppearance(labels)
	return logPartitionPrior(sizes, alpha) + m.logMarginal(), nil
}

func (m Mixture[X, P]) logMarginal() (sum float64) {
	for _, c := range m.Components {
		sum += c.Posterior.LogMarginal()
	}
	return sum
}

// Approximation is a fit by [Variational] or [SUGS].
type Approximation[X, P any] struct {
	Mixture[X, P]
	// Labels gives each item's component. Components that are no item's come last.
	Labels []int
	// Alpha is the concentration, or its posterior mean.
	Alpha float64
	// Scores has the evidence lower bound after each round of Variational, or
	// log p(labels, data) for each order that SUGS tried.
	Scores []float64
}

// largest returns the index of the first largest value.
func largest(values []float64) int { return max(slices.Index(values, slices.Max(values)), 0) }
