package hdptopics

import (
	"cmp"
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/internal/sorted"
)

const topWords = 10 // of a topic, for coherence and diversity

// heads returns each topic's top words. Of two with one count, the word that
// the documents use first comes first, so the choice owes nothing to word ids.
func (m *Model) heads() [][]int32 {
	debut := make([]int, len(m.frequency))
	var tokens []Token
	seen := 0
	for bag := range m.seating.ends {
		tokens = m.seating.appendTokens(tokens[:0], bag)
		for _, t := range tokens {
			if debut[t.Word] == 0 {
				seen++
				debut[t.Word] = seen
			}
		}
	}
	heads := make([][]int32, len(m.topics))
	for i, words := range m.words {
		words = slices.Clone(words)
		slices.SortStableFunc(words, func(a, b wordCount) int {
			return cmp.Or(cmp.Compare(b.n, a.n), cmp.Compare(debut[a.word], debut[b.word]))
		})
		for _, c := range words[:min(topWords, len(words))] {
			heads[i] = append(heads[i], c.word)
		}
	}
	return heads
}

// diversity is the share of the topics' top words that are different.
func diversity(heads [][]int32) float64 {
	words := slices.Concat(heads...)
	slices.Sort(words)
	return float64(len(slices.Compact(words))) / float64(len(words))
}

// coherence averages the NPMI of each topic's pairs of top words over the
// fitted documents, and weighs the topics by their shares.
func (m *Model) coherence(heads [][]int32) (mean float64) {
	users := make([][]int32, len(m.frequency)) // the bags that hold a word; nil if no topic needs it
	for _, w := range slices.Concat(heads...) {
		users[w] = []int32{}
	}
	var tokens []Token
	for bag := range m.seating.ends {
		tokens = m.seating.appendTokens(tokens[:0], bag)
		for _, t := range tokens {
			if u := users[t.Word]; u != nil && (len(u) == 0 || u[len(u)-1] != int32(bag)) {
				users[t.Word] = append(u, int32(bag))
			}
		}
	}
	for i, words := range heads {
		sum, pairs := 0.0, 0
		for j, a := range words {
			for _, b := range words[j+1:] {
				sum += npmi(users[a], users[b], len(m.seating.ends))
				pairs++
			}
		}
		mean += m.topics[i].Share * sum / float64(max(pairs, 1))
	}
	return mean
}

// npmi is log p(a,b)/(p(a) p(b)) over -log p(a,b): -1 for words that never
// meet, 0 for independent words, 1 for words that never part.
func npmi(a, b []int32, documents int) float64 {
	logShare := func(n int) float64 { return math.Log(float64(n) / float64(documents)) }
	switch both := sorted.Shared(a, b); both {
	case 0:
		return -1
	case documents:
		return 0
	default:
		return (logShare(len(a))+logShare(len(b)))/logShare(both) - 1
	}
}
