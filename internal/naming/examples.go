package naming

import (
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/numeric/sorted"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// Examples is the most that a topic has.
const Examples = 5

const (
	exampleCandidates = 40
	maxOverlap        = 0.5 // of the words of two examples, while there is a choice
)

// Members returns, for each topic, the rows that have it as their main topic
// or, if there is none, those that use it at all.
func Members(c *fitted.Counts) [][]int32 {
	members := make([][]int32, c.Topics())
	for row, r := range c.Fitted {
		main := c.Seating.Main(r.Bag) - 1
		members[main] = append(members[main], int32(row))
	}
	minor := make([]bool, len(members))
	for i, rows := range members {
		minor[i] = rows == nil
	}
	if !slices.Contains(minor, true) {
		return members
	}
	for row, r := range c.Fitted {
		for _, topic := range c.Seating.Tokens(r.Bag) {
			if rows := members[topic-1]; minor[topic-1] && (len(rows) == 0 || rows[len(rows)-1] != int32(row)) {
				members[topic-1] = append(rows, int32(row))
			}
		}
	}
	return members
}

// An Illustrator chooses examples, on one thread.
type Illustrator struct {
	c      *fitted.Counts
	counts []int32 // by word id; zero between calls
}

// NewIllustrator returns one for the documents of c.
func NewIllustrator(c *fitted.Counts) Illustrator {
	return Illustrator{c, make([]int32, len(c.Frequency))}
}

// Choose returns those of rows that show a topic best, the most typical first.
func (il Illustrator) Choose(topic int, rows []int32) []int {
	return Varied(il.c, il.typical(topic, rows))
}

// typical returns the rows closest to a topic, closest first, by the
// Bhattacharyya coefficient Σ √(p(w|d) p(w|k)) over the tokens in that topic.
func (il Illustrator) typical(topic int, rows []int32) []int {
	c := il.c
	for _, w := range c.Words[topic-1] {
		il.counts[w.Word] = w.N
	}
	type candidate struct {
		row   int
		score float64
	}
	var best []candidate
	var words []int
	for _, row := range rows {
		length, score := 0, 0.0
		words = words[:0]
		for word, k := range c.Seating.Tokens(c.Rows[row].Bag) {
			if length++; k == topic {
				words = append(words, word)
			}
		}
		slices.Sort(words)
		for i, j := 0, 0; i < len(words); i = j {
			for j < len(words) && words[j] == words[i] {
				j++
			}
			score += math.Sqrt(float64(j-i) * float64(il.counts[words[i]]) / float64(length))
		}
		at := len(best)
		for at > 0 && best[at-1].score < score {
			at--
		}
		if at < exampleCandidates {
			best = slices.Insert(best[:min(len(best), exampleCandidates-1)], at, candidate{int(row), score})
		}
	}
	for _, w := range c.Words[topic-1] {
		il.counts[w.Word] = 0
	}
	closest := make([]int, len(best))
	for i, b := range best {
		closest[i] = b.row
	}
	return closest
}

// Varied takes examples from the front of rows, and passes over near copies of
// those already taken while others remain.
func Varied(c *fitted.Counts, rows []int) (chosen []int) {
	var texts []string
	var vocabularies [][]int32
	for _, limit := range []float64{maxOverlap, 1} {
		for _, row := range rows {
			if len(chosen) == Examples {
				return chosen
			}
			text := prose.Valid(c.Rows[row].Excerpt)
			words := c.Seating.AppendWords(nil, c.Rows[row].Bag)
			slices.Sort(words)
			words = slices.Compact(words)
			if !slices.Contains(texts, text) && !slices.ContainsFunc(vocabularies, func(v []int32) bool { return jaccard(v, words) > limit }) {
				chosen, texts, vocabularies = append(chosen, row), append(texts, text), append(vocabularies, words)
			}
		}
	}
	return chosen
}

func jaccard(a, b []int32) float64 {
	both := sorted.Shared(a, b)
	return float64(both) / float64(len(a)+len(b)-both)
}
