package crf

import (
	"math/rand/v2"
	"slices"
)

// Split-merge proposals on dishes (Jain and Neal 2004; Wang and Blei 2012),
// with the sequential allocation of Dahl 2003. They are exact at any number of
// shards, as they run between sweeps on the whole seating.
//
// To run side by side, each dish is thrown into one of G pools at random. A
// Dirichlet process thinned like that is G independent ones of concentration
// γ/G, so the pools need not see each other.

// maxPools is small, because two dishes can merge only within a pool.
const maxPools = 4

// A tableRef finds a table in the corpus.
type tableRef struct {
	doc          int32 // in its shard
	shard, table uint16
}

// A pool is the tables of some dishes.
type pool struct {
	tables  []tableRef
	dishOf  []int32   // by table, an index into members
	members [][]int32 // by dish, its tables; splits append dishes
	dishes  []uint16  // the topics that the first members were
	changed bool
}

// poolArrays hold the arrays of all pools, a value for each table. They are kept
// between rounds, since as garbage they would double a large fit's memory.
type poolArrays struct {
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
func (c *Chain) splitMerge(s stream, poolCount int) {
	m := c.menu
	pools := c.formPools(poolCount, s.sub(forPools).rand())
	room, seeds := (c.topicLimit()-m.Topics())/len(pools), c.seeds()
	c.workers.each(len(pools), func(w *worker, i int) {
		w.splitter.seeds = seeds
		w.splitter.run(c.shards, m, &pools[i], m.gamma/float64(len(pools)), room, s.sub(forSplitMerge).sub(i).rand())
	})
	if !slices.ContainsFunc(pools, func(g pool) bool { return g.changed }) {
		return
	}
	c.poolArrays.dishes = padded(c.poolArrays.dishes, len(c.shards))
	next := c.poolArrays.dishes
	for i, sh := range c.shards {
		next[i] = append(next[i][:0], sh.dishes...)
	}
	for _, g := range pools {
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
					w.serve(&w.tables[t], w.tableWords(t), dish)
				}
			}
		})
	})
}

func (c *Chain) formPools(n int, rng *rand.Rand) []pool {
	m := c.menu
	pools := make([]pool, n)
	type place struct{ pool, dish int32 }
	places, sizes := make([]place, m.Topics()), make([]int, len(pools))
	f, all := &c.poolArrays, m.allTables()
	f.tables, f.dishOf, f.members = sized(f.tables, all), sized(f.dishOf, all), sized(f.members, all)
	tables, dishOf, members := f.tables, f.dishOf, f.members
	for k := c.frozen; k < m.Topics(); k++ {
		i := rng.IntN(len(pools))
		g := &pools[i]
		places[k] = place{int32(i), int32(len(g.dishes))}
		g.dishes, g.members = append(g.dishes, uint16(k)), append(g.members, carve(&members, m.tables[k]))
		sizes[i] += m.tables[k]
	}
	for i, size := range sizes {
		pools[i].tables, pools[i].dishOf = carve(&tables, size), carve(&dishOf, size)
	}
	c.workers.each(len(pools), func(_ *worker, index int) {
		g := &pools[index]
		for i, s := range c.shards {
			for doc := range s.documents() {
				for t, k := range s.dishesOf(doc) {
					if p := places[k]; int(k) >= c.frozen && int(p.pool) == index {
						g.members[p.dish] = append(g.members[p.dish], int32(len(g.tables)))
						g.tables, g.dishOf = append(g.tables, tableRef{int32(doc), uint16(i), uint16(t)}), append(g.dishOf, p.dish)
					}
				}
			}
		}
	})
	return pools
}
