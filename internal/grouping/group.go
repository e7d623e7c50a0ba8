package grouping

import (
	"slices"

	"github.com/hdptopics/hdptopics/internal/numeric/vec"
	"github.com/hdptopics/hdptopics/internal/sys/parallel"
)

// A finding is the default themes of a space, with what is needed to rate them.
type finding struct {
	*graph
	themes     []int // by topic, numbered from 0
	resolution float32
	opinions   []opinion // one for each chain that was pooled
}

// An opinion has, for each unit and each theme that one chain found on its own,
// the sampled documents that are in both.
type opinion [][]float32

// group finds the default themes. Topics that have one claim stay together, and
// apart from those with another. Free ones may join them, unless the claim is closed.
//
// Chains has, for each chain that was pooled, its main topic for every bag. Each
// groups its own topics, and the themes are then those that they agree on.
func (t Tuning) group(s *Space, claims []Claim, closed func(Claim) bool, chains [][]int32) finding {
	f := finding{graph: t.graph(s, claims, closed), opinions: make([]opinion, len(chains))}
	parallel.For(len(chains), parallel.Workers(0), func(i int) { f.opinions[i] = f.ask(s.reseated(chains[i]), claims, closed) })
	groups, resolution := f.best()
	if len(chains) > 0 {
		groups = f.at(f.agreed(f.opinions), t.Agreement)
	}
	f.themes, f.resolution = f.byTopic(groups), resolution
	return f
}

// ask groups the topics of another chain. Each has the claim of the topic that
// holds most of its documents here.
func (g *graph) ask(other *Space, claims []Claim, closed func(Claim) bool) opinion {
	s, shared := g.space, table(len(other.topics), len(g.unitOf))
	for d, mixture := range s.mixtures {
		shared[other.mixtures[d][0].topic][mixture[0].topic]++
	}
	theirClaims := make([]Claim, len(other.topics))
	for k, row := range shared {
		theirClaims[k] = claims[slices.Index(row, slices.Max(row))]
	}
	theirs := g.graph(other, theirClaims, closed)
	groups, _ := theirs.best()
	o := table(len(g.units), slices.Max(groups)+1)
	for d, mixture := range s.mixtures {
		for _, p := range mixture {
			o[g.unitOf[p.topic]][groups[theirs.unitOf[other.mixtures[d][0].topic]]] += p.share
		}
	}
	return o
}

// agreed ties two units by how alike the chains spread their documents over themes.
func (g *graph) agreed(opinions []opinion) network {
	n, spreads := network{g.units, table(len(g.units), len(g.units))}, make([][]float32, len(g.units))
	for a := range g.units {
		for _, o := range opinions {
			spreads[a] = append(spreads[a], o[a]...)
		}
		spreads[a] = append(spreads[a], make([]float32, vec.Pad(len(spreads[a]))-len(spreads[a]))...)
		normalise(spreads[a])
		for b := range a {
			tie := dot(spreads[a], spreads[b]) * g.units[a].weight * g.units[b].weight
			n.ties[a][b], n.ties[b][a] = tie, tie
		}
	}
	return n
}
