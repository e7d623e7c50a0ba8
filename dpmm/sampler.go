package dpmm

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hdptopics/hdptopics/dpmm/internal/schedule"
	"github.com/hdptopics/hdptopics/internal/numeric/draw"
)

// Sampler is a Markov chain on the partition of the items, the parameters of
// the clusters, and α. It is not safe for concurrent use.
//
// It remembers nothing about the family or the items from one sweep to the
// next. So between sweeps a caller may update, given [Sampler.Labels] and
// [Sampler.Clusters], whatever else the model has: parameters that the family
// shares between clusters, the base distribution, or missing values in the items.
type Sampler[X, P any] struct {
	state[X, P]
	sweep     func()
	collapsed *collapsed[X, P] // nil unless the parameters are integrated out
	aside     uint64           // seeds the draws made for readers, so that reading never changes the chain
}

// state is what every algorithm works on. A slot is an algorithm's own index
// of a cluster.
type state[X, P any] struct {
	rng        *rand.Rand
	family     Family[X, P]
	conjugate  Conjugate[X, P] // nil if family is not
	data       []X
	alpha      Concentration
	slots      []int // by item
	parameters []P   // by slot; meaningless where no item is
	moves      []Move
	weights    []float64 // scratch
	members    [][]X     // scratch
}

// Cluster is one cluster of a sampler's present state.
type Cluster[P any] struct {
	Size      int
	Parameter P
}

// Move counts the Metropolis-Hastings proposals of one kind.
type Move struct {
	Name               string
	Proposed, Accepted int
}

// Rate returns the share of the proposals that were accepted, or 0 if there were none.
func (m Move) Rate() float64 { return float64(m.Accepted) / float64(max(m.Proposed, 1)) }

// decide accepts or refuses a proposal, and counts it.
func (m *Move) decide(rng *rand.Rand, logRatio float64) bool {
	m.Proposed++
	if !draw.Accept(rng, logRatio) {
		return false
	}
	m.Accepted++
	return true
}

// New starts a chain on data, which it keeps and does not change.
func New[X, P any](rng *rand.Rand, family Family[X, P], data []X, o Options) (*Sampler[X, P], error) {
	o, err := o.filled(len(data))
	if err = errors.Join(err, checkData(family, data)); err != nil {
		return nil, err
	}
	conjugate, _ := family.(Conjugate[X, P])
	guides, _ := family.(Guided[X, P])
	switch {
	case o.Algorithm == Auto && (conjugate != nil || guides != nil):
		o.Algorithm = SplitMerge
	case o.Algorithm == Auto:
		o.Algorithm = Neal8
	case conjugate == nil && (o.Algorithm <= Neal3 || o.Algorithm == SplitMerge && guides == nil):
		return nil, fmt.Errorf("dpmm: %v needs a conjugate family, and %T is not one", o.Algorithm, family)
	}
	slots, sizes, err := firstLabels(rng, len(data), o.Start, o.InitClusters)
	if err != nil {
		return nil, err
	}
	if o.Algorithm == Blocked && len(sizes) > o.Truncation {
		return nil, fmt.Errorf("dpmm: the start has %d clusters, but Truncation is %d", len(sizes), o.Truncation)
	}
	s := &Sampler[X, P]{aside: rng.Uint64()}
	s.state = state[X, P]{rng: rng, family: family, conjugate: conjugate, data: data, alpha: o.Alpha, slots: slots}
	switch {
	case o.Algorithm == SplitMerge && conjugate == nil:
		s.startParameters(len(sizes))
		s.sweep = newGuided(&s.state, guides, o).sweep
	case o.Algorithm == Neal3, o.Algorithm == SplitMerge:
		s.collapsed = newCollapsed(&s.state, o)
		s.sweep = s.collapsed.sweep
	case o.Algorithm == Slice, o.Algorithm == Blocked:
		s.startParameters(len(sizes))
		s.sweep = newSticks(&s.state, o).sweep
	default:
		s.startParameters(len(sizes))
		s.sweep = newNeal(&s.state, o).sweep
	}
	return s, nil
}

// startParameters gives the first clusters parameters that suit their items.
func (s *state[X, P]) startParameters(clusters int) {
	for range clusters {
		s.parameters = append(s.parameters, s.family.Draw(s.rng))
	}
	steps := 20
	if s.conjugate != nil {
		steps = 1
	}
	for range steps {
		s.updateParameters()
	}
}

// updateParameters updates each cluster's parameter given its items.
func (s *state[X, P]) updateParameters() {
	for len(s.members) < len(s.parameters) {
		s.members = append(s.members, nil)
	}
	for i, slot := range s.slots {
		s.members[slot] = append(s.members[slot], s.data[i])
	}
	for slot, items := range s.members {
		if len(items) > 0 {
			s.parameters[slot] = s.family.Update(s.rng, s.parameters[slot], items)
			s.members[slot] = items[:0]
		}
	}
}

// Sweep takes one step of the chain: it visits every item, every cluster and α.
func (s *Sampler[X, P]) Sweep() {
	s.sweep()
	s.aside = s.rng.Uint64()
}

// Run takes the given number of sweeps, and calls after, unless it is nil,
// with the number of each from 1. If ctx ends first, Run returns its error and
// the chain can go on.
func (s *Sampler[X, P]) Run(ctx context.Context, sweeps int, after func(sweep int)) error {
	return schedule.Repeat(ctx, sweeps, s.Sweep, after)
}

// Alpha returns the present concentration.
func (s *Sampler[X, P]) Alpha() float64 { return s.alpha.Value }

// Moves returns how each kind of Metropolis-Hastings proposal has fared so far.
func (s *Sampler[X, P]) Moves() []Move { return slices.Clone(s.moves) }

// Labels returns each item's cluster, in a new slice. Clusters are numbered
// from 0 in order of first appearance, so equal partitions have equal labels.
func (s *Sampler[X, P]) Labels() []int {
	_, label := s.occupied()
	labels := make([]int, len(s.slots))
	for i, slot := range s.slots {
		labels[i] = label[slot]
	}
	return labels
}

// Sizes returns the number of items in each cluster, by label.
func (s *Sampler[X, P]) Sizes() []int {
	slots, label := s.occupied()
	sizes := make([]int, len(slots))
	for _, slot := range s.slots {
		sizes[label[slot]]++
	}
	return sizes
}

// Clusters returns the clusters by label. Where the algorithm integrates the
// parameters out, they are drawn given the partition. If the family's Update
// works in place, the next sweep changes them: copy those to be kept.
func (s *Sampler[X, P]) Clusters() []Cluster[P] {
	slots, _ := s.occupied()
	rng := rand.New(rand.NewPCG(s.aside, 0))
	clusters := make([]Cluster[P], len(slots))
	for k, size := range s.Sizes() {
		if s.collapsed != nil {
			clusters[k] = Cluster[P]{size, s.collapsed.posteriors[slots[k]].Draw(rng)}
		} else {
			clusters[k] = Cluster[P]{size, s.parameters[slots[k]]}
		}
	}
	return clusters
}

// occupied returns the slot of each label, and the label of each slot.
func (s *state[X, P]) occupied() (slots, labels []int) {
	labels = slices.Repeat([]int{-1}, slices.Max(s.slots)+1)
	for _, slot := range s.slots {
		if labels[slot] < 0 {
			labels[slot], slots = len(slots), append(slots, slot)
		}
	}
	return slots, labels
}

// Density returns the density of one more item at each of points, given the
// present state. Its mean over sweeps is the posterior predictive density.
// Without conjugacy, the term for a new cluster is estimated without bias
// from draws of the base distribution.
func (s *Sampler[X, P]) Density(points []X) ([]float64, error) {
	if err := checkItems(s.family, points); err != nil {
		return nil, err
	}
	density := make([]float64, len(points))
	if s.conjugate != nil {
		mixture := newMixture(s.conjugate, s.data, s.Labels(), s.alpha.Value)
		for i, x := range points {
			density[i] = math.Exp(mixture.LogDensity(x))
		}
		return density, nil
	}
	add := func(weight float64, p P) {
		for i, x := range points {
			density[i] += weight / (float64(len(s.data)) + s.alpha.Value) * math.Exp(s.family.LogLikelihood(x, p))
		}
	}
	for _, c := range s.Clusters() {
		add(float64(c.Size), c.Parameter)
	}
	const baseDraws = 8
	rng := rand.New(rand.NewPCG(s.aside, 1))
	for range baseDraws {
		add(s.alpha.Value/baseDraws, s.family.Draw(rng))
	}
	return density, nil
}
