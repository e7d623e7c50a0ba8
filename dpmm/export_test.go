package dpmm

import (
	"math"
	"math/rand/v2"
)

// SweepBySplitMergeAlone leaves out the Gibbs scan, which could hide an error in the moves.
func (s *Sampler[X, P]) SweepBySplitMergeAlone() {
	s.collapsed.splitter.propose()
	s.collapsed.updateAlpha()
	s.aside = s.rng.Uint64()
}

// SwitchLabelsAlone draws V given the slots of some items, which is an exact
// draw if the slots are, and then makes one of the label-switching moves a few
// times. Each item's parameter is its first slot. It returns the new slots and
// parameters of the items, and the first weight.
func SwitchLabelsAlone(rng *rand.Rand, family Family[int, int], slots []int, alpha float64, o Options, move int) (parameters []int, first float64, moved Move) {
	st := &state[int, int]{rng: rng, family: family, data: make([]int, len(slots)), alpha: Concentration{Value: alpha}, slots: slots}
	for _, slot := range slots {
		for len(st.parameters) <= slot {
			st.parameters = append(st.parameters, len(st.parameters))
		}
	}
	s := newSticks(st, o)
	s.count()
	s.breakOccupied()
	s.switchLabels(s.switches[move])
	for _, slot := range slots {
		parameters = append(parameters, s.parameters[slot])
	}
	return parameters, math.Exp(s.pieces[0].logV), s.moves[move]
}
