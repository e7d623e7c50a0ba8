// Package rowid keeps documents' ids apart as they arrive one by one, with the
// suffixes that package corpus gives: "#2", "#3" and so on.
package rowid

import (
	"strconv"
	"strings"
)

// A Set holds the ids in use, each with the last suffix tried for it.
type Set map[string]int

// Claim returns id, with a suffix if it is in use, and marks the result as used.
func (s Set) Claim(id string) string {
	free := id
	for s[free] > 0 {
		s[id]++
		free = id + "#" + strconv.Itoa(s[id])
	}
	s[free] = 1
	return free
}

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
