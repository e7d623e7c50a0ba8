package sampling

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/text/rowid"
)

type documents = iter.Seq2[corpus.Document, error]

// Newcomers keeps what a model has already out of an update.
type Newcomers struct {
	old    *fitted.Counts
	known  *fitted.Recogniser
	listed int                 // documents passed over
	met    []bool              // by old row: the input has held it under its own group
	copies map[int]*corpus.Row // by new row: the old row whose text it repeats
}

// NewcomersTo returns the filter for an update of old.
func NewcomersTo(old *fitted.Counts) *Newcomers {
	return &Newcomers{old: old, known: old.Recogniser(), met: make([]bool, len(old.Rows)), copies: map[int]*corpus.Row{}}
}

// Read returns the corpus of the documents that the model lacks, or nil if it has
// them all. The rows number their bags after the model's. The watchers see each document that gets a row.
func (s *Newcomers) Read(ctx context.Context, docs documents, threads int, watchers ...func(documents) documents) (*corpus.Corpus, error) {
	docs = s.sift(docs)
	for _, watch := range watchers {
		docs = watch(docs)
	}
	c, err := s.old.Lexicon.Extend(ctx, docs, threads)
	if err != nil || s.listed > 0 && len(c.Rows) == 0 {
		return nil, err
	}
	s.place(c.Rows)
	return c, nil
}

// isListed reports whether the model has a document already. Under another group it is a copy, if that group
// is from a column or the input has also held it under the old one: a folder's name depends on how it was given.
func (s *Newcomers) isListed(d corpus.Document) bool {
	if row := s.known.Listed(d, true); row >= 0 {
		s.met[row] = true
		return true
	}
	row := s.known.Listed(d, false)
	return row >= 0 && !s.met[row] && !slices.ContainsFunc(d.Values, func(v string) bool { return strings.TrimSpace(v) == d.Group })
}

var errCopy = errors.New("a copy") // holds a document's row, and keeps its words out

func (s *Newcomers) sift(docs documents) documents {
	return func(yield func(corpus.Document, error) bool) {
		row := 0
		for d, err := range docs {
			if err == nil && s.isListed(d) {
				s.listed++
				continue
			}
			if err == nil && d.Terms == nil && !s.old.Lexicon.KeepsDuplicates() {
				if original := s.known.Original(d); original != nil {
					s.copies[row], d.Err = original, errCopy
				}
			}
			if row++; !yield(d, err) {
				return
			}
		}
	}
}

// place makes the new rows follow the model's own.
func (s *Newcomers) place(rows []corpus.Row) {
	ids := make(rowid.Set, len(s.old.Rows)+len(rows))
	for i := range s.old.Rows {
		ids.Claim(s.old.Rows[i].ID)
	}
	for i := range rows {
		r := &rows[i]
		r.ID = ids.Claim(r.ID)
		if original, ok := s.copies[i]; ok {
			r.Status, r.Bag, r.Excerpt = corpus.Duplicate, original.Bag, original.Excerpt
		} else if r.Bag >= 0 {
			r.Bag += s.old.Seating.Bags()
		}
	}
}

// Notes says what an update added to a start. If it added no word, an error says more.
func (s *Newcomers) Notes(c *corpus.Corpus, start Start) []string {
	if len(c.Bags) == 0 {
		return nil
	}
	text := fmt.Sprintf("update %d: documents added: %d", s.old.Run.Updates+1, len(c.Rows))
	if len(s.copies) > 0 {
		text += fmt.Sprintf(", %d of them copies of earlier ones", len(s.copies))
	}
	if s.listed > 0 {
		text += fmt.Sprintf("; passed over %d that the model has already", s.listed)
	}
	if start.open > 0 {
		text += fmt.Sprintf("; sampled with the %d that small updates added last", start.open)
	}
	return []string{text}
}
