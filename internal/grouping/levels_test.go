package grouping_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/grouping"
	"github.com/hdptopics/hdptopics/internal/sampling"
	"github.com/hdptopics/hdptopics/internal/testkit/planting"
)

// Six subjects have four stories each, so sharp that no document has a neighbour in another story.
func TestSharpTopicsAreStillGrouped(t *testing.T) {
	rng, docs := rand.New(rand.NewPCG(1, 7)), make([]corpus.Document, 600)
	for i := range docs {
		for range 10 {
			word := fmt.Sprintf("story%dword%d", i%24, rng.IntN(6))
			if rng.IntN(5) < 2 {
				word = fmt.Sprintf("subject%dword%d", i%6, rng.IntN(4))
			}
			docs[i].Terms = append(docs[i].Terms, word)
		}
	}
	for _, chains := range []int{1, 4} {
		read, err := corpus.Build(t.Context(), planting.Each(docs), corpus.Options{})
		if err != nil {
			t.Fatal(err)
		}
		c, _, err := sampling.Job{Corpus: read, Chains: chains, Sampler: crf.Options{Sweeps: 60}}.Counts(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		g := grouping.New(c, c, nil)
		if len(g.Themes) != 6 || g.Themes[0].Documents != 100 || g.Themes[0].Stability < 0.9 {
			t.Errorf("%d chains gave %+v", chains, g.Themes)
		}
		if same := g.Cut(6, make([]bool, 6), make([]int, c.Topics())); same.Themes[0].Stability != g.Themes[0].Stability {
			t.Errorf("the same cut has stability %v", same.Themes[0].Stability)
		}
	}
}
