package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/hdptopics/hdptopics"
)

// contenders returns those of a topic's words, given commonest first, that the
// slider can bring into the table. It ranks by a blend of a word's count and the
// share of its uses that lie in this topic, so a word that listedWords others
// match in both never gets there.
func contenders(words []hdptopics.Word, terms []hdptopics.Term) (kept []hdptopics.Word) {
	const depth = 400
	var best []float64 // the highest shares so far, lowest first
	for _, w := range words[:min(len(words), depth)] {
		share := float64(w.Count) / float64(terms[w.ID].Count)
		if len(best) == listedWords {
			if share <= best[0] {
				continue
			}
			best = best[1:]
		}
		at, _ := slices.BinarySearch(best, share)
		best, kept = slices.Insert(best, at, share), append(kept, w)
	}
	return kept
}

// rareWords lets search find words that are in no table: it gives each of the
// commonest words to the topic that uses it most.
func rareWords(topics [][]hdptopics.Word, terms []hdptopics.Term) [][]string {
	const searchable = 30_000
	type home struct{ word, topic, count int }
	homes := make([]home, len(terms))
	for t, words := range topics {
		for _, w := range words {
			if w.Count > homes[w.ID].count {
				homes[w.ID] = home{w.ID, t, w.Count}
			}
		}
	}
	for t, words := range topics {
		for _, w := range contenders(words, terms) {
			if homes[w.ID].topic == t {
				homes[w.ID].count = 0
			}
		}
	}
	homes = slices.DeleteFunc(homes, func(h home) bool { return h.count == 0 })
	slices.SortFunc(homes, func(a, b home) int { return cmp.Or(b.count-a.count, a.word-b.word) })
	rare := make([][]string, len(topics))
	for _, h := range homes[:min(len(homes), searchable)] {
		rare[h.topic] = append(rare[h.topic], clip(terms[h.word].Word, nameBytes))
	}
	return rare
}

// A neighbour is a topic, by index, and its overlap with another in thousandths.
type neighbour struct{ topic, overlap int }

// nearest returns the topics most like each. The overlap of two is the
// Bhattacharyya coefficient Σ √(p q) of their commonest words: 1 for equal
// topics, 0 when they share no word. An index by word skips the pairs at 0.
func nearest(topics [][]hdptopics.Word, vocabulary int) [][]neighbour {
	const depth, listed, unit = 200, 8, 1 << 15 // integer sums are the same on every CPU
	type use struct{ at, root int }
	byWord, byTopic := make([][]use, vocabulary), make([][]use, len(topics))
	for t, words := range topics {
		words = words[:min(len(words), depth)]
		tokens := 0
		for _, w := range words {
			tokens += w.Count
		}
		for _, w := range words {
			root := int(unit * math.Sqrt(float64(w.Count)/float64(tokens)))
			byWord[w.ID], byTopic[t] = append(byWord[w.ID], use{t, root}), append(byTopic[t], use{w.ID, root})
		}
	}
	near := make([][]neighbour, len(topics))
	sums := make([]int, len(topics))
	for t := range topics {
		clear(sums)
		for _, word := range byTopic[t] {
			for _, other := range byWord[word.at] {
				sums[other.at] += word.root * other.root
			}
		}
		for sums[t] = 0; len(near[t]) < listed; {
			best := slices.Index(sums, slices.Max(sums))
			overlap := int(math.Round(float64(sums[best]) * 1000 / (unit * unit)))
			if overlap == 0 {
				break
			}
			near[t], sums[best] = append(near[t], neighbour{best, overlap}), 0
		}
	}
	return near
}
