package main

import (
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/internal/testkit/testenv"
)

func TestWine(t *testing.T) {
	if testing.Short() {
		t.Skip("thirty fits")
	}
	wine := must(source.ReadTable(t.Context(), testenv.Shared(t, "data/numeric/wine.csv"), source.Options{}))
	const sweeps = 150 // far fewer than by default, to be quick
	c := compareOnSplits(wine, sweeps)
	for _, plain := range c.plain {
		if ours := stat.Mean(c.ours, nil); ours < 0.93 || ours <= stat.Mean(plain, nil) {
			t.Errorf("4 columns: accuracy %s, and a plain logit's %s", estimate(c.ours), estimate(plain))
		}
	}
	if s := crossValidate(wine, sweeps, 1); s.Accuracy < 0.97 {
		t.Errorf("13 columns: %s", describe(s))
	}
}
