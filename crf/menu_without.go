package crf

import (
	"errors"
	"iter"
	"slices"
)

// Tables returns the number of tables that serve each topic.
func (m *Menu) Tables() []int { return slices.Clone(m.tables) }

// Without undoes an [Extend], so that its documents can be seated again. It
// takes the word and the topic of each of their tokens, and the Tables of the
// menu that was extended. The vocabulary and the hyperparameters stay.
func (m *Menu) Without(tokens iter.Seq2[int, int], tables []int) (*Menu, error) {
	misfit := errors.New("these are not the tokens that extended the menu")
	if len(tables) == 0 || len(tables) > m.Topics() {
		return nil, misfit
	}
	less := m.clone()
	for word, topic := range tokens {
		if word < 0 || word >= m.Vocabulary() {
			return nil, misfit
		}
		row := less.rows[word]
		i := slices.IndexFunc(row, func(c Count) bool { return int(c.Topic) == topic })
		if i < 0 {
			return nil, misfit
		}
		if row[i].N--; row[i].N == 0 {
			less.rows[word] = slices.Delete(row, i, i+1)
		}
		less.tokens[topic]--
	}
	for k, n := range less.tokens {
		if k < len(tables) && (tables[k] < 1 || tables[k] > n) || k >= len(tables) && n > 0 {
			return nil, misfit
		}
	}
	less.tokens, less.tables = less.tokens[:len(tables)], slices.Clone(tables)
	return less, nil
}
