package corpus

import (
	"math"
	"math/bits"
	"slices"

	"github.com/hdptopics/hdptopics/internal/numeric/sorted"
)

const (
	// minNearTerms is the shortest near copy. Shorter texts agree by chance.
	minNearTerms = 5

	// A near copy with more than maxOwnTerms of its own is loose, and a text can
	// have maxLooseCopies.
	maxOwnTerms, maxLooseCopies = 3, 5

	// maxAnswerTerms is the longest text that one "not" can turn into its opposite.
	maxAnswerTerms = 100

	// bands is how many pairs of min-hashes propose near copies (Broder 1997).
	// Texts of resemblance r share one with probability 1 - (1 - r²)^bands, which
	// is 96% at r = 3/4 and 99.9% at r = 9/10.
	bands = 4
)

// mix scrambles the bits of x, as the last step of SplitMix64 does.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// fold adds a number to a running hash.
func fold(hash uint64, n int32) uint64 { return mix(hash + uint64(n) + 0x9e3779b97f4a7c15) }

// findCopies sets aside the texts that have the same words as an earlier one.
// Case, links, mentions, numbers and punctuation have gone by now.
func (d *draft) findCopies() {
	sameWord := func(a, b token) bool { return d.lower[indexOf(a)] == d.lower[indexOf(b)] }
	retweet := int32(slices.Index(d.words, "rt"))
	body := func(doc []token) []token {
		for len(doc) > 0 && d.lower[indexOf(doc[0])] == retweet {
			doc = doc[1:]
		}
		return doc
	}
	d.match(nil, func(i int) uint32 {
		hash := uint64(0)
		for _, t := range body(d.docs[i]) {
			hash = fold(hash, d.lower[indexOf(t)])
		}
		return uint32(hash) | 1
	}, func(original []token, i int) bool { return slices.EqualFunc(body(original), body(d.docs[i]), sameWord) })
}

// findNearCopies sets aside the texts whose stems are nearly an earlier one's.
func (d *draft) findNearCopies() {
	keys := make([][bands + 1]uint32, len(d.docs))
	d.parallel(len(d.docs), func(from, to int) {
		for i := from; i < to; i++ {
			if len(d.docs[i]) >= minNearTerms && !d.verbatim[i] {
				keys[i] = d.signature(d.docs[i])
			}
		}
	})
	var slots []slot
	comparer, loose := comparer{draft: d}, map[int][]token{}
	for band := range bands + 1 {
		slots = d.match(slots, func(i int) uint32 { return keys[i][band] }, func(original []token, i int) bool {
			near := comparer.isNear(original, d.docs[i])
			if near && comparer.ownTerms(original, d.docs[i]) > maxOwnTerms {
				loose[i] = d.docs[i]
			}
			return near
		})
	}

	// Many texts that each add words of their own are not copies: they share a
	// form or a long signature.
	first, family := d.firstOriginals(), map[int32]int{}
	for i := range loose {
		family[first[i]]++
	}
	for i, doc := range loose {
		if family[first[i]] > maxLooseCopies {
			d.docs[i], d.originals[i] = doc, int32(i)
		}
	}
	d.originals = d.firstOriginals()
}

// firstOriginals follows each document's chain of originals to its start.
func (d *draft) firstOriginals() []int32 {
	first := slices.Clone(d.originals)
	for i, original := range first {
		first[i] = first[original]
	}
	return first
}

// A comparer compares the stems of two texts, in buffers that it reuses.
type comparer struct {
	*draft
	x, y []uint64
}

// isNear reports whether one text is the other cut short, as retweets are, or
// their resemblance is 3/4: the share of their runs of stems that both have.
// They must negate the same terms, unless they are long.
func (c *comparer) isNear(a, b []token) bool {
	if len(a) > len(b) {
		a, b = b, a
	}
	if 3*len(a) < 2*len(b) {
		return false
	}
	agree := func(a, b []token) bool { return len(a) > maxAnswerTerms || c.denials(a) == c.denials(b) }
	if slices.EqualFunc(a, b[:len(a)], func(s, t token) bool { return c.stemOf(s) == c.stemOf(t) }) {
		return agree(a, b[:len(a)])
	}
	// Long texts over few words share most pairs by chance, but not longer runs.
	shared := c.sharedRuns(a, b, 2+min(len(a)/50, 3))
	return 4*shared >= 3*(len(c.x)+len(c.y)-shared) && agree(a, b)
}

// ownTerms counts the terms of doc that the original lacks.
func (c *comparer) ownTerms(original, doc []token) int {
	return len(doc) - c.sharedRuns(original, doc, 1)
}

func (c *comparer) sharedRuns(a, b []token, width int) int {
	c.x, c.y = c.shingles(c.x[:0], a, width), c.shingles(c.y[:0], b, width)
	return sorted.Shared(c.x, c.y)
}

// signature returns a key for each band, and one for the text's opening. None is 0.
func (d *draft) signature(doc []token) (keys [bands + 1]uint32) {
	var least [2 * bands]uint64
	for i := range least {
		least[i] = math.MaxUint64
	}
	opening, previous := uint64(0), uint64(0)
	for i, t := range doc {
		stem := d.stemOf(t)
		if i < minNearTerms {
			opening = fold(opening, stem)
		}
		if i > 0 {
			hash := fold(previous, stem)
			for j := range least {
				hash = bits.RotateLeft64(hash, 29) * 0x9e3779b97f4a7c15
				least[j] = min(least[j], hash)
			}
		}
		previous = fold(0, stem)
	}
	for band := range bands {
		keys[band] = uint32(mix(least[2*band]+mix(least[2*band+1]))) | 1
	}
	keys[bands] = uint32(opening) | 1
	return keys
}

// shingles appends the sorted hashes of every run of width stems.
func (d *draft) shingles(hashes []uint64, doc []token, width int) []uint64 {
	for ; len(doc) >= width; doc = doc[1:] {
		hash := uint64(0)
		for _, t := range doc[:width] {
			hash = fold(hash, d.stemOf(t))
		}
		hashes = append(hashes, hash)
	}
	slices.Sort(hashes)
	return hashes
}

// A slot of a hash table holds a key and a document that has it.
type slot struct {
	key uint32
	doc int32
}

// match compares each text with the first few that have the same key, which
// keeps the cost linear, and sets it aside if one is the same. A key of 0
// matches nothing. It returns its table for reuse.
func (d *draft) match(slots []slot, key func(doc int) uint32, same func(original []token, doc int) bool) []slot {
	const candidates = 4
	clear(slots)
	for i := range d.texts {
		k := key(i)
		if k == 0 {
			continue
		}
		if slots == nil {
			slots = make([]slot, 2<<bits.Len(uint(len(d.docs))))
		}
		mask := uint32(len(slots) - 1)
		for at, tried := k>>1&mask, 0; tried < candidates; at = (at + 1) & mask {
			s := &slots[at]
			if s.key == 0 {
				*s = slot{k, int32(i)}
				break
			}
			if s.key != k {
				continue
			}
			if tried++; same(d.docs[s.doc], i) {
				d.originals[i], d.docs[i] = s.doc, nil
				break
			}
		}
	}
	return slots
}
