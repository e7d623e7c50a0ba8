//go:build !amd64 || purego

package crf

func sift(s *sieve, c *counts, words []int32, seats []uint16) uint64 {
	return siftGo(s, c, words, seats)
}

// prefetch does nothing, since Go has no way to ask for memory without waiting.
func prefetch(*counts, []int32) {}
