package score

import (
	"math/rand/v2"
	"testing"

	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/numeric/sorted"
)

func TestRareAndCommonWordsShareTheSameBags(t *testing.T) {
	rng, c := rand.New(rand.NewPCG(1, 2)), &fitted.Counts{Frequency: make([]int, 4)}
	for range 2000 {
		var words []int32
		for word, rate := range []float64{0.02, 0.025, 0.2, 0.9} {
			if rng.Float64() < rate {
				words = append(words, int32(word), int32(word))
			}
		}
		c.Seating.Add(1, words, make([]int32, len(words)))
	}
	sets := users(c, [][]int32{{0, 1, 2, 3}})
	for i, a := range sets {
		for j, b := range sets {
			if got, want := a.shared(b), sorted.Shared(a.bags, b.bags); got != want || (a.bits != nil) != (i > 1) {
				t.Errorf("words %d and %d share %d bags, not %d", i, j, want, got)
			}
		}
	}
}
