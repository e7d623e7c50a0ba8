package crf

import (
	"cmp"
	"slices"

	"github.com/hdptopics/hdptopics/internal/numeric/relabel"
)

// Merged returns a menu in which the topics that have one key are one topic.
// They are numbered in the order in which their keys first appear.
func (m *Menu) Merged(key func(topic int) int) *Menu {
	keys := make([]int, m.Topics())
	for k := range keys {
		keys[k] = key(k)
	}
	into, sizes := relabel.ByAppearance(keys)
	merged := m.clone()
	merged.tokens, merged.tables = make([]int, len(sizes)), make([]int, len(sizes))
	for k, to := range into {
		merged.tokens[to] += m.tokens[k]
		merged.tables[to] += m.tables[k]
	}
	for w, row := range merged.rows {
		for i := range row {
			row[i].Topic = int32(into[row[i].Topic])
		}
		slices.SortFunc(row, func(a, b Count) int { return cmp.Compare(a.Topic, b.Topic) })
		joined := row[:0]
		for _, c := range row {
			if last := len(joined) - 1; last >= 0 && joined[last].Topic == c.Topic {
				joined[last].N += c.N
			} else {
				joined = append(joined, c)
			}
		}
		merged.rows[w] = joined
	}
	return merged
}
