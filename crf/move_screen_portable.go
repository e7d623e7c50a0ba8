//go:build !amd64 || purego

package crf

func screenWords(s *screen, c *counts, words []int32, seats []uint16) uint64 {
	return screenWordsGo(s, c, words, seats)
}

// prefetch reads a byte from each cache line of the words' dense rows. Go cannot
// ask for memory without waiting, but here the waits overlap. Inlined, the reads
// would be optimised away with their sum.
//
//go:noinline
func prefetch(c *counts, words []int32) (sum uint8) {
	for _, word := range words {
		counts := c.dense.row(c.dense.start(c.rows[word].dense))
		for i := 0; i < len(counts); i += 64 {
			sum += counts[i]
		}
		sum += counts[len(counts)-1]
	}
	return sum
}
