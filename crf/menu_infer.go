package crf

import (
	"cmp"
	"slices"
)

const (
	inferRounds     = 25
	inferCandidates = 64
)

// Infer returns the share of a new document's words that each topic holds, or
// all zeros if it has none. Ids outside the vocabulary are ignored.
//
// It is an approximation without randomness: the topics are held fixed, and
// each word's topic probabilities are refined in turn given all the others
// (the CVB0 of Asuncion et al. 2009), among the 64 topics that the words
// suggest most.
func (m *Menu) Infer(words []int32) []float64 { return m.infer(words, inferRounds, inferCandidates) }

func (m *Menu) infer(words []int32, rounds, candidates int) []float64 {
	shares := make([]float64, m.Topics())
	bag, tokens := m.bag(words)
	if tokens == 0 {
		return shares
	}
	topics, prior := m.candidates(bag, candidates)
	n := len(topics)
	place := slices.Repeat([]int{-1}, m.Topics())
	for i, k := range topics {
		place[k] = i
	}
	phi, belief := make([]float32, len(bag)*n), make([]float32, len(bag)*n)
	for i, b := range bag {
		row := phi[i*n:][:n]
		for j := range row {
			row[j] = m.base[b.word]
		}
		for _, c := range m.rows[b.word] {
			if j := place[c.Topic]; j >= 0 {
				row[j] += float32(c.N)
			}
		}
		for j, k := range topics {
			row[j] /= float32(float64(m.tokens[k]) + m.mass())
		}
	}

	// The first round sees only the prior, so that no word leads the others.
	held, seen, weights := make([]float64, n), make([]float64, n), make([]float64, n)
	for round := range rounds {
		if round == 1 {
			seen = held
		}
		for i, b := range bag {
			p, q, total := phi[i*n:][:n], belief[i*n:][:n], 0.0
			for j := range weights {
				weights[j] = float64((max(seen[j]-float64(q[j]), 0) + prior[j]) * float64(p[j]))
				total += weights[j]
			}
			for j, weight := range weights {
				next := float32(weight / total)
				if next < 1e-20 {
					next = 0
				}
				held[j] += float64(b.n * (float64(next) - float64(q[j])))
				q[j] = next
			}
		}
	}
	for j, k := range topics {
		shares[k] = max(held[j], 0) / tokens
	}
	return shares
}

type repeated struct {
	word int32
	n    float64
}

func (m *Menu) bag(words []int32) (bag []repeated, tokens float64) {
	for _, word := range slices.Sorted(slices.Values(words)) {
		if word < 0 || int(word) >= m.Vocabulary() {
			continue
		}
		if len(bag) == 0 || bag[len(bag)-1].word != word {
			bag = append(bag, repeated{word: word})
		}
		bag[len(bag)-1].n++
		tokens++
	}
	return bag, tokens
}

// candidates returns the topics that would get most of the words if each word
// chose alone, with their prior weights α m_k/m.
func (m *Menu) candidates(bag []repeated, most int) (topics []int, prior []float64) {
	weight, votes := make([]float64, m.Topics()), make([]float64, m.Topics())
	allWeight, smoothing := 0.0, 0.0
	for k := range weight {
		weight[k] = float64(m.tables[k]) / (float64(m.tokens[k]) + m.mass())
		allWeight += weight[k]
		topics = append(topics, k)
	}
	for _, b := range bag {
		total := float64(float64(m.base[b.word]) * allWeight)
		for _, c := range m.rows[b.word] {
			total += float64(weight[c.Topic] * float64(c.N))
		}
		for _, c := range m.rows[b.word] {
			votes[c.Topic] += b.n * float64(c.N) / total
		}
		smoothing += b.n * float64(m.base[b.word]) / total
	}
	for k := range votes {
		votes[k] = (votes[k] + smoothing) * weight[k]
	}
	if len(topics) > most {
		slices.SortFunc(topics, func(a, b int) int { return cmp.Or(cmp.Compare(votes[b], votes[a]), a-b) })
		topics = topics[:most]
	}
	tables := float64(m.allTables())
	for _, k := range topics {
		prior = append(prior, m.alpha*float64(m.tables[k])/tables)
	}
	return topics, prior
}
