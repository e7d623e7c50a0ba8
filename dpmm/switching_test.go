package dpmm_test

import (
	"testing"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/internal/testkit/exact"
)

func TestSliceSamplerIsExactWithTwoLabelMoves(t *testing.T) {
	s := must(dpmm.New(seeded(1), nine, exact.NinePoints, dpmm.Options{Algorithm: dpmm.Slice, Alpha: learned, TwoLabelMoves: true}))
	if err := compare(exact.NineLearned, s, s.Sweep, 40_000); err != nil || len(s.Moves()) != 2 {
		t.Errorf("moves %v: %v", s.Moves(), err)
	}
}
