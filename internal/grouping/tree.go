package grouping

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/internal/numeric/relabel"
)

// A Tree joins n topics, numbered from 0, in n-1 steps. A step names one topic
// from each of the two branches that it joins.
type Tree [][2]int

// Tree joins the closest branches first, by Ward's method, but completes every
// given theme before it joins two of them.
func (s *Space) Tree(themes []int) (tree Tree) {
	type branch struct {
		cluster
		topic, nearest int
		cost           float64 // of joining the nearest
	}
	var branches []*branch
	branchOf := make([]*branch, len(s.topics))
	grow := func(k int) {
		branchOf[k] = &branch{topic: k}
		branchOf[k].add(s.topics[k], 1)
		branches = append(branches, branchOf[k])
	}
	first := make([]*branch, len(s.topics)) // by theme
	for _, k := range s.leaders {
		grow(k)
		if first[themes[k]] == nil {
			first[themes[k]] = branchOf[k]
		}
	}
	for k, leader := range s.follows {
		host := branchOf[leader]
		if themes[leader] != themes[k] {
			host = first[themes[k]]
		}
		if host == nil {
			grow(k)
			first[themes[k]] = branchOf[k]
		} else if leader != k {
			host.add(s.topics[k], 1)
			tree = append(tree, [2]int{host.topic, k})
		}
	}

	within := true
	look := func(b *branch) {
		b.nearest, b.cost = -1, math.Inf(1)
		for _, other := range branches {
			if other != b && (!within || themes[other.topic] == themes[b.topic]) {
				if cost := ward(b.cluster, other.cluster); cost < b.cost {
					b.nearest, b.cost = other.topic, cost
				}
			}
		}
	}
	for _, within = range []bool{true, false} {
		for _, b := range branches {
			look(b)
		}
		for {
			a := branches[highest(len(branches), func(i int) float32 { return float32(-branches[i].cost) })]
			if a.nearest < 0 {
				break
			}
			b := branchOf[a.nearest]
			a.add(b.cluster, 1)
			tree = append(tree, [2]int{a.topic, b.topic})
			branches = slices.DeleteFunc(branches, func(x *branch) bool { return x == b })
			// By Ward's cost, the joined branch is no nearer to a third than both of its parts were.
			for _, x := range branches {
				if x.nearest == a.topic || x.nearest == b.topic {
					look(x)
				}
			}
		}
	}
	return tree
}

// ward is the variance that joining two clusters adds.
func ward(a, b cluster) float64 {
	square := float64(affinity(a, a)) + float64(affinity(b, b)) - float64(2*affinity(a, b))
	return square / (1/float64(a.share) + 1/float64(b.share))
}

// Cut returns a theme for each topic, numbered from 0, so that there are n if
// the topics allow it. The topics that have one claim are a theme of their own.
// Those with one of the later claims, which the caller will apply, count as one too.
func (t Tree) Cut(n int, claims, later []Claim) []int {
	sets, free := forest(identity(len(claims))), make([]bool, len(claims))
	given, themes := map[Claim]bool{}, 0
	for k, claim := range later {
		if free[k] = claim == Free; free[k] || !given[claim] {
			given[claim] = true
			themes++
		}
	}
	for _, step := range t {
		if themes <= n {
			break
		}
		a, b := sets.root(step[0]), sets.root(step[1])
		if free[a] && free[b] {
			themes--
		}
		sets[b], free[a] = a, free[a] || free[b]
	}
	keys, claimKey := make([]int, len(claims)), map[Claim]int{}
	for k, claim := range claims {
		if keys[k] = sets.root(k); claim != Free {
			claimKey[claim] = cmp.Or(claimKey[claim], len(claims)+k)
			keys[k] = claimKey[claim]
		}
	}
	keys, _ = relabel.ByAppearance(keys)
	return keys
}

// Check reports whether the tree joins some number of topics.
func (t Tree) Check(topics int) error {
	malformed, sets := errors.New("the tree of themes is malformed"), forest(identity(topics))
	if len(t) != topics-1 {
		return malformed
	}
	for _, step := range t {
		if min(step[0], step[1]) < 0 || max(step[0], step[1]) >= topics || sets.root(step[0]) == sets.root(step[1]) {
			return malformed
		}
		sets[sets.root(step[1])] = sets.root(step[0])
	}
	return nil
}

// A forest holds disjoint sets: each item's parent, or itself.
type forest []int

func (f forest) root(i int) int {
	for f[i] != i {
		f[i] = f[f[i]]
		i = f[i]
	}
	return i
}
