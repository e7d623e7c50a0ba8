package dpmm

import (
	"math"

	"github.com/hdptopics/hdptopics/internal/numeric/draw"
)

// The stick-breaking prior cares about the order of the clusters, which moving
// one item at a time hardly changes, and α is learned from that order. These
// are the three label-switching moves of Hastie, Liverani and Richardson (2014,
// section 3.2). None changes the partition or the likelihood.

// switchRounds is how often a sweep tries each move. They cost nothing by item.
const switchRounds = 5

func (s *sticks[X, P]) switchLabels(moves ...func()) {
	for range switchRounds {
		for _, move := range moves {
			move()
		}
	}
	now := make([]int, len(s.pieces))
	for c, p := range s.pieces {
		now[p.origin] = c
	}
	for i, c := range s.slots {
		s.slots[i] = now[c]
	}
}

// swapClusters lets two clusters trade places while the weights stay. The
// ratio is (ψ_a/ψ_b)^(n_b - n_a).
func (s *sticks[X, P]) swapClusters() {
	var occupied []int
	for c, p := range s.pieces {
		if p.size > 0 {
			occupied = append(occupied, c)
		}
	}
	k := len(occupied)
	if k < 2 {
		return
	}
	first := s.rng.IntN(k)
	a, b := occupied[first], occupied[(first+1+s.rng.IntN(k-1))%k]
	logWeights, _ := s.logWeights()
	if s.moves[0].decide(s.rng, float64(s.pieces[b].size-s.pieces[a].size)*(logWeights[a]-logWeights[b])) {
		s.swapContents(a, b)
	}
}

// swapNeighbours lets c and c+1 trade places, each with its V. The ratio is
// (1-V_{c+1})^n_c / (1-V_c)^n_{c+1}.
func (s *sticks[X, P]) swapNeighbours() {
	c, logChoice, ok := s.pickNeighbours()
	if !ok {
		return
	}
	p, q := &s.pieces[c], &s.pieces[c+1]
	if s.moves[1].decide(s.rng, logChoice+float64(p.size)*q.logRest-float64(q.size)*p.logRest) {
		*p, *q = *q, *p
		s.parameters[c], s.parameters[c+1] = s.parameters[c+1], s.parameters[c]
	}
}

// swapAndReweigh lets c and c+1 trade places, and divides their joint weight
// as the new order leads one to expect. With the weights a and b of c and c+1
// as shares of the stick that is left at c, and z = (a+b)/(b R₁ + a R₂),
//
//	a' = b R₁ z,   b' = a R₂ z.
//
// The map is its own inverse and keeps (1-V_c)(1-V_{c+1}), hence the prior. The
// ratio is that of the paper, (R₁z)^n_{c+1} (R₂z)^n_c, times the Jacobian that
// it leaves out, R₁ R₂ z² (1-V_c)/(1-V'_c).
func (s *sticks[X, P]) swapAndReweigh() {
	c, logChoice, ok := s.pickNeighbours()
	if !ok {
		return
	}
	p, q := &s.pieces[c], &s.pieces[c+1]
	later := s.alpha.Value
	for _, piece := range s.pieces[c+2:] {
		later += float64(piece.size)
	}
	// From here on every quantity is a log.
	r1, r2 := math.Log1p(1/(later+float64(q.size))), -math.Log1p(1/(later+float64(p.size)))
	a, b, beyond := p.logV, p.logRest+q.logV, p.logRest+q.logRest
	z := draw.LogAdd(a, b) - draw.LogAdd(b+r1, a+r2)
	newA, newB := b+r1+z, a+r2+z
	newRest := draw.LogAdd(newB, beyond)
	jacobian := r1 + r2 + 2*z + p.logRest - newRest
	if s.moves[2].decide(s.rng, logChoice+float64(q.size)*(r1+z)+float64(p.size)*(r2+z)+jacobian) {
		p.logV, p.logRest, q.logV, q.logRest = newA, newRest, newB-newRest, beyond-newRest
		s.swapContents(c, c+1)
	}
}

// pickNeighbours picks c uniformly up to the last occupied slot, and returns
// the log ratio of the chances of picking c after and before a swap with c+1.
//
// The paper stops one short of the last slot. Then a swap can shorten the
// occupied stick but never lengthen it, which is not reversible.
func (s *sticks[X, P]) pickNeighbours() (c int, logChoice float64, ok bool) {
	before := len(s.pieces)
	for s.pieces[before-1].size == 0 {
		before--
	}
	c = s.rng.IntN(before)
	if c+2 >= s.limit { // the last V of a truncated stick is 1, and stays
		return 0, 0, false
	}
	if c+1 == len(s.pieces) {
		s.extend()
	}
	after := before
	switch {
	case c == before-1:
		after++
	case c == before-2 && s.pieces[c].size == 0:
		after--
	}
	return c, math.Log(float64(before) / float64(after)), true
}

// swapContents swaps the items and the parameters of two slots.
func (s *sticks[X, P]) swapContents(a, b int) {
	p, q := &s.pieces[a], &s.pieces[b]
	p.size, q.size, p.origin, q.origin = q.size, p.size, q.origin, p.origin
	s.parameters[a], s.parameters[b] = s.parameters[b], s.parameters[a]
}
