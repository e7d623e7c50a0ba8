package grouping

import (
	"cmp"
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/internal/meaning"
)

// A Placement is what was inferred of a new document.
type Placement struct {
	Topics []Count // most tokens first
	Topic  int     // the id of the main one
	Share  float64 // of the main one
	Theme  int     // the id of the main theme
}

// Place returns the id of the main theme of a fitted document that the counts do not list. It sorts words.
func (g *Grouping) Place(words []int32, topics []Count) int {
	return g.placer().Fitted(words, topics) + 1
}

// Infer places a new bag, which it reorders, with the landmarks of its text if it has any.
func (g *Grouping) Infer(bag, landmarks []int32) (p Placement) {
	tokens := len(bag)
	bag = meaning.AppendTokens(bag, landmarks, g.counts.Lexicon.Len())
	shares := g.joint().Mixture(bag)
	p.Topics, p.Share = apportion(shares, tokens), slices.Max(shares)
	p.Topic = max(slices.Index(shares, p.Share), 0) + 1
	counts := slices.Clip(p.Topics)
	if landmarks != nil {
		counts = append(counts, Count{p.Topic, len(landmarks)})
	}
	p.Theme = g.placer().New(bag, counts) + 1
	return p
}

// apportion turns shares into whole numbers of tokens, by largest remainders.
func apportion(shares []float64, tokens int) []Count {
	type part struct {
		count Count
		quota float64
	}
	total := 0.0
	for _, share := range shares {
		total += share
	}
	if !(total > 0) || math.IsInf(total, 0) { // only a forged model's numbers go out of range
		return []Count{{1, tokens}}
	}
	parts, left := make([]part, len(shares)), tokens
	for i, share := range shares {
		quota := float64(tokens) * share / total
		parts[i] = part{Count{i + 1, int(quota)}, quota}
		left -= int(quota)
	}
	for ; left > 0; left-- {
		best := &parts[0]
		for i := range parts {
			if c := &parts[i]; c.quota-float64(c.count.Count) > best.quota-float64(best.count.Count) {
				best = c
			}
		}
		best.count.Count++
	}
	parts = slices.DeleteFunc(parts, func(c part) bool { return c.count.Count == 0 })
	slices.SortStableFunc(parts, func(a, b part) int { return cmp.Compare(b.quota, a.quota) })
	counts := make([]Count, len(parts))
	for i, c := range parts {
		counts[i] = c.count
	}
	return counts
}
