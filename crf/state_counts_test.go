package crf

import (
	"math"
	"slices"
	"testing"
)

// Counts start on either side of each maxCount, and walk across it.
func TestCountsHoldAnyNumber(t *testing.T) {
	rng := stream(1).rand()
	for _, maxCount := range []int32{math.MaxUint8, math.MaxUint16} {
		const words, topics = 6, 40
		menu, want := &Menu{eta: 1}, [words][3 * topics]int32{}
		menu.addWords(words)
		for word := range words {
			for k := range []int{1, 1, 2, topics}[word%4] {
				if want[word][k] = 1; k < 2 || maxCount > math.MaxUint8 {
					want[word][k] = maxCount - 2 + rng.Int32N(5)
				}
				menu.rows[word] = append(menu.rows[word], Count{int32(k), want[word][k]})
			}
		}
		s, c := newShard([][]int32{{0, 1, 2, 3, 4, 5}}, 0, words), new(counts)
		if c.load(s, menu, topics); c.dense.maxCount != maxCount || !slices.ContainsFunc(c.rows, func(r row) bool { return !r.isDense() }) {
			t.Fatalf("maxCount is %d, want %d and some sparse rows: %v", c.dense.maxCount, maxCount, c.rows)
		}
		c.dense.widen(len(want[0]))
		for range 20_000 {
			word, k := rng.IntN(words), uint16(rng.IntN(1+rng.IntN(len(want[0]))))
			r := &c.rows[word]
			if want[word][k] == 0 || rng.IntN(2) == 0 {
				c.add(r, k)
				want[word][k]++
			} else {
				c.remove(r, k)
				want[word][k]--
			}
			got := c.dense.get(c.dense.start(r.dense), k)
			for _, cell := range c.cellsOf(r) {
				if cell.Topic == int32(k) {
					got += cell.N
				}
			}
			if got != want[word][k] {
				t.Fatalf("maxCount %d: word %d has %d in dish %d, want %d", maxCount, word, got, k, want[word][k])
			}
		}
	}
}
