package score

import (
	"math/bits"
	"slices"

	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/numeric/sorted"
)

// A bagSet holds the bags that use a word.
type bagSet struct {
	bags []int32  // in order
	bits []uint64 // the same, for a word so common that they take no more room
}

// users returns, for each word of heads, the bags that hold it.
func users(c *fitted.Counts, heads [][]int32) []bagSet {
	users := make([]bagSet, len(c.Frequency))
	for _, w := range slices.Concat(heads...) {
		users[w].bags = []int32{}
	}
	for bag := range c.Seating.Bags() {
		for word := range c.Seating.Tokens(bag) {
			if u := users[word].bags; u != nil && (len(u) == 0 || u[len(u)-1] != int32(bag)) {
				users[word].bags = append(u, int32(bag))
			}
		}
	}
	for i := range users {
		if u := &users[i]; 32*len(u.bags) > c.Seating.Bags() {
			u.bits = make([]uint64, c.Seating.Bags()/64+1)
			for _, bag := range u.bags {
				u.bits[bag/64] |= 1 << (bag % 64)
			}
		}
	}
	return users
}

// shared counts the bags that are in both sets.
func (a bagSet) shared(b bagSet) (n int) {
	if len(a.bags) > len(b.bags) {
		a, b = b, a
	}
	switch {
	case b.bits == nil:
		return sorted.Shared(a.bags, b.bags)
	case a.bits == nil:
		for _, bag := range a.bags {
			n += int(b.bits[bag/64] >> (bag % 64) & 1)
		}
	default:
		for i, word := range a.bits {
			n += bits.OnesCount64(word & b.bits[i])
		}
	}
	return n
}
