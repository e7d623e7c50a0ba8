package crf

import (
	"math"
	"slices"
	"testing"

	"github.com/hdptopics/hdptopics/corpora"
	"github.com/hdptopics/hdptopics/internal/testkit/exact"
)

// logUrn is the log probability of some words under a Dirichlet prior.
func logUrn(prior []float64, words []int32) (total float64) {
	urn := slices.Clone(prior)
	for _, word := range words {
		total += math.Log(urn[word] / sum(urn))
		urn[word]++
	}
	return total
}

func TestEnumerationGivesTheKnownPosterior(t *testing.T) {
	f := exact.Franchises[0]
	got := f.Enumerate(func(words []int32) float64 { return logUrn(slices.Repeat([]float64{f.Eta}, f.Vocabulary), words) })
	near := func(a, b float64) bool { return math.Abs(a-b) < 1e-5 }
	if want := f.Posterior; !near(got.LogEvidence, want.LogEvidence) || !near(got.Means.Tables, want.Means.Tables) ||
		!slices.EqualFunc(got.Clusters, want.Clusters, near) || !slices.EqualFunc(got.Together, want.Together, near) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// The odds are raised until most topics are seeded, so that the seeds show.
func TestSeededSamplersMatchTheExactPosterior(t *testing.T) {
	if testing.Short() {
		t.Skip("long chains")
	}
	const odds, e, s, S = 2, 0.3, 0.3 + leastWordMass, 0.3 + 2*leastWordMass
	seeds := &Seeds{[][]int32{{0, 2}, {}, {2, 3}}}
	f := exact.Franchise{Docs: [][]int32{{0, 0, 1}, {2, 3}, {2, 1}}, Vocabulary: 4, Alpha: 1.2, Gamma: 1.5, Eta: e}
	f.Posterior = f.Enumerate(func(words []int32) float64 {
		under := func(prior ...float64) float64 { return math.Exp(logUrn(prior, words)) }
		first := under(s, e, s, e)/2 + under(S, e, e, e)/4 + under(e, e, S, e)/4
		last := under(e, e, s, s)/2 + under(e, e, S, e)/4 + under(e, e, e, S)/4
		return math.Log((under(e, e, e, e) + odds*first + odds*last) / (1 + 2*odds))
	})
	for name, v := range map[string]struct {
		options Options
		moves   moveSet
	}{
		"marginal":    {Options{Seeds: seeds, NoSplitMerge: true}, moveSet{}},
		"full":        {Options{Seeds: seeds, NoSplitMerge: true, Sampler: Full}, moveSet{}},
		"split-merge": {Options{Seeds: seeds}, moveSet{noTableMoves: true}},
		"no seeds":    {},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := startExact(t, f, v.options)
			c.moves, c.seedOdds = v.moves, odds
			err := compareExact(c, f, func() {
				if v.moves.noTableMoves {
					c.splitMerge(c.streamOf(c.sweeps()).sub(100), 1)
				}
			})
			if (err == nil) != (v.options.Seeds != nil) {
				t.Errorf("the comparison gave %v", err)
			}
		})
	}
}

// commonWords returns the n commonest words in the documents of a planted topic.
func commonWords(s *corpora.Sample, topic, n int) (words []int32) {
	counts := make([]int, s.Vocabulary)
	for d, bag := range s.Bags {
		for _, word := range bag {
			if s.Topics[d] == topic {
				counts[word]++
			}
		}
	}
	for range n {
		word := slices.Index(counts, slices.Max(counts))
		words, counts[word] = append(words, int32(word)), 0
	}
	return words
}

func TestGroupsHoldAsManyTopicsAsTheDataNeed(t *testing.T) {
	s := plant(t, corpora.Planted{Topics: 8, Vocabulary: 2000, Documents: 800, Length: 12, Seed: 2})
	absent := int32(s.Vocabulary)
	seeds := &Seeds{[][]int32{commonWords(s, 0, 3), append(commonWords(s, 1, 2), commonWords(s, 2, 2)...), {absent, absent + 1}, nil}}
	c := finish(t, mustStart(t, s.Bags, s.Vocabulary+2, Options{Seeds: seeds, Shards: 2, Sweeps: 60}))
	checkCounts(t, c)
	groups, wrong := seeds.Assign(c.Menu()), 0
	for d, planted := range s.Topics {
		if k, _ := c.MainTopic(d); groups[k] != []int{0, 1, 1, -1}[min(planted, 3)] {
			wrong++
		}
	}
	if nmi := agreement(c, s.Topics); wrong > len(s.Bags)/50 || nmi < 0.97 || slices.Max(groups) > 1 {
		t.Errorf("%d documents in the wrong group, NMI %.3f, groups %v", wrong, nmi, groups)
	}
}
