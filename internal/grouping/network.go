package grouping

import (
	"cmp"
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/internal/numeric/relabel"
)

// A network has the units that are to be grouped, and how strongly each two are tied.
type network struct {
	units []unit
	ties  [][]float32
}

// A unit is one topic, or several that stay together.
type unit struct {
	weight float32
	claim  Claim // a unit that has one never moves, but others may join it
	closed bool  // or not even that
}

// communities returns a group for each unit, numbered from 0. It maximises the sum
// of tie(a, b) - resolution · weight(a) · weight(b) over the pairs in one group, by
// the Louvain method (Blondel et al. 2008): units move, then whole groups, in turn.
func (n network) communities(resolution float32) []int {
	labels := identity(len(n.units))
	for range maxPasses {
		labels = n.settle(labels, resolution)
		groups := n.gathered(labels)
		joined := groups.settle(identity(len(groups.units)), resolution)
		if slices.Max(joined)+1 == len(groups.units) {
			break
		}
		for i, label := range labels {
			labels[i] = joined[label]
		}
	}
	return labels
}

const maxPasses = 20

// settle moves each free unit to the group where it gains most, or out on its
// own, until none moves.
func (n network) settle(labels []int, resolution float32) []int {
	groups := n.grouped(labels)
	for pass, moved := 0, true; moved && pass < maxPasses; pass++ {
		moved = false
		for i, u := range n.units {
			if u.claim != Free {
				continue
			}
			from, cost := labels[i], float32(resolution*u.weight)
			to, best := from, float32(0)
			if own := &groups[from]; own.size > 1 {
				best = own.ties[i] - n.ties[i][i] - float32(cost*(own.weight-u.weight))
			}
			for label := range groups {
				if g := &groups[label]; g.size > 0 && !g.closed && label != from {
					if gain := g.ties[i] - float32(cost*g.weight); gain > best {
						to, best = label, gain
					}
				}
			}
			if best < 0 {
				to, groups = len(groups), append(groups, group{ties: make([]float32, len(n.units))})
			}
			if to != from {
				groups[from].add(u, n.ties[i], -1)
				groups[to].add(u, n.ties[i], 1)
				labels[i], moved = to, true
			}
		}
	}
	labels, _ = relabel.ByAppearance(labels)
	return labels
}

// A group is the sum of some units.
type group struct {
	unit
	size int
	ties []float32 // by unit
}

// add takes in a unit that has some ties, or with a sign of -1 lets it go.
func (g *group) add(u unit, ties []float32, sign int) {
	g.unit = unit{g.weight + float32(float32(sign)*u.weight), cmp.Or(g.claim, u.claim), g.closed || u.closed}
	g.size += sign
	addScaled(g.ties, float32(sign), ties)
}

// grouped returns a group for each label.
func (n network) grouped(labels []int) []group {
	groups := make([]group, slices.Max(labels)+1)
	for label, ties := range table(len(groups), len(n.units)) {
		groups[label].ties = ties
	}
	for i, u := range n.units {
		groups[labels[i]].add(u, n.ties[i], 1)
	}
	return groups
}

// gathered returns the network whose units are the groups.
func (n network) gathered(labels []int) network {
	groups := n.grouped(labels)
	gathered := network{make([]unit, len(groups)), table(len(groups), len(groups))}
	for label, g := range groups {
		gathered.units[label] = g.unit
		for j, tie := range g.ties {
			gathered.ties[label][labels[j]] += tie
		}
	}
	return gathered
}

// folded gives the smallest free group to the one that it is most tied to, for as
// long as it weighs under least or the groups are too many.
func (n network) folded(labels []int, least float32) []int {
	groups := n.gathered(labels)
	units, into := groups.units, forest(identity(len(groups.units)))
	open := slices.DeleteFunc(identity(len(units)), func(g int) bool { return units[g].closed })
	for len(open) > 1 {
		i := highest(len(open), func(i int) float32 {
			if units[open[i]].claim != Free {
				return -math.MaxFloat32
			}
			return -units[open[i]].weight
		})
		small := open[i]
		if units[small].claim != Free || units[small].weight >= least && len(open) <= most {
			break
		}
		open = slices.Delete(open, i, i+1)
		host := open[highest(len(open), func(i int) float32 { return groups.ties[small][open[i]] / units[open[i]].weight })]
		into[small], units[host].weight = host, units[host].weight+units[small].weight
		for _, g := range open {
			groups.ties[host][g] += groups.ties[small][g]
			groups.ties[g][host] = groups.ties[host][g]
		}
	}
	folded := make([]int, len(labels))
	for i, label := range labels {
		folded[i] = into.root(label)
	}
	folded, _ = relabel.ByAppearance(folded)
	return folded
}
