package crf

import (
	"math"
	"math/rand/v2"
	"slices"
)

const (
	// A proposal on more than this many tables is made only now and then, so
	// that a round costs about one visit to each table. The rule is the same for
	// a split and for the merge that undoes it.
	proposalTables = 64

	// Most proposals are splits, since Gibbs moves find merges by themselves.
	splitShare = 0.7
)

// A splitter makes the proposals within one pool.
type splitter struct {
	shards []*shard
	menu   *Menu
	seeds  seedPrior
	*pool
	rng *rand.Rand

	order   []int32    // the tables in play, the two anchors first
	sides   [2][]int32 // where they went
	counts  [][2]int32 // by word, its count on each side
	fetched int32      // keeps fetch's reads from being optimised away
	words   []int32    // the words counted so far
}

func (s *splitter) run(shards []*shard, m *Menu, g *pool, gamma float64, room int, rng *rand.Rand) {
	s.shards, s.menu, s.pool, s.rng = shards, m, g, rng
	s.counts = padded(s.counts, m.Vocabulary())
	all := len(g.tables)
	if all < 2 {
		return
	}
	for range 2 + all/proposalTables {
		anchor := int32(rng.IntN(all))
		if rng.Float64() >= splitShare {
			s.tryMerge(anchor, gamma)
		} else if len(g.members)-len(g.dishes) < room {
			s.trySplit(anchor, gamma)
		}
	}
	s.pool = nil
}

func (s *splitter) affordable(tables int) bool { return s.rng.IntN(tables) < proposalTables }

// logChoice is the log of the chance of choosing the second anchor for a
// merge, over that of choosing it for the split.
func (s *splitter) logChoice(first, both int) float64 {
	return math.Log((1 - splitShare) / splitShare * float64(both-1) / float64(len(s.tables)-first))
}

func (s *splitter) trySplit(anchor int32, gamma float64) {
	k := s.dishOf[anchor]
	n := len(s.members[k])
	if n < 2 || !s.affordable(n) {
		return
	}
	s.order = append(s.order[:0], s.members[k]...)
	s.moveTo(0, anchor)
	s.shuffleFrom(1)
	logOdds := s.allocate(gamma, -1)
	if math.Log(s.rng.Float64()) < logOdds+s.logChoice(len(s.sides[0]), n) {
		s.members = append(s.members, nil)
		s.assign(k, s.sides[0])
		s.assign(int32(len(s.members)-1), s.sides[1])
	}
}

func (s *splitter) tryMerge(anchor int32, gamma float64) {
	k := s.dishOf[anchor]
	first := len(s.members[k])
	if first == len(s.tables) {
		return
	}
	other := s.tableOutside(k)
	l := s.dishOf[other]
	n := first + len(s.members[l])
	if !s.affordable(n) {
		return
	}
	s.order = append(append(s.order[:0], s.members[k]...), s.members[l]...)
	s.moveTo(0, anchor)
	s.moveTo(1, other)
	s.shuffleFrom(2)
	logOdds := s.allocate(gamma, l)
	if math.Log(s.rng.Float64()) < -logOdds-s.logChoice(first, n) {
		s.assign(k, s.order)
		s.members[l] = nil
	}
}

// tableOutside draws uniformly from the tables that do not have dish k.
func (s *splitter) tableOutside(k int32) int32 {
	i := s.rng.IntN(len(s.tables) - len(s.members[k]))
	for l := int32(0); ; l++ {
		if l == k {
			continue
		}
		if i < len(s.members[l]) {
			return s.members[l][i]
		}
		i -= len(s.members[l])
	}
}

func (s *splitter) moveTo(place int, table int32) {
	i := slices.Index(s.order, table)
	s.order[place], s.order[i] = table, s.order[place]
}

func (s *splitter) shuffleFrom(place int) {
	rest := s.order[place:]
	s.rng.Shuffle(len(rest), func(i, j int) { rest[i], rest[j] = rest[j], rest[i] })
}

func (s *splitter) assign(dish int32, tables []int32) {
	s.members[dish], s.changed = append(s.members[dish][:0], tables...), true
	for _, t := range tables {
		s.dishOf[t] = dish
	}
}
