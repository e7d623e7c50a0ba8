//go:build !purego

package crf

import (
	"math"
	"unsafe"

	"golang.org/x/sys/cpu"

	"github.com/hdptopics/hdptopics/internal/numeric/vec"
)

// screenWords takes eight words at a time, if it may read on into the next document and
// its 32-bit offsets reach every row.
func screenWords(s *screen, c *counts, words []int32, seats []uint16) uint64 {
	n := (len(words) + vec.Lanes - 1) &^ (vec.Lanes - 1)
	if !cpu.X86.HasAVX2 || min(cap(words), cap(seats)) < n || max(len(c.dense.bytes), len(c.rows)*int(unsafe.Sizeof(row{}))) > math.MaxInt32 {
		return screenWordsGo(s, c, words, seats)
	}
	return screenWordsAVX2(s, c, words[:n], &seats[0])
}

//go:noescape
func screenWordsAVX2(s *screen, c *counts, words []int32, seats *uint16) uint64

//go:noescape
func prefetch(c *counts, words []int32)
