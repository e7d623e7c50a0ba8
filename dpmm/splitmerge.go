package dpmm

import (
	"math"
	"math/rand/v2"

	"github.com/hdptopics/hdptopics/internal/numeric/logmath"
)

// splitter makes the split-merge moves of Jain and Neal (2004). It takes two
// items at random, the anchors. If they share a cluster it proposes to part
// them, and if not, to merge their clusters.
//
// A split is proposed by a Gibbs scan restricted to two sides, from a launch
// state that must not depend on how the items are now divided. The launch
// deals the items in random order by their predictive densities (Dahl 2003),
// which finds a good split in fewer scans than dealing them by coin.
type splitter[X, P any] struct {
	*collapsed[X, P]
	items  []int // in the anchors' clusters, but for the anchors
	side   []int // of each of items
	sizes  [2]int
	sides  [2]Posterior[X, P]
	merged Posterior[X, P]
}

// launchScans is the number of restricted scans that refine the launch state.
const launchScans = 1

func newSplitter[X, P any](c *collapsed[X, P]) *splitter[X, P] {
	c.moves = []Move{{Name: "split"}, {Name: "merge"}}
	fresh := c.conjugate.NewPosterior
	return &splitter[X, P]{collapsed: c, sides: [2]Posterior[X, P]{fresh(), fresh()}, merged: fresh()}
}

func (s *splitter[X, P]) propose() {
	if len(s.data) < 2 {
		return
	}
	i := s.rng.IntN(len(s.data))
	j := s.other(i)
	s.items = s.items[:0]
	for k, slot := range s.slots {
		if k != i && k != j && (slot == s.slots[i] || slot == s.slots[j]) {
			s.items = append(s.items, k)
		}
	}
	if s.slots[i] == s.slots[j] {
		s.split(i, j)
	} else {
		s.merge(i, j)
	}
}

func (s *splitter[X, P]) split(i, j int) {
	s.launch(i, j)
	logProposal := s.scan(s.drawSide)
	old := s.slots[i]
	if !s.moves[0].decide(s.rng, s.logSplitOdds(s.sides, s.sizes, s.posteriors[old])-logProposal) {
		return
	}
	opened := s.open()
	s.move(j, opened)
	for at, k := range s.items {
		if s.side[at] == 1 {
			s.move(k, opened)
		}
	}
	s.posteriors[old], s.sides[0] = s.sides[0], s.posteriors[old]
	s.posteriors[opened], s.sides[1] = s.sides[1], s.posteriors[opened]
}

func (s *splitter[X, P]) merge(i, j int) {
	a, b := s.slots[i], s.slots[j]
	s.merged.Reset()
	s.merged.Add(s.data[i])
	s.merged.Add(s.data[j])
	for _, k := range s.items {
		s.merged.Add(s.data[k])
	}
	parts := [2]Posterior[X, P]{s.posteriors[a], s.posteriors[b]}
	logRatio := -s.logSplitOdds(parts, [2]int{s.partition.Size(a), s.partition.Size(b)}, s.merged)

	// The chance of proposing the present split can only lower the ratio, so
	// most merges are refused without the scans that compute it.
	s.moves[1].Proposed++
	threshold := -s.rng.ExpFloat64()
	if !(logRatio > threshold) {
		return
	}
	s.launch(i, j)
	logRatio += s.scan(func(k int, _ float64) int {
		if s.slots[k] == a {
			return 0
		}
		return 1
	})
	if !(logRatio > threshold) {
		return
	}
	s.moves[1].Accepted++
	s.move(j, a)
	for _, k := range s.items {
		if s.slots[k] == b {
			s.move(k, a)
		}
	}
	s.posteriors[a], s.merged = s.merged, s.posteriors[a]
}

// logSplitOdds returns the log posterior ratio of two parts to their union:
// α Γ(n₀) Γ(n₁) / Γ(n₀+n₁) times the ratio of the marginal likelihoods.
func (s *splitter[X, P]) logSplitOdds(parts [2]Posterior[X, P], sizes [2]int, whole Posterior[X, P]) float64 {
	return math.Log(s.alpha.Value) + logmath.Beta(float64(sizes[0]), float64(sizes[1])) +
		parts[0].LogMarginal() + parts[1].LogMarginal() - whole.LogMarginal()
}

func (s *splitter[X, P]) launch(i, j int) {
	for side, anchor := range [2]int{i, j} {
		s.sides[side].Reset()
		s.sides[side].Add(s.data[anchor])
		s.sizes[side] = 1
	}
	s.rng.Shuffle(len(s.items), func(a, b int) { s.items[a], s.items[b] = s.items[b], s.items[a] })
	s.side = s.side[:0]
	for _, k := range s.items {
		x := s.data[k]
		side := drawSide(s.rng, s.logOdds([2]float64{s.sides[0].LogPredictive(x), s.sides[1].LogPredictive(x)}))
		s.sides[side].Add(x)
		s.sizes[side]++
		s.side = append(s.side, side)
	}
	for range launchScans {
		s.scan(s.drawSide)
	}
}

// scan puts each item in turn on the side that choose says, given the log odds
// of side 1. It returns the log probability that a restricted Gibbs scan would
// have done the same.
func (s *splitter[X, P]) scan(choose func(item int, logOdds float64) int) (logProbability float64) {
	totals := logmath.One()
	for at, k := range s.items {
		x, old := s.data[k], s.side[at]
		var logDensities [2]float64
		logDensities[old], logDensities[1-old] = logPredictiveHeld(s.sides[old], x), s.sides[1-old].LogPredictive(x)
		s.sizes[old]--
		logOdds := s.logOdds(logDensities)
		side := choose(k, logOdds)
		s.sizes[side]++
		if s.side[at] = side; side != old {
			s.sides[old].Remove(x)
			s.sides[side].Add(x)
		}
		against := float64(1-2*side) * logOdds
		logProbability, totals = logProbability-max(against, 0), totals.Times(1+logmath.Decay(-math.Abs(against)))
	}
	return logProbability - totals.Log()
}

func (s *splitter[X, P]) logOdds(logDensities [2]float64) float64 {
	return s.logs[s.sizes[1]] + logDensities[1] - s.logs[s.sizes[0]] - logDensities[0]
}

func (s *splitter[X, P]) drawSide(_ int, logOdds float64) int { return drawSide(s.rng, logOdds) }

// drawSide returns 1 with the given log odds, and else 0.
func drawSide(rng *rand.Rand, logOdds float64) int {
	if likelier := rng.Float64()*(1+logmath.Decay(-math.Abs(logOdds))) < 1; likelier == (logOdds > 0) {
		return 1
	}
	return 0
}

func (s *splitter[X, P]) move(k, slot int) {
	s.partition.Remove(s.slots[k])
	s.seat(k, slot)
}
