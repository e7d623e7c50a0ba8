package sampling

import (
	"testing"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/testkit/planting"
)

func mustCount(t *testing.T, j Job) *fitted.Counts {
	t.Helper()
	j.Sampler.Seed, j.Sampler.Sweeps = 1, 40
	c, _, err := j.Counts(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func firstFit(t *testing.T, chains int) *fitted.Counts {
	t.Helper()
	read, err := corpus.Build(t.Context(), planting.Each(planting.Documents(60, 0, 0, 1)), corpus.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return mustCount(t, Job{Corpus: read, Chains: chains})
}

func update(t *testing.T, old *fitted.Counts, lastEdited int, docs []corpus.Document) *fitted.Counts {
	t.Helper()
	read, err := NewcomersTo(old).Read(t.Context(), planting.Each(docs), 1)
	if err != nil || read == nil {
		t.Fatal(read, err)
	}
	start, err := Reopen(old, lastEdited)
	if err != nil {
		t.Fatal(err)
	}
	return mustCount(t, Job{Corpus: read, Start: start, Chains: 1})
}

func TestTopicsAreNumberedBySizeAndCompared(t *testing.T) {
	c := firstFit(t, 2)
	if c.Topics() < 2 || c.Size(1) < c.Size(2) || c.Documents() != 60 || len(c.Run.Chains) != 2 || *c.Info[0].Stability < 0.8 {
		t.Errorf("%d topics, with %+v", c.Topics(), c.Info)
	}
}

func TestASmallUpdateIsReopenedUnlessItWasEdited(t *testing.T) {
	old := firstFit(t, 1)
	small := update(t, old, 0, planting.Documents(8, 2))
	if small.Open == nil || small.Inherited != old.Topics() || !small.Info[old.Topics()].New || old.Documents() != 60 {
		t.Fatalf("the update has %+v, and is open: %v", small.Info, small.Open)
	}
	for lastEdited, inherited := range map[int]int{old.Topics(): old.Topics(), small.Topics(): small.Topics()} {
		next := update(t, small, lastEdited, planting.Documents(3, 3))
		if next.Inherited != inherited || next.Documents() != 71 || next.Seating.Bags() != 71 || next.Run.Updates != 2 {
			t.Errorf("with topic %d edited, %d topics were inherited, of %d documents", lastEdited, next.Inherited, next.Documents())
		}
	}
}

func TestKnownDocumentsAreNoNewcomers(t *testing.T) {
	docs := planting.Each(planting.Documents(60, 0, 0, 1))
	if read, err := NewcomersTo(firstFit(t, 1)).Read(t.Context(), docs, 1); read != nil || err != nil {
		t.Errorf("got %v, %v", read, err)
	}
}
