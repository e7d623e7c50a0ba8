// Package fulltext keeps what search needs of the documents that go on past
// their excerpts, in a bounded size however long the input is.
//
// A store holds their whole texts while these fit. After that it holds only the
// distinct words of each. When those no longer fit either, or would save little,
// it holds a random sample of the documents.
package fulltext

import (
	"encoding/binary"
	"iter"
	"math"
	"slices"
	"strings"
	"unicode/utf8"
)

// A Store does not change once it is made. A nil one holds nothing.
type Store struct {
	entries    []entry  // in order of row
	reduced    bool     // whether the entries hold words in place of texts
	vocabulary []string // of those words
	cutoff     uint32   // the highest Rank of a row that is kept
}

// An entry's data is a text, or the ids of its words in rising order, each as a
// varint of its distance from the one before. Without data, it says that the
// excerpt is the whole text, although it ends in an ellipsis.
type entry struct {
	row  int
	data string
}

// Rank orders rows at random. A sample is the rows of lowest rank, so a smaller
// sample that is drawn elsewhere lies within a store's.
func Rank(row int) uint32 {
	x := uint64(row+1) * 0x9E3779B97F4A7C15 // SplitMix64
	x = (x ^ x>>30) * 0xBF58476D1CE4E5B9
	x = (x ^ x>>27) * 0x94D049BB133111EB
	return uint32(x >> 32)
}

const everyRank = math.MaxUint32

// Text returns what is kept of the document that has a row and an excerpt: its
// whole text, or else the excerpt and its distinct words. Known is false if the
// store has no entry for the row.
func (s *Store) Text(row int, excerpt string) (text string, words []string, known bool) {
	if s == nil {
		return excerpt, nil, false
	}
	i, known := slices.BinarySearchFunc(s.entries, row, func(e entry, row int) int { return e.row - row })
	switch {
	case !known || s.entries[i].data == "":
		return excerpt, nil, known
	case !s.reduced:
		return s.entries[i].data, nil, true
	}
	words = make([]string, 0, len(s.entries[i].data))
	for id := range IDs(s.entries[i].data) {
		words = append(words, s.vocabulary[id])
	}
	return excerpt, words, true
}

// AppendIDs appends ids, given in rising order, as the varints of their steps.
func AppendIDs(dst []byte, ids []int) []byte {
	last := 0
	for _, id := range ids {
		dst, last = binary.AppendUvarint(dst, uint64(id-last)), id
	}
	return dst
}

// IDs undoes AppendIDs. Damaged data gives ids that are out of range.
func IDs(data string) iter.Seq[int] {
	return func(yield func(int) bool) {
		id, shift := 0, 0
		for i := range len(data) {
			id += int(data[i]&0x7f) << shift
			if shift += 7; data[i] < 0x80 {
				if shift = 0; !yield(id) {
					return
				}
			}
		}
	}
}

// LooksCut guesses whether a document that has no entry goes on past its
// excerpt, given its number of tokens. A short post may end in an ellipsis of its own.
func LooksCut(excerpt string, tokens int) bool {
	const shortestOfText, longestOfTerms = 250, 81 // excerpts that are cut, in characters
	n := utf8.RuneCountInString(excerpt)
	return strings.HasSuffix(excerpt, "…") && (n >= shortestOfText || n <= longestOfTerms && tokens > strings.Count(excerpt, " ")+1)
}
