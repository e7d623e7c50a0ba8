// Package describe puts a fit into a reader's terms: labels, examples, and
// shares by time and by group.
package describe

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/prose"
)

const (
	labelWords      = 3
	labelCandidates = 30 // of a topic's commonest words
)

// Labels names each topic by the words that add most to its divergence from the
// corpus, p(w|k) log p(w|k)/p(w): those that are both common and its own.
func Labels(c *fitted.Counts) []string {
	labels := make([]string, c.Topics())
	taken := map[string]bool{}
	for i, words := range c.Words {
		words = slices.Clone(words[:min(len(words), labelCandidates)])
		weight := func(w fitted.WordCount) float32 { // float32, so that processors agree
			p := float64(w.N) / float64(c.Size(i+1))
			return float32(p * math.Log(p*float64(c.Tokens)/float64(c.Frequency[w.Word])))
		}
		slices.SortStableFunc(words, func(a, b fitted.WordCount) int { return cmp.Compare(weight(b), weight(a)) })
		var parts []string
		label := ""
		for _, w := range words {
			if len(parts) >= labelWords && !taken[label] {
				break
			}
			word := c.Lexicon.Word(int(w.Word))
			if !slices.ContainsFunc(parts, func(part string) bool { return repeats(part, word) }) {
				parts = append(parts, word)
				label = prose.Valid(strings.Join(parts, ", "))
			}
		}
		if taken[label] {
			label = fmt.Sprintf("%s (%d)", label, i+1)
		}
		labels[i], taken[label] = label, true
	}
	return labels
}

// repeats reports whether two terms share a word, as "new york", "york" and "#york" do.
func repeats(a, b string) bool {
	words := strings.Fields(strings.TrimPrefix(b, "#"))
	return slices.ContainsFunc(strings.Fields(strings.TrimPrefix(a, "#")), func(w string) bool { return slices.Contains(words, w) })
}
