package fitted_test

import (
	"slices"
	"testing"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/sampling"
	"github.com/hdptopics/hdptopics/internal/testkit/planting"
)

func TestMergingMovesEveryTokenAndChangesNothingBefore(t *testing.T) {
	read, err := corpus.Build(t.Context(), planting.Each(planting.Documents(90, 0, 1, 2)), corpus.Options{})
	if err != nil {
		t.Fatal(err)
	}
	c, _, err := sampling.Job{Corpus: read, Sampler: crf.Options{Seed: 1, Sweeps: 30}}.Counts(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	parts, before := [][]int{{1, 3}, {2}}, slices.Clone(c.Info)
	for id := 4; id <= c.Topics(); id++ {
		parts = append(parts, []int{id})
	}
	merged := c.Merged(parts)
	if merged.Size(1) != c.Size(1)+c.Size(3) || !slices.Equal(merged.Words[0], c.Together(parts[0])) || !slices.Equal(c.Info, before) {
		t.Errorf("topics of %d and %d tokens became one of %d", c.Size(1), c.Size(3), merged.Size(1))
	}
	mains := make([]int, merged.Topics())
	for bag := range merged.Seating.Bags() {
		mains[merged.Seating.Main(bag)-1]++
	}
	for i, info := range merged.Info {
		if info.Documents != mains[i] {
			t.Errorf("topic %d counts %d documents, and has %d", i+1, info.Documents, mains[i])
		}
	}
}
