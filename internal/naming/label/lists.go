package label

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

const (
	listWords      = 3
	listCandidates = 40 // of the commonest words

	phraseBonus = 1.5 // a phrase says more than a word that is as common
	phraseShare = 0.4 // of a word's uses, from which its phrase stands in for it
)

// A lister gives out lists of words, no two of which have the same words.
//
// It takes the words that add most to a divergence, p(w) log p(w)/q(w): those
// that are both common in what is labelled, p, and rare in what it is set against, q.
type lister struct {
	c     *fitted.Counts
	taken map[string]bool
}

func newLister(c *fitted.Counts) lister { return lister{c, map[string]bool{}} }

// reserve keeps a label from being given out.
func (l lister) reserve(label string) { l.taken[key(strings.Split(label, ", "))] = true }

func key(words []string) string {
	return strings.ToLower(strings.Join(slices.Sorted(slices.Values(words)), ","))
}

// List returns the list of words that some topics would have if no phrase were true of them.
func List(c *fitted.Counts, topics []int) string { return newLister(c).theme(1, topics) }

// theme labels some topics together. A word counts for more the more of them use it.
func (l lister) theme(id int, topics []int) string {
	words, tokens := l.c.Together(topics), 0
	for _, topic := range topics {
		tokens += l.c.Size(topic)
	}
	candidates := l.candidates(words, tokens)
	for i := range candidates {
		c, reach := &candidates[i], 0.0 // Σ_k √(p(k) p(k|w)): 1 if all topics use it alike
		for _, count := range l.c.Menu.Word(int(c.Word)) {
			if topic := l.c.IDs[count.Topic]; slices.Contains(topics, topic) {
				reach += math.Sqrt(float64(l.c.Size(topic)) / float64(tokens) * float64(count.N) / float64(c.N))
			}
		}
		c.weight *= float32(reach)
	}
	return l.compose(id, candidates, nil)
}

// siblings labels the topics of one theme. The first word sets a topic against
// the corpus, so that the label can stand alone, and the others against its siblings too.
func (l lister) siblings(topics []int) (labels []string) {
	inTheme, tokens := map[int32]int32{}, 0
	for _, topic := range topics {
		tokens += l.c.Size(topic)
		for _, w := range l.c.Words[topic-1] {
			inTheme[w.Word] += w.N
		}
	}
	for _, topic := range topics {
		size := l.c.Size(topic)
		labels = append(labels, l.compose(topic, l.candidates(l.c.Words[topic-1], size), func(c listWord) float32 {
			siblings := float64(inTheme[c.Word]-c.N) / float64(max(tokens-size, 1))
			return c.against(max(l.frequency(c.Word), (l.frequency(c.Word)+siblings)/2))
		}))
	}
	return labels
}

type listWord struct {
	fitted.WordCount
	text   string
	p      float64
	weight float32 // not float64, so that processors agree
}

func (c listWord) against(q float64) float32 {
	weight := float32(c.p * math.Log(c.p/q))
	if strings.Contains(c.text, " ") {
		weight *= phraseBonus
	}
	return weight
}

func (l lister) frequency(word int32) float64 {
	return float64(l.c.Frequency[word]) / float64(l.c.Tokens)
}

func (l lister) candidates(words []fitted.WordCount, tokens int) (candidates []listWord) {
	for _, w := range words[:min(len(words), listCandidates)] {
		c := listWord{WordCount: w, text: prose.Valid(l.c.Lexicon.Cased(int(w.Word))), p: float64(w.N) / float64(tokens)}
		c.weight = c.against(l.frequency(w.Word))
		candidates = append(candidates, c)
	}
	return candidates
}

// compose joins the heaviest candidates, and weighs them anew after the first if it can.
func (l lister) compose(id int, candidates []listWord, reweigh func(listWord) float32) string {
	heaviest := func(a, b listWord) int { return cmp.Compare(b.weight, a.weight) }
	slices.SortStableFunc(candidates, heaviest)
	var parts []string
	for len(candidates) > 0 && (len(parts) < listWords || l.taken[key(parts)]) {
		best := phraseFor(candidates)
		parts = append(parts, best.text)
		candidates = slices.DeleteFunc(candidates, func(c listWord) bool { return c.Word == best.Word || repeats(c.text, best.text) })
		if reweigh != nil && len(parts) == 1 {
			for i, c := range candidates {
				candidates[i].weight = reweigh(c)
			}
			slices.SortStableFunc(candidates, heaviest)
		}
	}
	label := strings.Join(parts, ", ")
	if l.taken[key(parts)] || strings.EqualFold(label, Noise) {
		label = fmt.Sprintf("%s (%d)", label, id)
	}
	l.taken[key(parts)] = true
	return label
}

// phraseFor returns the first listWord, or a phrase that holds it and either
// has much of its uses or joins it with a word that would have come next.
func phraseFor(candidates []listWord) listWord {
	first, next := candidates[0], candidates[1:min(len(candidates), listWords)]
	for _, c := range candidates {
		if !strings.Contains(c.text, " ") || !repeats(c.text, first.text) {
			continue
		}
		joins := slices.ContainsFunc(next, func(o listWord) bool { return !repeats(o.text, first.text) && repeats(c.text, o.text) })
		if joins || float64(c.N) >= phraseShare*float64(first.N) {
			return c
		}
	}
	return first
}

// Noise is the name of what a codebook sets aside, and so is no label.
const Noise = "noise"

// repeats reports whether two terms share a word, as "New York", "york" and "#york" do.
func repeats(a, b string) bool {
	words := func(term string) []string { return strings.Fields(strings.ToLower(strings.TrimPrefix(term, "#"))) }
	others := words(b)
	return slices.ContainsFunc(words(a), func(w string) bool { return slices.Contains(others, w) })
}
