package crf

import (
	"cmp"
	"iter"
	"slices"
)

// With returns a menu whose vocabulary has grown to the given size, and which
// has more tokens: each a word and a topic. They sit at the tables that are there.
func (m *Menu) With(vocabulary int, tokens iter.Seq2[int, int]) *Menu {
	more := m.clone()
	more.addWords(vocabulary)
	for word, topic := range tokens {
		i, found := slices.BinarySearchFunc(more.rows[word], int32(topic), func(c Count, topic int32) int { return cmp.Compare(c.Topic, topic) })
		if !found {
			more.rows[word] = slices.Insert(more.rows[word], i, Count{Topic: int32(topic)})
		}
		more.rows[word][i].N++
		more.tokens[topic]++
	}
	return more
}

// Within returns the menu of the first so many words alone, with the same η.
// Topics that have none of them are dropped, and the others stay in order; into
// has each topic's new number, or -1.
func (m *Menu) Within(vocabulary int) (less *Menu, into []int) {
	less = m.clone()
	less.rows, less.base, less.tokens, less.tables = less.rows[:vocabulary], less.base[:vocabulary], nil, nil
	tokens, mass := make([]int, m.Topics()), 0.0
	for w, row := range less.rows {
		mass += float64(less.base[w])
		for _, c := range row {
			tokens[c.Topic] += int(c.N)
		}
	}
	into = slices.Repeat([]int{-1}, m.Topics())
	for k, n := range tokens {
		if n > 0 {
			into[k], less.tokens, less.tables = less.Topics(), append(less.tokens, n), append(less.tables, min(m.tables[k], n))
		}
	}
	for w, row := range less.rows {
		less.base[w] = max(less.base[w]*float32(less.mass()/mass), minBase)
		for i := range row {
			row[i].Topic = int32(into[row[i].Topic])
		}
	}
	return less, into
}
