package fitted

import (
	"hash/maphash"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/text/rowid"
)

// A Recogniser finds a document among a model's rows, which keep only the start
// of a text and its words.
type Recogniser struct {
	c     *Counts
	seed  maphash.Seed
	rows  map[uint64]int32 // the first, by the hash of its excerpt, its id, or both
	next  []int32          // by row: the next one with that excerpt and id, or 0
	stems map[string]int32
}

// Recogniser indexes the rows.
func (c *Counts) Recogniser() *Recogniser {
	r := &Recogniser{c, maphash.MakeSeed(), make(map[uint64]int32, 3*len(c.Rows)), make([]int32, len(c.Rows)), map[string]int32{}}
	for i := range slices.Backward(c.Rows) { // so that the first row wins
		row := &c.Rows[i]
		both := r.key(row.Excerpt, rowid.Base(row.ID))
		r.next[i], r.rows[both] = r.rows[both], int32(i)
		if row.Bag >= 0 {
			r.rows[r.key(row.Excerpt, "")], r.rows[r.key(anyText, row.ID)] = int32(i), int32(i)
		}
	}
	for word := range c.Lexicon.Len() {
		r.stems[c.Lexicon.Stem(word)] = int32(word)
	}
	return r
}

const anyText = "\xff" // no excerpt is this

func (r *Recogniser) key(excerpt, id string) uint64 {
	return maphash.Comparable(r.seed, [2]string{excerpt, id})
}

// Listed reports whether a row has the document's id and text.
func (r *Recogniser) Listed(d corpus.Document) bool {
	if d.ID == "" {
		return false
	}
	excerpt := d.Excerpt()
	for i, more := r.rows[r.key(excerpt, rowid.Base(d.ID))]; more; i, more = r.next[i], r.next[i] > 0 {
		// A near copy has its original's words, so only its start can be compared.
		if row := &r.c.Rows[i]; row.Excerpt == excerpt && (isWhole(excerpt) || row.Status != corpus.OK || r.sameWords(row, d)) {
			return true
		}
	}
	// An earlier release may have kept another excerpt of the same text, with "&amp;" for "&".
	i, ok := r.rows[r.key(anyText, d.ID)]
	return ok && r.c.Rows[i].ID == d.ID && hasEscapes(r.c.Rows[i].Excerpt) && r.sameWords(&r.c.Rows[i], d)
}

// Original returns a row with topics that has the document's text, or nil.
func (r *Recogniser) Original(d corpus.Document) *corpus.Row {
	excerpt := d.Excerpt()
	if i, ok := r.rows[r.key(excerpt, "")]; ok {
		if row := &r.c.Rows[i]; row.Bag >= 0 && row.Excerpt == excerpt && (isWhole(excerpt) || r.sameWords(row, d)) {
			return row
		}
	}
	return nil
}

func isWhole(excerpt string) bool { return !strings.HasSuffix(excerpt, "…") }

func hasEscapes(excerpt string) bool {
	return strings.ContainsAny(excerpt, `&\<`) || strings.HasPrefix(excerpt, "b'") || strings.HasPrefix(excerpt, `b"`)
}

// sameWords compares a row's words with the document's, but for those that the
// vocabulary may have gained since.
func (r *Recogniser) sameWords(row *corpus.Row, d corpus.Document) bool {
	stored, bag := r.c.Seating.AppendWords(nil, row.Bag), r.c.Lexicon.Bag(d)
	newest := slices.Max(append(stored, -1))
	joined := map[int32]bool{} // the words of phrases that were gained, which may stand beside them or not
	for _, term := range bag {
		if first, second, ok := strings.Cut(r.c.Lexicon.Stem(int(term)), " "); ok && term > newest {
			for _, stem := range []string{first, second} {
				if word, known := r.stems[stem]; known {
					joined[word] = true
				}
			}
		}
	}
	changed := func(word int32) bool { return word > newest || joined[word] }
	return slices.Equal(slices.DeleteFunc(stored, changed), slices.DeleteFunc(bag, changed))
}
