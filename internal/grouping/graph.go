package grouping

import (
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/internal/numeric/relabel"
	"github.com/hdptopics/hdptopics/internal/numeric/tensor"
	"github.com/hdptopics/hdptopics/internal/numeric/vec"
	"github.com/hdptopics/hdptopics/internal/sys/parallel"
)

// A graph ties the topics of one seating by the neighbours that their documents
// share, which tells fine subjects apart, and by their directions, which holds
// broad ones together.
type graph struct {
	Tuning
	network
	space  *Space
	unitOf []int       // by topic
	links  [][]float32 // by unit: the chance of a step from a document of one, through a landmark, to one of the other
}

// graph makes a unit of each claim and of each free leader, with its followers.
func (t Tuning) graph(s *Space, claims []Claim, closed func(Claim) bool) *graph {
	g := &graph{Tuning: t, space: s, unitOf: make([]int, len(s.topics))}
	claimed := map[Claim]int{}
	for k, claim := range claims {
		u, found := claimed[claim]
		if claim == Free && s.follows[k] == k || claim != Free && !found {
			u, g.units = len(g.units), append(g.units, unit{claim: claim, closed: claim != Free && closed(claim)})
			claimed[claim] = u
		}
		g.unitOf[k] = u
	}
	directions := make([]cluster, len(g.units))
	for k, claim := range claims {
		if claim == Free {
			g.unitOf[k] = g.unitOf[s.follows[k]]
		}
		directions[g.unitOf[k]].add(s.topics[k], 1)
	}
	g.links, g.ties = s.links(g.unitOf, len(g.units)), table(len(g.units), len(g.units))
	for a := range g.units {
		const unlinked = 0.01 // lets a topic that the sample lacks follow its direction
		g.units[a].weight = total(g.links[a]) + float32(unlinked*directions[a].share)
		for b := range a {
			tie := g.links[a][b] + float32(t.Cosine*affinity(directions[a], directions[b])*g.units[a].weight*g.units[b].weight)
			g.ties[a][b], g.ties[b][a] = tie, tie
		}
	}
	return g
}

// at returns a group for each unit, at one resolution. Few topics are not grouped.
func (g *graph) at(n network, resolution float32) []int {
	if len(g.unitOf) <= Few {
		return identity(len(g.units))
	}
	return g.divided(g.folded(n.communities(resolution), minShare))
}

// divided splits each free group that is over MaxShare, or that has many topics and
// a blurred edge, since such a group gathers whatever has no sharp subject.
func (g *graph) divided(groups []int) []int {
	for again := true; again; {
		again = false
		sharpness := g.sharpness(groups)
		_, sizes := relabel.ByAppearance(groups)
		for i, whole := range g.gathered(groups).units {
			room := slices.Max(groups)+1 < most
			if whole.claim == Free && (whole.weight > g.MaxShare || room && sizes[i] > manyTopics && sharpness[i] < blurred) {
				again = g.split(groups, i, whole.weight) || again
			}
		}
		groups, _ = relabel.ByAppearance(groups)
	}
	return g.folded(groups, minShare)
}

// split gives new numbers to the parts of one group, at the lowest resolution that
// removes a third of it, and reports whether any does. No part has under a tenth,
// since smaller ones seldom come back under another seed.
func (g *graph) split(groups []int, group int, weight float32) bool {
	var members []int
	for u := range groups {
		if groups[u] == group {
			members = append(members, u)
		}
	}
	inside := network{make([]unit, len(members)), table(len(members), len(members))}
	for i, a := range members {
		inside.units[i] = g.units[a]
		for j, b := range members {
			inside.ties[i][j] = g.ties[a][b]
		}
	}
	for _, r := range resolutions {
		parts := inside.folded(inside.communities(r), weight/10)
		if slices.Max(parts) > 0 && !slices.ContainsFunc(inside.gathered(parts).units, func(p unit) bool { return 3*p.weight > 2*weight }) {
			first := slices.Max(groups) + 1
			for i, u := range members {
				groups[u] = first + parts[i]
			}
			return true
		}
	}
	return false
}

// best returns the groups that set the documents apart best, and their resolution.
// Any that are too few come last. Topics that are sharp always set the documents
// apart better than groups of them do, so groups that are beyond doubt come first.
func (g *graph) best() (best []int, resolution float32) {
	trials, scores := make([][]int, len(resolutions)), make([]float32, len(resolutions))
	parallel.For(len(resolutions), 0, func(i int) {
		trials[i] = g.at(g.network, resolutions[i])
		within, _ := g.retention(trials[i])
		if scores[i] = g.silhouette(trials[i]) + float32(g.Retention*total(within)); g.beyondDoubt(trials[i]) {
			scores[i] += 2 // the range of the silhouette
		}
	})
	var bestCount int
	var bestScore float32
	for i, groups := range trials {
		count, score := min(slices.Max(groups)+1, Fewest), scores[i]
		if count > bestCount || count == bestCount && score > bestScore {
			best, resolution, bestCount, bestScore = groups, resolutions[i], count, score
		}
	}
	return best, resolution
}

// beyondDoubt reports whether nearly every unit has company in its group, and is
// tied to that many times as strongly as to any other group.
func (g *graph) beyondDoubt(groups []int) bool {
	const nearlyAll, manyTimes = 0.95, 10
	var sure, all float32
	for a, u := range g.units {
		ties, weights := make([]float32, slices.Max(groups)+1), make([]float32, slices.Max(groups)+1)
		for b, other := range g.units {
			if b != a {
				ties[groups[b]], weights[groups[b]] = ties[groups[b]]+g.ties[a][b], weights[groups[b]]+other.weight
			}
		}
		own := groups[a]
		certain := weights[own] > u.weight/2
		for group := range ties {
			certain = certain && (group == own || manyTimes*ties[group]/weights[group] < ties[own]/weights[own])
		}
		if all += u.weight; certain || u.claim != Free {
			sure += u.weight
		}
	}
	return sure > nearlyAll*all
}

// retention returns, by group, the links that stay within it, and all its links.
func (g *graph) retention(groups []int) (within, all []float32) {
	for i, links := range (network{g.units, g.links}).gathered(groups).ties {
		within, all = append(within, links[i]), append(all, total(links))
	}
	return within, all
}

// silhouette is that of Rousseeuw (1987) by cosine distance, with each judge in
// the group of its main topic.
func (g *graph) silhouette(groups []int) (mean float32) {
	s, count, width := g.space, slices.Max(groups)+1, len(g.space.vectors[0])
	groupOf := func(d int) int { return groups[g.unitOf[s.mixtures[d][0].topic]] }
	sums, sizes := make([]float32, count*width), make([]float32, count)
	for _, d := range s.judges {
		vec.Add(sums[groupOf(d)*width:][:width], s.vectors[d])
		sizes[groupOf(d)]++
	}
	centres := tensor.NewMatrix(sums, make([]float32, count))
	products := make([]float32, tensor.Room(len(s.judges))*centres.Outputs())
	centres.Apply(products, &s.judged)
	for i, d := range s.judges {
		products, own, other := products[i*centres.Outputs():], groupOf(d), float32(-math.MaxFloat32)
		for group, size := range sizes {
			if group != own && size > 0 {
				other = max(other, products[group]/size)
			}
		}
		if sizes[own] > 1 && other > -math.MaxFloat32 {
			near := (products[own] - 1) / (sizes[own] - 1)
			mean += (near - other) / max(1-min(near, other), 0.01) / float32(len(s.judges))
		}
	}
	return mean
}

// byTopic turns the groups of units into those of topics.
func (g *graph) byTopic(groups []int) []int {
	themes := make([]int, len(g.unitOf))
	for k, u := range g.unitOf {
		themes[k] = groups[u]
	}
	return themes
}
