package sampling

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hdptopics/hdptopics/crf"
)

// Each chain has its own numbers for five topics, and a fifth of its tokens wrong.
func TestTheConsensusMendsEachChainsMistakes(t *testing.T) {
	const tokens, topics = 2000, 5
	rng, chains := rand.New(rand.NewPCG(1, 2)), make([][]int32, 9)
	for c := range chains {
		for i := range tokens {
			if chains[c] = append(chains[c], int32((i+c)%topics)); rng.IntN(5) == 0 {
				chains[c][i] = rng.Int32N(topics)
			}
		}
	}
	wrong := 0
	for i, k := range consensus(chains, 2, true) {
		if int(k) != (i+2)%topics {
			wrong++
		}
	}
	if wrong > tokens/200 {
		t.Errorf("%d of %d tokens are still wrong", wrong, tokens)
	}
}

func TestATopicThatOnlyOneChainSplitsIsJoined(t *testing.T) {
	split, whole := []int32{0, 0, 1, 1, 2, 2}, []int32{1, 1, 1, 1, 0, 0}
	chains := [][]int32{split, whole, whole, whole}
	if joined, kept := consensus(chains, 0, true), consensus(chains, 0, false); !slices.Equal(joined, []int32{0, 0, 0, 0, 2, 2}) || !slices.Equal(kept, split) {
		t.Errorf("got %v, and without joining %v", joined, kept)
	}
}

func TestChainsArePooledWhereTheyAreCheap(t *testing.T) {
	for _, c := range []struct {
		tokens, want int
		options      crf.Options
		old          *crf.Menu
	}{
		{tokens: 1, want: mostChains}, {tokens: 40_000, want: 9}, {tokens: mostPooledTokens, want: fewestChains}, {tokens: mostPooledTokens + 1, want: 1},
		{1000, 1, crf.Options{Sweeps: 50}, nil}, {1000, 1, crf.Options{Sampler: crf.Full}, nil}, {1000, 1, crf.Options{}, new(crf.Menu)},
	} {
		if got := (input{bags: [][]int32{make([]int32, c.tokens)}, old: c.old}).defaultChains(c.options); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}

func TestReseatingMovesTheCountsToo(t *testing.T) {
	docs := [][]int32{{2, 0, 2, 1}, {}, {3, 1}, {0, 3, 3}}
	chain, err := crf.New(docs, 4, crf.Options{Topics: 3, Sweeps: 10, Shards: 2})
	if err != nil || chain.Reseat(make([]int32, 9)) == nil || chain.Run(t.Context(), nil) != nil {
		t.Fatal("a chain that is not done was reseated:", err)
	}
	want := []int32{0, 1, 1, 0, 1, 0, 0, 0, 1}
	if chain.Reseat(want[1:]) == nil || chain.Reseat(slices.Repeat([]int32{3}, 9)) == nil || chain.Reseat(want) != nil {
		t.Fatal("topics that do not fit were taken, or those that do were not")
	}
	var got []int32
	for d := range docs {
		got = chain.AppendTopics(got, d)
	}
	if menu := chain.Menu(); !slices.Equal(got, want) || menu.Topics() != 2 || menu.Tokens(0) != 5 || !slices.Equal(menu.Word(3), []crf.Count{{Topic: 0, N: 1}, {Topic: 1, N: 2}}) {
		t.Errorf("got %v, and %d topics", got, menu.Topics())
	}
}
