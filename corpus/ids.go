package corpus

import (
	"hash/maphash"
	"slices"
	"strconv"
)

// makeUnique adds "#2", "#3" and so on to repeated ids, passing over any such id
// that the input has itself, and returns how many it changed. Sorted hashes find
// the repeats at 8 bytes a row.
func makeUnique(rows []Row) int {
	seed := maphash.MakeSeed()
	hashes := make([]uint64, len(rows))
	for i := range rows {
		hashes[i] = maphash.String(seed, rows[i].ID)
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
	for i := range rows {
		id := rows[i].ID
		if !repeated[maphash.String(seed, id)] {
			continue
		}
		if uses[id]++; uses[id] == 1 {
			continue
		}
		for changed++; ; uses[id]++ {
			rows[i].ID = id + "#" + strconv.Itoa(uses[id])
			if _, taken := slices.BinarySearch(hashes, maphash.String(seed, rows[i].ID)); !taken {
				break
			}
		}
	}
	return changed
}
