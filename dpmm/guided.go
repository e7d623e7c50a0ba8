package dpmm

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hdptopics/hdptopics/internal/numeric/draw"
	"github.com/hdptopics/hdptopics/internal/numeric/logmath"
)

// Guided is a family without conjugacy that can guess at a cluster's posterior,
// which is enough to split and merge clusters. The chain is exact however poor
// the guesses are; better ones are accepted more often.
//
// If its likelihood is dear, it may also have a method LogCeiling(X, P) float64:
// a cheap upper bound of LogLikelihood, which is then asked for only where it matters.
type Guided[X, P any] interface {
	Family[X, P]
	// NewGuide returns a guide that holds no items.
	NewGuide() Guide[X, P]
}

// Guide is an approximate posterior q of a cluster's parameter. It must depend
// on nothing but the family and the items that it holds.
type Guide[X, P any] interface {
	// Add takes in an item.
	Add(x X)
	// LogPredictive returns roughly the log density of one more item.
	LogPredictive(x X) float64
	// Draw returns a new parameter from q.
	Draw(rng *rand.Rand) P
	// LogWeight returns exactly log(G₀(p) Π F(x | p) / q(p)), over the items held.
	LogWeight(p P) float64
}

// guided is Gibbs sampling with split-merge moves. A split deals the items one
// by one between two anchors (Dahl 2003), and draws both sides' parameters from
// their guides; a merge draws one. The guides' weights then stand where a
// conjugate family has its marginal likelihoods.
type guided[X, P any] struct {
	*neal[X, P]
	guides  Guided[X, P]
	ceiling func(X, P) float64 // nil if the family has none

	choices []choice[P] // scratch
}

func newGuided[X, P any](s *state[X, P], family Guided[X, P], o Options) *guided[X, P] {
	s.moves = []Move{{Name: "split"}, {Name: "merge"}}
	g := &guided[X, P]{neal: newNeal(s, o), guides: family}
	if bounded, ok := family.(interface{ LogCeiling(X, P) float64 }); ok {
		g.ceiling = bounded.LogCeiling
	}
	return g
}

func (g *guided[X, P]) sweep() {
	for range cmp.Or(g.options.Repeats, 2) {
		if len(g.data) > 1 {
			g.propose()
		}
	}
	g.offers = g.offers[:0]
	for range g.options.Auxiliary {
		g.offers = append(g.offers, g.family.Draw(g.rng))
	}
	g.visit(g.reuse)
	g.updateParameters()
	g.updateAlpha()
}

// reuse is algorithm 8 with offers that last from item to item (Favaro and Teh
// 2013), which saves nearly all its draws from the base. A cluster that closes
// takes the place of an offer, and an offer that is taken is drawn anew.
func (g *guided[X, P]) reuse(i int) {
	if g.partition.Remove(g.slots[i]) {
		g.offers[g.rng.IntN(len(g.offers))] = g.parameters[g.slots[i]]
	}
	active, logOffer := g.partition.Active(), math.Log(g.alpha.Value/float64(len(g.offers)))
	g.choices = g.choices[:0]
	for _, slot := range active {
		g.choices = append(g.choices, choice[P]{parameter: g.parameters[slot], logPrior: g.logSize(slot)})
	}
	for _, p := range g.offers {
		g.choices = append(g.choices, choice[P]{parameter: p, logPrior: logOffer})
	}
	if k := g.pick(g.data[i]); k < len(active) {
		g.seat(i, active[k])
	} else {
		g.seat(i, g.open(g.offers[k-len(active)]))
		g.offers[k-len(active)] = g.family.Draw(g.rng)
	}
}

// choice is a cluster or an offer, as one item sees it.
type choice[P any] struct {
	parameter               P
	logPrior, logLikelihood float64
	exact                   bool // or else logLikelihood is its ceiling
}

// pick draws one of the choices by prior × likelihood. With ceilings it is
// rejection sampling, whose envelope is made exact wherever it has been tried.
func (g *guided[X, P]) pick(x X) int {
	for k := range g.choices {
		if c := &g.choices[k]; g.ceiling != nil {
			c.logLikelihood = g.ceiling(x, c.parameter)
		} else {
			c.logLikelihood, c.exact = g.family.LogLikelihood(x, c.parameter), true
		}
	}
	for {
		g.weights = g.weights[:0]
		for _, c := range g.choices {
			g.weights = append(g.weights, c.logPrior+c.logLikelihood)
		}
		k := draw.FromLogs(g.rng, g.weights)
		c := &g.choices[k]
		if c.exact {
			return k
		}
		ceiling := c.logLikelihood
		if c.logLikelihood, c.exact = g.family.LogLikelihood(x, c.parameter), true; draw.Accept(g.rng, c.logLikelihood-ceiling) {
			return k
		}
	}
}

func (g *guided[X, P]) propose() {
	i := g.rng.IntN(len(g.data))
	j := g.other(i)
	members := []int{i, j} // the anchors, then the rest of their clusters in random order
	for k, slot := range g.slots {
		if k != i && k != j && (slot == g.slots[i] || slot == g.slots[j]) {
			members = append(members, k)
		}
	}
	rest := members[2:]
	g.rng.Shuffle(len(rest), func(a, b int) { rest[a], rest[b] = rest[b], rest[a] })
	whole := g.guides.NewGuide()
	for _, k := range members {
		whole.Add(g.data[k])
	}
	if g.slots[i] == g.slots[j] {
		g.split(members, whole)
	} else {
		g.merge(members, whole)
	}
}

func (g *guided[X, P]) split(members []int, whole Guide[X, P]) {
	old := g.slots[members[0]]
	sides, parts, logOdds := g.deal(members, func(_ int, logOdds float64) int { return drawSide(g.rng, logOdds) })
	p, q := sides[0].Draw(g.rng), sides[1].Draw(g.rng)
	if g.moves[0].decide(g.rng, logOdds+sides[0].LogWeight(p)+sides[1].LogWeight(q)-whole.LogWeight(g.parameters[old])) {
		g.parameters[old] = p
		g.moveAll(parts[1], g.open(q))
	}
}

func (g *guided[X, P]) merge(members []int, whole Guide[X, P]) {
	slots := []int{g.slots[members[0]], g.slots[members[1]]}
	sides, parts, logOdds := g.deal(members, func(k int, _ float64) int { return slices.Index(slots, g.slots[k]) })
	p := whole.Draw(g.rng)
	if g.moves[1].decide(g.rng, whole.LogWeight(p)-logOdds-sides[0].LogWeight(g.parameters[slots[0]])-sides[1].LogWeight(g.parameters[slots[1]])) {
		g.parameters[slots[0]] = p
		g.moveAll(parts[1], slots[0])
	}
}

// deal puts the anchors on their sides, and each other member where choose
// says, given the log odds of side 1. It also returns the log of the prior odds
// of this split, α Γ(n₀) Γ(n₁) / Γ(n₀+n₁), over the chance of dealing it.
func (g *guided[X, P]) deal(members []int, choose func(item int, logOdds float64) int) (sides [2]Guide[X, P], parts [2][]int, logOdds float64) {
	sides = [2]Guide[X, P]{g.guides.NewGuide(), g.guides.NewGuide()}
	for at, k := range members {
		x, side := g.data[k], at
		if at >= 2 {
			lean := math.Log(float64(len(parts[1]))/float64(len(parts[0]))) + sides[1].LogPredictive(x) - sides[0].LogPredictive(x)
			side = choose(k, lean)
			logOdds += draw.LogAdd(0, float64(1-2*side)*lean)
		}
		sides[side].Add(x)
		parts[side] = append(parts[side], k)
	}
	return sides, parts, logOdds + math.Log(g.alpha.Value) + logmath.Beta(float64(len(parts[0])), float64(len(parts[1])))
}

func (g *guided[X, P]) moveAll(items []int, slot int) {
	for _, k := range items {
		g.partition.Remove(g.slots[k])
		g.seat(k, slot)
	}
}
