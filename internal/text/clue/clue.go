// Package clue tells which of up to 64 languages a text is in, by its stop
// words. That costs a few nanoseconds a word once the words' sets are cached.
package clue

// A Set holds the languages, by index, that have a word as a stop word.
type Set uint64

// Of returns the set of a word.
func Of[L interface{ IsStop(string) bool }](word string, languages []L) (set Set) {
	for i, l := range languages {
		if l.IsStop(word) {
			set |= 1 << i
		}
	}
	return set
}

// Has reports whether the language with the given index is in the set.
func (s Set) Has(language int) bool { return s>>language&1 != 0 }

// Votes counts, for each language, the words of one text that speak for it.
type Votes []int32

// Add counts one word.
func (v Votes) Add(set Set) {
	for i := 0; set != 0 && i < len(v); i, set = i+1, set>>1 {
		v[i] += int32(set & 1)
	}
}

// Best returns the index of the language with the most votes; the first of equals.
func (v Votes) Best() int {
	best := 0
	for i, n := range v {
		if n > v[best] {
			best = i
		}
	}
	return best
}
