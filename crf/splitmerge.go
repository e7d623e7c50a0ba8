package crf

import (
	"math"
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
	next := make([][]uint16, len(c.shards))
	for i, sh := range c.shards {
		next[i] = slices.Clone(sh.dishes)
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
	for k := c.frozen; k < m.Topics(); k++ {
		i := rng.IntN(len(groups))
		g := &groups[i]
		places[k] = place{int32(i), int32(len(g.dishes))}
		g.dishes, g.members = append(g.dishes, uint16(k)), append(g.members, make([]int32, 0, m.tables[k]))
		sizes[i] += m.tables[k]
	}
	c.crew.each(len(groups), func(_ *worker, index int) {
		g := &groups[index]
		g.tables, g.dishOf = make([]tableRef, 0, sizes[index]), make([]int32, 0, sizes[index])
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

var (
	// A proposal on more than this many tables is made only now and then, so
	// that its mean cost is bounded. The rule is the same for a split and for
	// the merge that undoes it.
	proposalTables = 64
	splitShare     = 0.7
	smEffort       = 1.0
)

// A splitter makes the proposals within one group.
type splitter struct {
	shards []*shard
	menu   *Menu
	*group
	rng *rand.Rand

	order  []int32    // the tables in play, the two anchors first
	sides  [2][]int32 // where they went
	counts [][2]int32 // by word, its count on each side
	words  []int32    // the words counted so far
}

func (s *splitter) run(shards []*shard, m *Menu, g *group, gamma float64, room int, rng *rand.Rand) {
	s.shards, s.menu, s.group, s.rng = shards, m, g, rng
	s.counts = padded(s.counts, m.Vocabulary())
	all := len(g.tables)
	if all < 2 {
		return
	}
	for range 2 + int(smEffort*float64(all))/proposalTables {
		anchor := int32(rng.IntN(all))
		if rng.Float64() >= splitShare {
			s.tryMerge(anchor, gamma)
		} else if len(g.members)-len(g.dishes) < room {
			s.trySplit(anchor, gamma)
		}
	}
	s.group = nil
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

// allocate deals the tables to two sides one by one: by their conditional
// weights, or, if second is a dish, as they are, that dish on side 1. It
// returns log p(split) / (p(merged) q(split)), in which each table's chosen
// weight cancels and leaves (weight_0 + weight_1) / weight_merged.
func (s *splitter) allocate(gamma float64, second int32) float64 {
	s.sides[0], s.sides[1], s.words = s.sides[0][:0], s.sides[1][:0], s.words[:0]
	var tokens [2]int
	odds := product{value: 1}
	for i, t := range s.order {
		party := s.addParty(t)
		likelihood := s.weigh(party, tokens)
		side := i
		switch {
		case i == 1:
			odds.times(gamma)
			odds.times(likelihood[1].value)
			odds.shift += likelihood[1].shift
		case i > 1:
			shift := commonShift(&likelihood)
			w0 := float64(float64(len(s.sides[0])) * likelihood[0].value)
			w1 := float64(float64(len(s.sides[1])) * likelihood[1].value)
			odds.times((w0 + w1) / float64(i))
			odds.shift += shift
			side = 0
			if s.dishOf[t] == second || second < 0 && s.rng.Float64()*(w0+w1) < w1 {
				side = 1
			}
		}
		s.sides[side] = append(s.sides[side], t)
		tokens[side] += len(party)
		for _, word := range party {
			s.counts[word][side]++
		}
	}
	for _, word := range s.words {
		s.counts[word] = [2]int32{}
	}
	return odds.log()
}

// addParty appends a table's words to those counted, and returns them.
func (s *splitter) addParty(t int32) []int32 {
	ref := s.tables[t]
	sh := s.shards[ref.shard]
	words, start := sh.wordsOf(int(ref.doc)), len(s.words)
	s.words = slices.Grow(s.words, len(words))
	party, n := s.words[start:start+len(words)], 0
	for i, seat := range sh.seatsOf(int(ref.doc)) {
		party[n] = words[i]
		n += int((uint32(seat^ref.table) - 1) >> 31)
	}
	for i, word := range party[:n] {
		party[i] = sh.vocabulary[word]
	}
	s.words = s.words[:start+n]
	return party[:n]
}

// weigh returns a party's likelihood on each side, over that on both merged.
func (s *splitter) weigh(party []int32, tokens [2]int) [2]product {
	ratios := [2]product{{value: 1}, {value: 1}}
	repeat, mass := 0.0, s.menu.mass()
	for i, word := range party {
		if repeat++; i == 0 || word != party[i-1] {
			repeat = 0
		}
		prior, size := float64(s.menu.base[word])+repeat, mass+float64(i)
		n0, n1 := float64(s.counts[word][0]), float64(s.counts[word][1])
		size0, size1 := size+float64(tokens[0]), size+float64(tokens[1])
		merged := (size0 + float64(tokens[1])) / ((prior + n0 + n1) * size0 * size1)
		ratios[0].times((prior + n0) * size1 * merged)
		ratios[1].times((prior + n1) * size0 * merged)
	}
	return ratios
}

// commonShift gives two products one shift, and returns it.
func commonShift(p *[2]product) float64 {
	if p[0].shift == p[1].shift {
		return p[0].shift
	}
	a, b := p[0].log(), p[1].log()
	shift := max(a, b)
	p[0].value, p[1].value = math.Exp(a-shift), math.Exp(b-shift)
	return shift
}
