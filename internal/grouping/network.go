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
	gains := make([]float32, len(n.units)) // by group
	weights, closed := make([]float32, len(n.units)), []int{}
	for i, u := range n.units {
		if weights[i] = u.weight; u.closed {
			closed = append(closed, i)
		}
	}
	for pass, moved := 0, true; moved && pass < maxPasses; pass++ {
		moved = false
		for i, u := range n.units {
			if u.claim != Free {
				continue
			}
			clear(gains)
			ties, cost := n.ties[i][:len(labels)], float32(resolution*u.weight)
			for j, weight := range weights[:len(labels)] {
				if j != i {
					gains[labels[j]] += ties[j] - float32(cost*weight)
				}
			}
			for _, j := range closed {
				gains[labels[j]] = -math.MaxFloat32
			}
			if to := highest(len(gains), func(g int) float32 { return gains[g] }); gains[to] > gains[labels[i]] {
				labels[i], moved = to, true
			}
		}
	}
	labels, _ = relabel.ByAppearance(labels)
	return labels
}

// gathered returns the network whose units are the groups.
func (n network) gathered(labels []int) network {
	count := slices.Max(labels) + 1
	groups := network{make([]unit, count), table(count, count)}
	for i, u := range n.units {
		g := &groups.units[labels[i]]
		*g = unit{g.weight + u.weight, cmp.Or(g.claim, u.claim), g.closed || u.closed}
		ties := groups.ties[labels[i]]
		for j, tie := range n.ties[i] {
			ties[labels[j]] += tie
		}
	}
	return groups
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
