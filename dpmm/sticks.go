package dpmm

import (
	"cmp"
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/internal/numeric/draw"
)

// sticks holds the algorithms that keep the weights ψ_c = V_c Π_{l<c} (1-V_l),
// where V_c ~ Beta(1, α). A slot is a position c along the stick.
//
// Only the slots and the occupied parameters last from sweep to sweep. The V
// and the other parameters are drawn anew, given those, when they are needed.
type sticks[X, P any] struct {
	*state[X, P]
	limit    int      // the truncation; math.MaxInt for the slice sampler
	switches []func() // the label-switching moves
	pieces   []piece
	levels   []float64 // scratch: the log of each item's slice variable
	order    []int     // scratch: slots by falling weight
}

// piece is one break of the stick. V is kept as two logs, since either V or
// 1-V can underflow.
type piece struct {
	logV, logRest float64
	size          int
	origin        int // the slot that its items had before labels were switched
}

func newSticks[X, P any](s *state[X, P], o Options) *sticks[X, P] {
	s.moves = []Move{{Name: "swap-clusters"}, {Name: "swap-neighbours"}, {Name: "swap-and-reweigh"}}
	t := &sticks[X, P]{state: s, limit: o.Truncation}
	if o.Algorithm != Blocked {
		t.limit, t.levels = math.MaxInt, make([]float64, len(s.data))
	}
	t.switches = []func(){t.swapClusters, t.swapNeighbours, t.swapAndReweigh}
	if o.TwoLabelMoves {
		t.switches, s.moves = t.switches[:2], s.moves[:2]
	}
	return t
}

func (s *sticks[X, P]) sweep() {
	s.count()
	s.alpha.resample(s.rng, s.logSlotsGiven)
	s.breakOccupied()
	s.switchLabels(s.switches...)
	if s.limit == math.MaxInt {
		s.allocateBySlices()
	} else {
		s.allocateAmongAll()
	}
	s.updateParameters()
}

// count sets up the pieces as far as the last occupied one.
func (s *sticks[X, P]) count() {
	s.pieces = s.pieces[:0]
	for c := range slices.Max(s.slots) + 1 {
		s.pieces = append(s.pieces, piece{origin: c})
	}
	for _, c := range s.slots {
		s.pieces[c].size++
	}
	s.parameters = s.parameters[:len(s.pieces)]
}

// logSlotsGiven returns log p(slots | α) with the V integrated out, but for a
// constant: the product over c of B(1 + n_c, α + n_{>c}) / B(1, α).
func (s *sticks[X, P]) logSlotsGiven(alpha float64) (sum float64) {
	later := len(s.data)
	for _, p := range s.pieces[:min(len(s.pieces), s.limit-1)] {
		later -= p.size
		sum += math.Log(alpha) - logRising(alpha+float64(later), 1+p.size)
	}
	return sum
}

// breakOccupied draws V_c ~ Beta(1 + n_c, α + n_{>c}), and gives the gaps
// between the clusters parameters from the base.
func (s *sticks[X, P]) breakOccupied() {
	later := len(s.data)
	for c, p := range s.pieces {
		later -= p.size
		s.breakAt(c, later)
	}
}

func (s *sticks[X, P]) breakAt(c, later int) {
	p := &s.pieces[c]
	if c == s.limit-1 {
		p.logV, p.logRest = 0, math.Inf(-1)
	} else {
		p.logV, p.logRest = draw.LogBeta(s.rng, 1+float64(p.size), s.alpha.Value+float64(later))
	}
	if p.size == 0 {
		s.parameters[c] = s.family.Draw(s.rng)
	}
}

// extend breaks one more piece, from the prior.
func (s *sticks[X, P]) extend() {
	c := len(s.pieces)
	s.pieces, s.parameters = append(s.pieces, piece{origin: c}), append(s.parameters, *new(P))
	s.breakAt(c, 0)
}

// logWeights returns log ψ of each piece, and the log of what is left.
func (s *sticks[X, P]) logWeights() (logs []float64, rest float64) {
	logs = make([]float64, len(s.pieces))
	for c, p := range s.pieces {
		logs[c] = rest + p.logV
		rest += p.logRest
	}
	return logs, rest
}

// allocateBySlices draws uᵢ ~ Uniform(0, ψ of item i). An item can then go only
// to the finitely many pieces heavier than uᵢ, by its likelihood (Walker 2007).
func (s *sticks[X, P]) allocateBySlices() {
	logWeights, rest := s.logWeights()
	for i, c := range s.slots {
		s.levels[i] = logWeights[c] - s.rng.ExpFloat64()
	}
	for lowest := slices.Min(s.levels); rest > lowest; {
		s.extend()
		rest += s.pieces[len(s.pieces)-1].logRest
	}
	logWeights, _ = s.logWeights()
	s.order = s.order[:0]
	for c := range s.pieces {
		s.order = append(s.order, c)
	}
	slices.SortStableFunc(s.order, func(a, b int) int { return cmp.Compare(logWeights[b], logWeights[a]) })
	for i, x := range s.data {
		s.weights = s.weights[:0]
		for _, c := range s.order {
			if logWeights[c] < s.levels[i] {
				break
			}
			s.weights = append(s.weights, s.family.LogLikelihood(x, s.parameters[c]))
		}
		s.slots[i] = s.order[draw.FromLogs(s.rng, s.weights)]
	}
}

// allocateAmongAll draws each item's slot by weight × likelihood.
func (s *sticks[X, P]) allocateAmongAll() {
	for len(s.pieces) < s.limit {
		s.extend()
	}
	logWeights, _ := s.logWeights()
	for i, x := range s.data {
		s.weights = s.weights[:0]
		for c, p := range s.parameters {
			s.weights = append(s.weights, logWeights[c]+s.family.LogLikelihood(x, p))
		}
		s.slots[i] = draw.FromLogs(s.rng, s.weights)
	}
}
