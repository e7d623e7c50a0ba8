// Package rowid keeps documents' ids apart, with the suffixes "#2", "#3" and so on.
package rowid

import (
	"hash/maphash"
	"slices"
	"strconv"
	"strings"
)

// A Set is for ids that arrive one by one. It holds those in use, each
// with the last suffix tried for it.
type Set map[string]int

// Claim returns id, with a suffix if it is in use, and marks the result as used.
func (s Set) Claim(id string) string {
	free := id
	for s[free] > 0 {
		s[id]++
		free = suffixed(id, s[id])
	}
	s[free] = 1
	return free
}

// MakeUnique is for n ids that are all at hand. It passes over any suffixed id
// that is among them, and returns how many it changed. Sorted hashes find the
// repeats at 8 bytes an id, where a Set would take several times that.
func MakeUnique(n int, at func(i int) *string) int {
	seed := maphash.MakeSeed()
	hashes := make([]uint64, n)
	for i := range n {
		hashes[i] = maphash.String(seed, *at(i))
	}
	slices.Sort(hashes)
	repeated := map[uint64]bool{}
	for i := 1; i < len(hashes); i++ {
		if hashes[i] == hashes[i-1] {
			repeated[hashes[i]] = true
		}
	}
	if len(repeated) == 0 {
		return 0
	}

	changed, uses := 0, map[string]int{}
	for i := range n {
		id := *at(i)
		if !repeated[maphash.String(seed, id)] {
			continue
		}
		if uses[id]++; uses[id] == 1 {
			continue
		}
		for changed++; ; uses[id]++ {
			*at(i) = suffixed(id, uses[id])
			if _, taken := slices.BinarySearch(hashes, maphash.String(seed, *at(i))); !taken {
				break
			}
		}
	}
	return changed
}

func suffixed(id string, n int) string { return id + "#" + strconv.Itoa(n) }

// Base returns id without its suffixes.
func Base(id string) string {
	for {
		stem := strings.TrimRight(id, "0123456789")
		if stem == id || !strings.HasSuffix(stem, "#") {
			return id
		}
		id = stem[:len(stem)-1]
	}
}
