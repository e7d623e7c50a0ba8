package crf

import (
	"math/bits"
	"slices"
)

// Dishes, and the tables of one restaurant, are numbered in 16 bits.
const (
	none     = 1<<16 - 1 // no dish, or no table
	maxSlots = none - 1
)

// A byDish has room for any dish, so an index needs no check.
type byDish[T any] [1 << 16]T

// A shard is a run of documents with their seating.
//
// It numbers its own words from the most frequent, keeping the corpus's order
// within each power of two, and sorts each document by that number. So the counts
// it needs are compact, a word's repeats are adjacent, and words with dense rows
// come first, which branch predictors like.
type shard struct {
	first      int     // the index of its first document in the corpus
	vocabulary []int32 // the corpus's id of each of its words
	ascending  []int32 // its words, in the order of the corpus's ids
	words      []int32
	starts     []int32 // document d is words[starts[d]:starts[d+1]]

	seating
	spare seating // the next seating's dishes, while it is being written
	votes
	delta delta
}

// A seating puts words at tables and dishes on tables. A document's tables
// are numbered in the order of their first words.
type seating struct {
	seats  []uint16 // by token, its table
	dishes []uint16 // by table
	firsts []int32  // document d's tables are dishes[firsts[d]:firsts[d+1]]
}

func (s *shard) documents() int { return len(s.starts) - 1 }

// wordsOf leaves only real words in the capacity, where the screen may read.
func (s *shard) wordsOf(doc int) []int32 { return s.words[s.starts[doc]:s.starts[doc+1]:len(s.words)] }

func (s *shard) seatsOf(doc int) []uint16  { return s.seats[s.starts[doc]:s.starts[doc+1]] }
func (s *shard) dishesOf(doc int) []uint16 { return s.dishes[s.firsts[doc]:s.firsts[doc+1]] }

// newShard indexes docs, whose words are all below vocabulary. No one is seated.
func newShard(docs [][]int32, first, vocabulary int) *shard {
	s := &shard{first: first, starts: make([]int32, len(docs)+1)}
	local := make([]int32, vocabulary) // first each word's frequency, then its number
	for d, doc := range docs {
		s.starts[d+1] = s.starts[d] + int32(len(doc))
		for _, w := range doc {
			local[w]++
		}
	}
	for w, n := range local {
		if n > 0 {
			s.ascending = append(s.ascending, int32(w))
		}
	}
	s.vocabulary = slices.Clone(s.ascending)
	slices.SortStableFunc(s.vocabulary, func(a, b int32) int { return bits.Len32(uint32(local[b])) - bits.Len32(uint32(local[a])) })
	for i, w := range s.vocabulary {
		local[w] = int32(i)
	}
	for i, w := range s.ascending {
		s.ascending[i] = local[w]
	}
	s.words = make([]int32, s.starts[len(docs)])
	for d, doc := range docs {
		words := s.wordsOf(d)
		for i, w := range doc {
			words[i] = local[w]
		}
		slices.Sort(words)
	}
	s.unseat()
	return s
}

func (s *shard) unseat() {
	s.seating = seating{seats: make([]uint16, len(s.words)), firsts: make([]int32, len(s.starts))}
}

// appendCounts appends a document's tokens by topic, the largest first, and
// equals in the order of their tables.
func (s *shard) appendCounts(dst []Count, doc int) []Count {
	dishes, start := s.dishesOf(doc), len(dst)
	for _, k := range dishes {
		dst = append(dst, Count{Topic: int32(k)})
	}
	tables := dst[start:]
	for _, t := range s.seatsOf(doc) {
		tables[t].N++
	}
	counts := tables[:0]
	for _, t := range tables {
		if i := slices.IndexFunc(counts, func(c Count) bool { return c.Topic == t.Topic }); i >= 0 {
			counts[i].N += t.N
		} else {
			counts = append(counts, t)
		}
	}
	slices.SortStableFunc(counts, func(a, b Count) int { return int(b.N - a.N) })
	return dst[:start+len(counts)]
}

// rename follows a merge, which numbers the dishes anew.
func (s *shard) rename(to []uint16) {
	renameAll(s.dishes, to)
	s.votes.rename(s, to)
}

func renameAll(slots, to []uint16) {
	for i, k := range slots {
		if k != none {
			slots[i] = to[k]
		}
	}
}
