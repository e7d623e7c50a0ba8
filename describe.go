package hdptopics

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/sorted"
)

const (
	labelWords      = 3
	labelCandidates = 30 // of a topic's commonest words

	examples          = 5
	exampleCandidates = 40
	maxOverlap        = 0.5 // of the words of two examples, while there is a choice
)

// label names each topic by the words that add most to its divergence from the
// corpus, p(w|k) log p(w|k)/p(w): those that are both common and its own.
func (m *Model) label() {
	taken := map[string]bool{}
	for i := range m.topics {
		words := m.Words(i+1, labelCandidates)
		weight := func(w Word) float32 { // float32, so that processors agree
			return float32(w.Probability * math.Log(w.Probability*float64(m.totals.Tokens)/float64(m.frequency[w.ID])))
		}
		slices.SortStableFunc(words, func(a, b Word) int { return cmp.Compare(weight(b), weight(a)) })
		var parts []string
		label := ""
		for _, w := range words {
			if len(parts) >= labelWords && !taken[label] {
				break
			}
			if !slices.ContainsFunc(parts, func(part string) bool { return repeats(part, w.Word) }) {
				parts = append(parts, w.Word)
				label = valid(strings.Join(parts, ", "))
			}
		}
		if taken[label] {
			label = fmt.Sprintf("%s (%d)", label, i+1)
		}
		m.topics[i].Label, taken[label] = label, true
	}
}

// repeats reports whether two terms share a word, as "new york", "york" and "#york" do.
func repeats(a, b string) bool {
	words := strings.Fields(strings.TrimPrefix(b, "#"))
	return slices.ContainsFunc(strings.Fields(strings.TrimPrefix(a, "#")), func(w string) bool { return slices.Contains(words, w) })
}

// illustrate chooses each topic's examples among the documents that have it as
// their main topic or, if there is none, among those that use it at all.
func (m *Model) illustrate() {
	members := make([][]int32, len(m.topics))
	for i, t := range m.topics {
		members[i] = make([]int32, 0, min(t.Documents, len(m.rows)))
	}
	minor := slices.ContainsFunc(m.topics, func(t Topic) bool { return t.Documents == 0 })
	var tokens []Token
	for row := range m.rows {
		if m.rows[row].Status != corpus.OK {
			continue
		}
		main := m.seating.main(m.rows[row].Bag)
		members[main-1] = append(members[main-1], int32(row))
		if !minor {
			continue
		}
		tokens = m.AppendTokens(tokens[:0], row)
		for _, t := range tokens {
			rows := members[t.Topic-1]
			if m.topics[t.Topic-1].Documents == 0 && (len(rows) == 0 || rows[len(rows)-1] != int32(row)) {
				members[t.Topic-1] = append(rows, int32(row))
			}
		}
	}
	counts := make([]int32, len(m.frequency))
	for i, rows := range members {
		if len(rows) < m.topics[i].Documents && len(m.topics[i].Examples) > 0 {
			continue // an assembled model's examples stand for rows that it lacks
		}
		m.topics[i].Examples = m.varied(m.typical(i+1, rows, counts))
	}
}

// typical returns the rows closest to a topic, closest first, by the
// Bhattacharyya coefficient Σ √(p(w|d) p(w|k)) over the tokens in that topic.
// The scratch counts, by word id, are zero before and after.
func (m *Model) typical(topic int, rows []int32, counts []int32) []int {
	for _, c := range m.words[topic-1] {
		counts[c.word] = c.n
	}
	type candidate struct {
		row   int
		score float64
	}
	var best []candidate
	var tokens []Token
	for _, row := range rows {
		tokens = m.AppendTokens(tokens[:0], int(row))
		length, score := len(tokens), 0.0
		tokens = slices.DeleteFunc(tokens, func(t Token) bool { return t.Topic != topic })
		slices.SortFunc(tokens, func(a, b Token) int { return cmp.Compare(a.Word, b.Word) })
		for i, j := 0, 0; i < len(tokens); i = j {
			for j < len(tokens) && tokens[j] == tokens[i] {
				j++
			}
			score += math.Sqrt(float64(j-i) * float64(counts[tokens[i].Word]) / float64(length))
		}
		at := len(best)
		for at > 0 && best[at-1].score < score {
			at--
		}
		if at < exampleCandidates {
			best = slices.Insert(best[:min(len(best), exampleCandidates-1)], at, candidate{int(row), score})
		}
	}
	for _, c := range m.words[topic-1] {
		counts[c.word] = 0
	}
	closest := make([]int, len(best))
	for i, c := range best {
		closest[i] = c.row
	}
	return closest
}

// varied takes examples from the front of rows, and passes over near copies of
// those already taken while others remain.
func (m *Model) varied(rows []int) []Example {
	var chosen []Example
	var vocabularies [][]int
	for _, limit := range []float64{maxOverlap, 1} {
		for _, row := range rows {
			if len(chosen) == examples {
				return chosen
			}
			example := Example{valid(m.rows[row].ID), valid(m.rows[row].Excerpt)}
			words := m.distinctWords(row)
			if !slices.ContainsFunc(chosen, func(e Example) bool { return e.Text == example.Text }) &&
				!slices.ContainsFunc(vocabularies, func(v []int) bool { return jaccard(v, words) > limit }) {
				chosen, vocabularies = append(chosen, example), append(vocabularies, words)
			}
		}
	}
	return chosen
}

func (m *Model) distinctWords(row int) []int {
	var words []int
	for _, t := range m.AppendTokens(nil, row) {
		words = append(words, t.Word)
	}
	slices.Sort(words)
	return slices.Compact(words)
}

func jaccard(a, b []int) float64 {
	both := sorted.Shared(a, b)
	return float64(both) / float64(len(a)+len(b)-both)
}
