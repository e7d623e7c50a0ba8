// Package corpus turns documents into bags of words.
//
// [Build] reads the documents once. It finds their languages, drops stop words,
// stems, sets copies aside, joins phrases, and prunes rare and ubiquitous words.
// Every document keeps its row. The [Lexicon] that results treats new documents
// in the same way, and a [Census] makes one from documents that lie on many
// machines.
package corpus

import (
	"context"
	"iter"
	"time"

	"github.com/hdptopics/hdptopics/internal/text/rowid"
)

// A Corpus is a collection of documents, ready for a topic model.
type Corpus struct {
	Rows    []Row     // one for each document, in input order
	Bags    [][]int32 // word ids in text order, one bag for each row that is OK; empty only if the document has a Vector
	Lexicon *Lexicon
	Summary Summary

	Passages []Passage // of the long documents, in order
}

// A Row says what became of one document.
type Row struct {
	ID      string // unique: the second use of an id gets "#2", and so on
	Source  string
	Group   string
	Excerpt string // for an unreadable row, the cause
	Time    time.Time
	Status  Status
	Bag     int // index in Bags; a duplicate has its original's; -1 if none
}

// A Status says whether a document takes part in the fit.
type Status uint8

// The statuses of a row.
const (
	OK         Status = iota // it has a bag of its own
	Empty                    // no word was left
	Duplicate                // it repeats an earlier document, exactly or nearly
	Unreadable               // its reader reported an error
)

// String returns "ok", "empty", "duplicate" or "unreadable".
func (s Status) String() string {
	if s > Unreadable {
		return "invalid"
	}
	return [...]string{"ok", "empty", "duplicate", "unreadable"}[s]
}

// Build makes a corpus of the documents. An error from the iterator ends it. If
// no document has a word, the corpus has rows but no bags. The result does not
// depend on the number of threads.
func Build(ctx context.Context, docs iter.Seq2[Document, error], o Options) (*Corpus, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	return (&Lexicon{options: o}).Extend(ctx, docs, o.Threads)
}

// Extend makes a corpus of further documents, with the options that made l. Its
// lexicon keeps every id of l and appends the new words; l does not change.
// Copies and repeated ids are looked for among the new documents only.
// A word that was dropped as too common stays out.
func (l *Lexicon) Extend(ctx context.Context, docs iter.Seq2[Document, error], threads int) (*Corpus, error) {
	d, err := l.prepare(ctx, docs, threads)
	if err != nil {
		return nil, err
	}
	c := &Corpus{Rows: d.rows}
	c.Lexicon, c.Summary = l.grow(d.census(l.options, minPhraseCount))
	if err := d.encode(ctx, c.Lexicon, l.Len()); err != nil {
		return nil, err
	}
	c.Summary.Phrases = c.Lexicon.phrasesFrom(l.Len() + d.verbatimWords)
	c.Summary.RepeatedIDs = rowid.MakeUnique(len(c.Rows), func(i int) *string { return &c.Rows[i].ID })
	c.seat(d)
	return c, nil
}

// seat gives each row its status and its bag.
func (c *Corpus) seat(d *draft) {
	c.Bags = d.docs[:0]
	for i, bag := range d.docs {
		row := &c.Rows[i]
		row.Bag = -1
		if original := int(d.originals[i]); original != i {
			row.Bag = c.Rows[original].Bag
		}
		switch {
		case row.Status == Unreadable:
			c.Summary.Unreadable++
		case row.Bag >= 0:
			row.Status = Duplicate
			c.Summary.Duplicates++
		case len(bag) == 0 && (!d.hasVector[i] || c.Lexicon.Len() == 0):
			row.Status = Empty
			c.Summary.Empty++
		default:
			row.Bag = len(c.Bags)
			c.Bags = append(c.Bags, bag[:len(bag):len(bag)])
			if c.Passages = appendWorded(c.Passages, d.passages[i], row.Bag); d.passages[i] != nil && len(bag) > 0 {
				c.Summary.Long++
			}
			c.Summary.OK++
			c.Summary.Tokens += len(bag)
		}
	}
	c.Summary.Rows, c.Summary.Passages = len(c.Rows), len(c.Passages)
}
