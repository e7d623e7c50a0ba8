package fitted

import (
	"hash/maphash"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/text/rowid"
	"github.com/hdptopics/hdptopics/internal/text/value"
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

// Listed returns a row that has the document's id and text, or -1. With sameGroup,
// it passes over the rows of other groups, unless the row or the document has none.
func (r *Recogniser) Listed(d corpus.Document, sameGroup bool) int {
	if d.ID == "" {
		return -1
	}
	row := r.withText(d, sameGroup)
	// An earlier release took only the title of a table's row, or only its body.
	if title, body, found := strings.Cut(d.Text, "\n\n"); found && d.Columns != nil {
		for _, d.Text = range []string{body, title} {
			if row < 0 {
				row = r.withText(d, sameGroup)
			}
		}
	}
	return row
}

func (r *Recogniser) withText(d corpus.Document, sameGroup bool) int {
	excerpt := d.Excerpt()
	for i, more := r.rows[r.key(excerpt, rowid.Base(d.ID))]; more; i, more = r.next[i], r.next[i] > 0 {
		// A near copy has its original's words, so only its start can be compared.
		row := &r.c.Rows[i]
		elsewhere := sameGroup && row.Group != d.Group && row.Group != "" && value.Key(d.Group) != "" && value.Key(row.Group) != value.Key(d.Group)
		if !elsewhere && row.Excerpt == excerpt && (isWhole(excerpt) || row.Status != corpus.OK || r.sameWords(row, d)) {
			return int(i)
		}
	}
	// The row may have kept what is now left out of the same text: "&amp;" for "&", or a footer.
	if i, ok := r.rows[r.key(anyText, d.ID)]; ok && r.c.Rows[i].ID == d.ID {
		row := &r.c.Rows[i]
		if row.Excerpt != excerpt && hasEscapes(row.Excerpt) && r.sameWords(row, d) || strings.Contains(row.Excerpt, excerpt) && isRunOf(r.words(row, d)) {
			return int(i)
		}
	}
	return -1
}

// Find returns the row that lists the document, or else one that it is a copy of, or -1.
func (r *Recogniser) Find(d corpus.Document) int {
	row := r.Listed(d, false)
	if row < 0 && r.Original(d) != nil {
		return int(r.rows[r.key(d.Excerpt(), "")])
	}
	return row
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

// isRunOf reports whether a part, too long to be so by chance, lies within a longer whole.
func isRunOf(whole, part []int32) bool {
	const fewest = 4
	for i := 0; len(part) >= fewest && len(part) < len(whole) && i+len(part) <= len(whole); i++ {
		if slices.Equal(part, whole[i:i+len(part)]) {
			return true
		}
	}
	return false
}

func (r *Recogniser) sameWords(row *corpus.Row, d corpus.Document) bool {
	return slices.Equal(r.words(row, d))
}

// words returns a row's words and the document's, without those that the
// vocabulary may have gained since.
func (r *Recogniser) words(row *corpus.Row, d corpus.Document) (stored, bag []int32) {
	stored, bag = r.c.Seating.AppendWords(nil, row.Bag), r.c.Lexicon.Bag(d)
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
	return slices.DeleteFunc(stored, changed), slices.DeleteFunc(bag, changed)
}
