// Package franchise fits a hierarchical Dirichlet process mixture to grouped
// data of any [dpmm.Family]:
//
//	G₀ ~ DP(γ, H),   Gⱼ ~ DP(α, G₀),   θⱼᵢ ~ Gⱼ,   xⱼᵢ ~ F(θⱼᵢ).
//
// The groups share their clusters, each in its own proportions. In the Chinese
// restaurant franchise (Teh et al. 2006; Thornton 2015, section 8) a group is a
// restaurant, its items sit at tables, and a table eats one dish: a cluster.
//
// These are the plain samplers, written to be read. Package crf samples the
// same model for words, with code and moves of its own.
package franchise

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/internal/partition"
	"github.com/hdptopics/hdptopics/dpmm/internal/schedule"
)

// Algorithm is a way to sample the posterior. All are exact.
type Algorithm int

// The algorithms differ only in how they treat the dishes' parameters.
const (
	Auto      Algorithm = iota // Marginal for a conjugate family, else Auxiliary
	Marginal                   // integrates them out, as Neal's algorithm 3; conjugate families only
	Full                       // keeps them, as algorithm 2; conjugate families only
	Auxiliary                  // keeps them and offers new ones from the base, as algorithm 8
)

// Options are the settings of a [Sampler]. The zero value is the default.
type Options struct {
	Algorithm Algorithm
	// Alpha says how closely the groups follow the shared proportions, and Gamma
	// how readily a cluster opens. Each is by default learned under a Gamma(1, 1) prior.
	Alpha, Gamma dpmm.Concentration
	// InitClusters is the number of clusters among which the items are dealt at
	// the start; 10 by default.
	InitClusters int
	// Start gives each item's first cluster instead, by any numbers.
	Start []int
	// Auxiliary is the number of new dishes that the algorithm of that name offers; 3 by default.
	Auxiliary int
}

// Sampler is a Markov chain on the seating, the dishes, α and γ. It is not safe
// for concurrent use. As with [dpmm.Sampler], the family and the items may be
// changed between sweeps.
type Sampler[X, P any] struct {
	rng          *rand.Rand
	items        []X
	restaurants  []restaurant
	groupSizes   []dpmm.SizeCount
	dishes       partition.Partition // of the tables of all restaurants
	model        dishModel[X, P]
	alpha, gamma dpmm.Concentration
	aside        uint64 // seeds the draws made for readers, so that reading never changes the chain

	logLikelihoods []float64 // scratch, by dish
	weights        []float64 // scratch
	batches        [][]X     // scratch, by table or by dish
}

// restaurant is the seating of one group.
type restaurant struct {
	customers []int               // indices of items
	tableOf   []int               // by customer
	tables    partition.Partition // of the customers
	dishOf    []int               // by table
}

// New starts a chain on items, which it keeps and does not change. groups gives
// each item's group, by any numbers.
func New[X, P any](rng *rand.Rand, family dpmm.Family[X, P], items []X, groups []int, o Options) (*Sampler[X, P], error) {
	s := &Sampler[X, P]{rng: rng, items: items}
	var err error
	if s.alpha, err = o.Alpha.WithDefaults(); err != nil {
		return nil, fmt.Errorf("franchise: Alpha: %w", err)
	}
	if s.gamma, err = o.Gamma.WithDefaults(); err != nil {
		return nil, fmt.Errorf("franchise: Gamma: %w", err)
	}
	switch {
	case len(groups) != len(items):
		return nil, fmt.Errorf("franchise: %d groups are given for %d items", len(groups), len(items))
	case o.Auxiliary < 0:
		return nil, errors.New("franchise: Auxiliary must not be negative")
	}
	// A mixture that ignores the groups checks the items, deals them and finds first parameters.
	flat, err := dpmm.New(rng, family, items, dpmm.Options{Algorithm: dpmm.Neal8, InitClusters: o.InitClusters, Start: o.Start})
	if err != nil {
		return nil, err
	}
	if s.model, err = newDishModel(rng, family, flat.Clusters(), o.Algorithm, cmp.Or(o.Auxiliary, 3)); err != nil {
		return nil, err
	}
	s.seatAll(groups, flat.Labels())
	s.finishSweep()
	return s, nil
}

// seatAll gives each restaurant one table for each dish that its items have.
// Dishes are numbered by first appearance.
func (s *Sampler[X, P]) seatAll(groups, dishes []int) {
	restaurants, tables := map[int]int{}, map[[2]int]int{}
	for i, dish := range dishes {
		j, known := restaurants[groups[i]]
		if !known {
			j, s.restaurants = len(s.restaurants), append(s.restaurants, restaurant{})
			restaurants[groups[i]] = j
		}
		if dish == s.dishes.Slots() {
			s.dishes.Open()
		}
		r := &s.restaurants[j]
		table, known := tables[[2]int{j, dish}]
		if !known {
			table = s.openTable(r, dish)
			tables[[2]int{j, dish}] = table
		}
		r.customers, r.tableOf = append(r.customers, i), append(r.tableOf, table)
		r.tables.Add(table)
	}
	for _, r := range s.restaurants {
		s.groupSizes = append(s.groupSizes, dpmm.SizeCount{Size: len(r.customers), Count: 1})
	}
}

// Run takes the given number of sweeps, and calls after, unless it is nil,
// with the number of each from 1. If ctx ends first, Run returns its error and
// the chain can go on.
func (s *Sampler[X, P]) Run(ctx context.Context, sweeps int, after func(sweep int)) error {
	return schedule.Repeat(ctx, sweeps, s.Sweep, after)
}

// Alpha returns the present concentration of the groups.
func (s *Sampler[X, P]) Alpha() float64 { return s.alpha.Value }

// Gamma returns the present concentration of the shared distribution.
func (s *Sampler[X, P]) Gamma() float64 { return s.gamma.Value }

// Tables returns the number of tables in all restaurants.
func (s *Sampler[X, P]) Tables() int { return s.dishes.Items() }

// Labels returns each item's cluster, in a new slice. Clusters are numbered
// from 0 in order of first appearance.
func (s *Sampler[X, P]) Labels() []int {
	labels, _ := s.labelled()
	return labels
}

// Clusters returns the clusters by label. Marginal draws their parameters given
// the seating. If the family's Update works in place, the next sweep changes them.
func (s *Sampler[X, P]) Clusters() []dpmm.Cluster[P] {
	labels, dishes := s.labelled()
	rng := rand.New(rand.NewPCG(s.aside, 0))
	clusters := make([]dpmm.Cluster[P], len(dishes))
	for k, dish := range dishes {
		clusters[k].Parameter = s.model.parameter(rng, dish)
	}
	for _, k := range labels {
		clusters[k].Size++
	}
	return clusters
}

// labelled returns each item's label, and each label's dish.
func (s *Sampler[X, P]) labelled() (labels, dishes []int) {
	labels = make([]int, len(s.items))
	for _, r := range s.restaurants {
		for c, i := range r.customers {
			labels[i] = r.dishOf[r.tableOf[c]]
		}
	}
	rank := make([]int, s.dishes.Slots()) // from 1
	for i, dish := range labels {
		if rank[dish] == 0 {
			dishes = append(dishes, dish)
			rank[dish] = len(dishes)
		}
		labels[i] = rank[dish] - 1
	}
	return labels, dishes
}
