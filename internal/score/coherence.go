// Package score measures a fit: coherence, perplexity and agreement with labels.
package score

import (
	"cmp"
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/internal/fitted"
)

const topWords = 10 // of a topic, for coherence and diversity

// Heads returns each topic's top words. Of two with one count, the word that
// the documents use first comes first, so the choice owes nothing to word ids.
func Heads(c *fitted.Counts) [][]int32 {
	debut := make([]int, len(c.Frequency))
	seen := 0
	for bag := range c.Seating.Bags() {
		for word := range c.Seating.Tokens(bag) {
			if debut[word] == 0 {
				seen++
				debut[word] = seen
			}
		}
	}
	heads := make([][]int32, c.Topics())
	for i, words := range c.Words {
		words = slices.Clone(words)
		slices.SortStableFunc(words, func(a, b fitted.WordCount) int {
			return cmp.Or(cmp.Compare(b.N, a.N), cmp.Compare(debut[a.Word], debut[b.Word]))
		})
		for _, w := range words[:min(topWords, len(words))] {
			heads[i] = append(heads[i], w.Word)
		}
	}
	return heads
}

// Diversity is the share of the topics' top words that are different.
func Diversity(heads [][]int32) float64 {
	words := slices.Concat(heads...)
	slices.Sort(words)
	return float64(len(slices.Compact(words))) / float64(len(words))
}

// Coherence returns the mean NPMI of each topic's pairs of top words, over the fitted
// documents or their passages.
func Coherence(c *fitted.Counts, heads [][]int32) []float64 {
	c = c.ByPassage()
	users, byTopic := users(c, heads), make([]float64, len(heads))
	for i, words := range heads {
		byTopic[i] = meanOverPairs(words, users, func(a, b bagSet) float64 { return npmi(a, b, c.Seating.Bags()) })
	}
	return byTopic
}

// ByShare returns the mean of the topics' scores, weighted by their shares.
func ByShare(c *fitted.Counts, scores []float64) (mean float64) {
	for i, x := range scores {
		mean += float64(c.Share(i+1) * x)
	}
	return mean
}

func meanOverPairs(words []int32, users []bagSet, score func(a, b bagSet) float64) float64 {
	sum, pairs := 0.0, 0
	for j, a := range words {
		for _, b := range words[j+1:] {
			sum += score(users[a], users[b])
			pairs++
		}
	}
	return sum / float64(max(pairs, 1))
}

// npmi is log p(a,b)/(p(a) p(b)) over -log p(a,b): -1 for words that never
// meet, 0 for independent words, 1 for words that never part.
func npmi(a, b bagSet, documents int) float64 {
	logShare := func(n int) float64 { return math.Log(float64(n) / float64(documents)) }
	switch both := a.shared(b); both {
	case 0:
		return -1
	case documents:
		return 0
	default:
		return (logShare(len(a.bags))+logShare(len(b.bags)))/logShare(both) - 1
	}
}
