package fitted

import (
	"hash/maphash"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/rowid"
)

// A Recogniser finds a document among a model's rows.
type Recogniser struct {
	c    *Counts
	seed maphash.Seed
	rows map[uint64]int32 // by the hash of an excerpt, with the id and without
}

// Recogniser indexes the rows.
func (c *Counts) Recogniser() *Recogniser {
	r := &Recogniser{c, maphash.MakeSeed(), make(map[uint64]int32, 2*len(c.Rows))}
	for i := range slices.Backward(c.Rows) { // so that the first row wins
		row := &c.Rows[i]
		r.rows[r.key(row.Excerpt, row.ID)] = int32(i)
		if row.Bag >= 0 {
			r.rows[r.key(row.Excerpt, "")] = int32(i)
		}
	}
	return r
}

func (r *Recogniser) key(excerpt, id string) uint64 {
	return maphash.Comparable(r.seed, [2]string{excerpt, rowid.Base(id)})
}

// Listed reports whether a row has the document's id and text.
func (r *Recogniser) Listed(d corpus.Document) bool { return d.ID != "" && r.find(d, d.ID) != nil }

// Original returns a row with topics that has the document's text, or nil.
func (r *Recogniser) Original(d corpus.Document) *corpus.Row {
	if row := r.find(d, ""); row != nil && row.Bag >= 0 {
		return row
	}
	return nil
}

func (r *Recogniser) find(d corpus.Document, id string) *corpus.Row {
	excerpt := d.Excerpt()
	i, ok := r.rows[r.key(excerpt, id)]
	if !ok || r.c.Rows[i].Excerpt != excerpt {
		return nil
	}
	row := &r.c.Rows[i]
	if !strings.HasSuffix(excerpt, "…") {
		return row // the excerpt is the whole text
	}
	// Compare the words, but for those that the vocabulary may have gained since.
	// A near copy has its original's words, so only its start can be compared.
	var stored []int32
	if row.Bag >= 0 {
		stored = r.c.Seating.AppendWords(nil, row.Bag)
	}
	bag := r.c.Lexicon.Bag(d)
	if len(stored) > 0 {
		newest := slices.Max(stored)
		bag = slices.DeleteFunc(bag, func(w int32) bool { return w > newest })
	}
	if slices.Equal(bag, stored) || id != "" && row.Status == corpus.Duplicate {
		return row
	}
	return nil
}
