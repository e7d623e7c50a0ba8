package hdptopics

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/maphash"
	"iter"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/rowid"
)

// Update returns a model that has docs too; m does not change. Only the new
// documents are sampled. The old topics keep their ids and gain words, and what
// none of them explains becomes new topics.
//
// A document that m already lists, with the same id and text, is passed over,
// so docs may be a collection that has grown; if all are, the result is m.
// Text is treated as in the first fit, whatever o.Text says. The base and η stay
// the model's, as does an α or γ that was held fixed, unless o holds another.
func (m *Model) Update(ctx context.Context, docs iter.Seq2[corpus.Document, error], o Options) (*Model, error) {
	so, was := &o.Sampler, m.run.Options
	so.Base, so.Eta, so.Topics = was.Base, was.Eta, 0
	so.Alpha, so.Gamma = cmp.Or(so.Alpha, was.Alpha), cmp.Or(so.Gamma, was.Gamma)
	o.Sampler.Seed = cmp.Or(o.Sampler.Seed, 1)
	if err := o.Validate(); err != nil {
		return nil, err
	}
	s := sieve{m: m, known: m.recogniser(), copies: map[int]*corpus.Row{}}
	c, err := m.lexicon.Extend(ctx, s.sift(docs), o.Sampler.Threads)
	if err != nil {
		return nil, err
	}
	if s.listed > 0 && len(c.Rows) == 0 {
		return m, nil
	}
	s.place(c.Rows)
	var notes []string
	if len(c.Bags) > 0 { // else the notes explain an error, and nothing is added
		notes = append(notes, fmt.Sprintf("update %d: %s", m.run.Updates+1, s.account(len(c.Rows))))
	}
	return m.grow(ctx, c, append(notes, o.notes()...), o)
}

// A sieve keeps what a model has already out of an update.
type sieve struct {
	m      *Model
	known  *recogniser
	listed int                 // documents passed over
	copies map[int]*corpus.Row // by new row: the old row whose text it repeats
}

var errCopy = errors.New("a copy") // holds a document's row, and keeps its words out

func (s *sieve) sift(docs iter.Seq2[corpus.Document, error]) iter.Seq2[corpus.Document, error] {
	return func(yield func(corpus.Document, error) bool) {
		row := 0
		for d, err := range docs {
			if err == nil && s.known.listed(d) {
				s.listed++
				continue
			}
			if err == nil && d.Terms == nil && !s.m.lexicon.KeepsDuplicates() {
				if original := s.known.original(d); original != nil {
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
func (s *sieve) place(rows []corpus.Row) {
	ids := make(rowid.Set, len(s.m.rows)+len(rows))
	for i := range s.m.rows {
		ids.Claim(s.m.rows[i].ID)
	}
	for i := range rows {
		r := &rows[i]
		r.ID = ids.Claim(r.ID)
		if original, ok := s.copies[i]; ok {
			r.Status, r.Bag, r.Excerpt = corpus.Duplicate, original.Bag, original.Excerpt
		} else if r.Bag >= 0 {
			r.Bag += len(s.m.seating.ends)
		}
	}
}

func (s *sieve) account(rows int) string {
	text := fmt.Sprintf("documents added: %d", rows)
	if len(s.copies) > 0 {
		text += fmt.Sprintf(", %d of them copies of earlier ones", len(s.copies))
	}
	if s.listed > 0 {
		text += fmt.Sprintf("; passed over %d that the model has already", s.listed)
	}
	return text
}

// A recogniser finds a document among a model's rows.
type recogniser struct {
	m    *Model
	seed maphash.Seed
	rows map[uint64]int32 // by the hash of an excerpt, with the id and without
}

func (m *Model) recogniser() *recogniser {
	r := &recogniser{m, maphash.MakeSeed(), make(map[uint64]int32, 2*len(m.rows))}
	for i := range slices.Backward(m.rows) { // so that the first row wins
		row := &m.rows[i]
		r.rows[r.key(row.Excerpt, row.ID)] = int32(i)
		if row.Bag >= 0 {
			r.rows[r.key(row.Excerpt, "")] = int32(i)
		}
	}
	return r
}

func (r *recogniser) key(excerpt, id string) uint64 {
	return maphash.Comparable(r.seed, [2]string{excerpt, rowid.Base(id)})
}

// listed reports whether a row has the document's id and text.
func (r *recogniser) listed(d corpus.Document) bool { return d.ID != "" && r.find(d, d.ID) != nil }

// original returns a row with topics that has the document's text, or nil.
func (r *recogniser) original(d corpus.Document) *corpus.Row {
	if row := r.find(d, ""); row != nil && row.Bag >= 0 {
		return row
	}
	return nil
}

func (r *recogniser) find(d corpus.Document, id string) *corpus.Row {
	excerpt := d.Excerpt()
	i, ok := r.rows[r.key(excerpt, id)]
	if !ok || r.m.rows[i].Excerpt != excerpt {
		return nil
	}
	row := &r.m.rows[i]
	if !strings.HasSuffix(excerpt, "…") {
		return row // the excerpt is the whole text
	}
	// Compare the words, but for those that the vocabulary may have gained since.
	// A near copy has its original's words, so only its start can be compared.
	var stored []int32
	for _, t := range r.m.AppendTokens(nil, int(i)) {
		stored = append(stored, int32(t.Word))
	}
	bag := r.m.lexicon.Bag(d)
	if len(stored) > 0 {
		newest := slices.Max(stored)
		bag = slices.DeleteFunc(bag, func(w int32) bool { return w > newest })
	}
	if slices.Equal(bag, stored) || id != "" && row.Status == corpus.Duplicate {
		return row
	}
	return nil
}
