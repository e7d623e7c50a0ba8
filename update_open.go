package hdptopics

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/hdptopics/hdptopics/internal/fitted"
)

// Two posts are too few to open a topic, or to tell that they belong together,
// and once seated for good they would draw the rest of their story after them.
// So a small update stays open: the next one takes its documents out again and
// samples them with its own. It closes when one of its topics can stand, or
// when sampling it again would take too long.
const (
	standingDocuments = 30
	mostOpenTokens    = 50_000
)

// reopened returns m as it was before its open updates, but with all its rows
// and words, and the bags of those updates. Its edits are there, but not applied.
func (m *Model) reopened() (*Model, [][]int32, error) {
	edits := m.edits
	m = m.Unedited().clone()
	m.edits = edits
	c, open := &m.counts, m.counts.Open
	if open == nil || m.editsAfter(len(open.Tables)) { // a topic that a person has dealt with stands
		return m, nil, nil
	}
	first, topics := c.Seating.Bags()-open.Bags, len(open.Tables)
	if first < 0 || open.Bags < 1 || topics > len(m.topics) || slices.ContainsFunc(c.MenuIndex[:topics], func(k int) bool { return k >= topics }) {
		return nil, nil, fmt.Errorf("the model file is damaged: it has no %d open documents after %d topics", open.Bags, topics)
	}
	menu, err := c.Menu.Without(func(yield func(word, topic int) bool) {
		for bag := first; bag < c.Seating.Bags(); bag++ {
			for word, id := range c.Seating.Tokens(bag) {
				if !yield(word, c.MenuIndex[id-1]) {
					return
				}
			}
		}
	}, open.Tables)
	if err != nil {
		return nil, nil, fmt.Errorf("the model file is damaged: %w", err)
	}
	before := *m
	before.topics, before.counts.Menu, before.counts.Seating = slices.Clone(m.topics[:topics]), menu, c.Seating.First(first)
	before.latest, before.edits = &c.Seating, edits[:min(len(edits), topics)]
	var bags [][]int32
	for bag := first; bag < c.Seating.Bags(); bag++ {
		if bags = append(bags, c.Seating.AppendWords(nil, bag)); c.Seating.Main(bag) <= topics {
			before.topics[c.Seating.Main(bag)-1].Documents--
		}
	}
	return &before, bags, nil
}

// keepNumbers gives each new topic the id of the one that had most of its tokens
// before they were reopened. The rest, and any whose id is now past the last,
// fill the gaps by size.
func (m *Model) keepNumbers(before *Model, chain seated) {
	if before.latest == nil {
		return
	}
	type pair struct{ id, index int }
	c, closed, shared := &m.counts, len(before.topics), map[pair]int{}
	for first, bag := before.counts.Seating.Bags(), 0; first+bag < before.latest.Bags(); bag++ {
		now := chain.AppendTopics(nil, bag)
		for _, id := range before.latest.Tokens(first + bag) {
			if id > closed && int(now[0]) >= closed {
				shared[pair{id, int(now[0])}]++
			}
			now = now[1:]
		}
	}
	was, kept := map[int]int{}, map[int]int{} // ids by menu index, and the reverse
	for _, p := range slices.SortedFunc(maps.Keys(shared), func(a, b pair) int {
		return cmp.Or(shared[b]-shared[a], a.id-b.id, a.index-b.index)
	}) {
		if _, taken := kept[p.id]; !taken && was[p.index] == 0 {
			was[p.index], kept[p.id] = p.id, p.index
		}
	}
	rest := slices.DeleteFunc(slices.Clone(c.MenuIndex[closed:]), func(k int) bool { return was[k] > 0 && was[k] <= len(m.topics) })
	for id := closed + 1; id <= len(m.topics); id++ {
		k, same := kept[id]
		if !same {
			if k, rest = rest[0], rest[1:]; was[k] > 0 {
				m.notes = append(m.notes, fmt.Sprintf("topic %d of the last update is now topic %d", was[k], id))
			}
		}
		c.MenuIndex[id-1], m.topics[id-1].New = k, !same
	}
	c.Index()
	m.measure()
}

// opening returns what the next update needs to reopen this one, or nil if it is closed.
func (m *Model) opening(before *Model) *fitted.Open {
	was, tokens := before.counts.Menu, m.counts.Tokens
	for k := range was.Topics() {
		tokens -= was.Tokens(k)
	}
	if tokens > mostOpenTokens || slices.ContainsFunc(m.topics[was.Topics():], func(t Topic) bool { return t.Documents >= standingDocuments }) {
		return nil
	}
	return &fitted.Open{Bags: m.counts.Seating.Bags() - before.counts.Seating.Bags(), Tables: was.Tables()}
}
