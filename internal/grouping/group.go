package grouping

import (
	"cmp"
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/internal/numeric/relabel"
)

const (
	// Few is the most topics that are each a theme of their own.
	Few = 10
	// Fewest is the number of themes below which the default cut does not go.
	Fewest = 5

	most     = 30
	minShare = 0.01 // of the tokens, for a theme that nobody asked for
)

// A group is a cluster that may become a theme.
type group struct {
	cluster
	members []int // topics
	claim   Claim
}

func (g *group) absorb(o group) {
	g.add(o.cluster, 1)
	g.members, g.claim = append(g.members, o.members...), cmp.Or(g.claim, o.claim)
}

// Group returns a theme for each topic, numbered from 0. Topics that have one
// claim stay together, and apart from those with another. Free ones may join
// them, unless the claim is closed.
//
// It maximises Σ share(a) share(b) (cos(a, b) - resolution) over the pairs of
// topics that are in one theme: the constant Potts model (Traag et al. 2011), by
// the Louvain method (Blondel et al. 2008).
func (s *Space) Group(claims []Claim, closed func(Claim) bool) []int {
	var units []group
	unitOf, claimed := make([]int, len(s.topics)), map[Claim]int{}
	for k, claim := range claims {
		u, found := claimed[claim]
		if claim == Free && s.follows[k] != k {
			continue
		} else if claim == Free || !found {
			u, units = len(units), append(units, group{claim: claim})
			claimed[claim] = u
		}
		units[u].absorb(group{s.topics[k], []int{k}, claim})
		unitOf[k] = u
	}
	for k, claim := range claims {
		if claim == Free && s.follows[k] != k {
			units[unitOf[s.follows[k]]].absorb(group{s.topics[k], []int{k}, Free})
		}
	}
	isClosed := func(g group) bool { return g.claim != Free && closed(g.claim) }
	if open := slices.DeleteFunc(slices.Clone(units), isClosed); len(s.topics) > Few && len(open) > 0 {
		units = append(slices.DeleteFunc(units, func(g group) bool { return !isClosed(g) }), s.grouped(open)...)
	}
	themes := make([]int, len(s.topics))
	for i, g := range units {
		for _, k := range g.members {
			themes[k] = i
		}
	}
	return themes
}

// louvain moves units between groups, then whole groups, and so on in turn.
func louvain(units []group, resolution float32) []group {
	labels := identity(len(units))
	for {
		labels = settle(units, labels, resolution)
		groups := gather(units, labels)
		joined := settle(groups, identity(len(groups)), resolution)
		if slices.Max(joined)+1 == len(groups) {
			return groups
		}
		for i, label := range labels {
			labels[i] = joined[label]
		}
	}
}

func gather(units []group, labels []int) []group {
	groups := slices.Repeat([]group{{claim: Free}}, slices.Max(labels)+1)
	for i, u := range units {
		groups[labels[i]].absorb(u)
	}
	return groups
}

// settle moves each free unit to the group where it gains most, or out on its
// own, until none moves.
func settle(units []group, labels []int, resolution float32) []int {
	const maxPasses = 20
	groups, sizes := make([]cluster, len(units)), make([]int, len(units))
	for i, u := range units {
		groups[labels[i]].add(u.cluster, 1)
		sizes[labels[i]]++
	}
	for pass, moved := 0, true; moved && pass < maxPasses; pass++ {
		moved = false
		for i, u := range units {
			if u.claim != Free {
				continue
			}
			gain := func(g int) float32 {
				if sizes[g] == 0 {
					return 0
				}
				return dot(u.sum, groups[g].sum)/u.share - float32(resolution*groups[g].share)
			}
			from := labels[i]
			groups[from].add(u.cluster, -1)
			sizes[from]--
			if to := highest(len(groups), gain); gain(to) > gain(from) {
				labels[i], moved = to, true
			}
			groups[labels[i]].add(u.cluster, 1)
			sizes[labels[i]]++
		}
	}
	labels, _ = relabel.ByAppearance(labels)
	return labels
}

// foldSmall gives the smallest free group to its nearest, while it is tiny or the groups are too many.
func foldSmall(groups []group) []group {
	for len(groups) > 1 {
		i := highest(len(groups), func(i int) float32 {
			if groups[i].claim != Free {
				return -math.MaxFloat32
			}
			return -groups[i].share
		})
		small := groups[i]
		if small.claim != Free || small.share >= minShare && len(groups) <= most {
			break
		}
		groups = slices.Delete(groups, i, i+1)
		groups[highest(len(groups), func(j int) float32 { return affinity(small.cluster, groups[j].cluster) })].absorb(small)
	}
	return groups
}
