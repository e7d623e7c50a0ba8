package crf

import (
	"math/rand/v2"
	"slices"
)

// Split-merge proposals on dishes (Jain and Neal 2004; Wang and Blei 2012),
// with the sequential allocation of Dahl 2003. They are exact at any number of
// shards, as they run between sweeps on the whole seating.
//
// To run side by side, each dish is thrown into one of G groups at random. A
// Dirichlet process thinned like that is G independent ones of concentration
// γ/G, so the groups need not see each other.

// maxGroups is small, because two dishes can merge only within a group.
const maxGroups = 4

// A tableRef finds a table in the corpus.
type tableRef struct {
	doc          int32 // in its shard
	shard, table uint16
}

// A group is the tables of some dishes.
type group struct {
	tables  []tableRef
	dishOf  []int32   // by table, an index into members
	members [][]int32 // by dish, its tables; splits append dishes
	dishes  []uint16  // the topics that the first members were
	changed bool
}

// A floor holds the arrays of all groups, a value for each table. It is kept
// between rounds, since as garbage it would double a large fit's memory.
type floor struct {
	tables          []tableRef
	dishOf, members []int32
	dishes          [][]uint16 // by shard, after the round
}

// carve cuts an empty slice with room for n values from the front of a buffer.
func carve[T any](buffer *[]T, n int) (part []T) {
	part, *buffer = (*buffer)[:0:n], (*buffer)[n:]
	return part
}

// splitMerge proposes splits and merges among the topics that are not frozen.
func (c *Chain) splitMerge(s stream, groupCount int) {
	m := c.menu
	groups := c.formGroups(groupCount, s.sub(forGroups).rand())
	room := (c.topicLimit() - m.Topics()) / len(groups)
	c.crew.each(len(groups), func(w *worker, i int) {
		w.splitter.run(c.shards, m, &groups[i], m.gamma/float64(len(groups)), room, s.sub(forSplitMerge).sub(i).rand())
	})
	if !slices.ContainsFunc(groups, func(g group) bool { return g.changed }) {
		return
	}
	c.floor.dishes = padded(c.floor.dishes, len(c.shards))
	next := c.floor.dishes
	for i, sh := range c.shards {
		next[i] = append(next[i][:0], sh.dishes...)
	}
	for _, g := range groups {
		for i, members := range g.members {
			if i == len(g.dishes) {
				g.dishes = append(g.dishes, uint16(m.Topics()))
				m.addTopics(1)
			}
			for _, t := range members {
				ref := g.tables[t]
				next[ref.shard][int(c.shards[ref.shard].firsts[ref.doc])+int(ref.table)] = g.dishes[i]
			}
		}
	}
	c.pass(func(w *worker, i int) {
		sh := c.shards[i]
		w.rewrite(sh, m.Topics(), func(doc int) {
			for t := range w.tables {
				if dish := next[i][int(sh.firsts[doc])+t]; dish != w.tables[t].dish {
					w.serve(&w.tables[t], w.party(t), dish)
				}
			}
		})
	})
}

func (c *Chain) formGroups(n int, rng *rand.Rand) []group {
	m := c.menu
	groups := make([]group, n)
	type place struct{ group, dish int32 }
	places, sizes := make([]place, m.Topics()), make([]int, len(groups))
	f, all := &c.floor, m.allTables()
	f.tables, f.dishOf, f.members = sized(f.tables, all), sized(f.dishOf, all), sized(f.members, all)
	tables, dishOf, members := f.tables, f.dishOf, f.members
	for k := c.frozen; k < m.Topics(); k++ {
		i := rng.IntN(len(groups))
		g := &groups[i]
		places[k] = place{int32(i), int32(len(g.dishes))}
		g.dishes, g.members = append(g.dishes, uint16(k)), append(g.members, carve(&members, m.tables[k]))
		sizes[i] += m.tables[k]
	}
	for i, size := range sizes {
		groups[i].tables, groups[i].dishOf = carve(&tables, size), carve(&dishOf, size)
	}
	c.crew.each(len(groups), func(_ *worker, index int) {
		g := &groups[index]
		for i, s := range c.shards {
			for doc := range s.documents() {
				for t, k := range s.dishesOf(doc) {
					if p := places[k]; int(k) >= c.frozen && int(p.group) == index {
						g.members[p.dish] = append(g.members[p.dish], int32(len(g.tables)))
						g.tables, g.dishOf = append(g.tables, tableRef{int32(doc), uint16(i), uint16(t)}), append(g.dishOf, p.dish)
					}
				}
			}
		}
	})
	return groups
}
