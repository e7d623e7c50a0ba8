package hdptopics

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"maps"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/text/rowid"
)

// Update returns a model that has docs too; m does not change. Only the new
// documents are sampled. The old topics keep their ids and gain words, and what
// none of them explains becomes new topics.
//
// Small updates in a row act as one: each samples their documents again, until
// a topic of theirs has 30 documents or they have 50,000 tokens. Until then a
// topic of theirs may merge into another, and the last one take its id.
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
	survey, err := m.startSurvey(ctx, o)
	if err != nil {
		return nil, err
	}
	s := newcomers{m: m, known: m.counts.Recogniser(), copies: map[int]*corpus.Row{}}
	c, err := m.counts.Lexicon.Extend(ctx, survey.watch(s.sift(docs)), o.Sampler.Threads)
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
	before, bags, err := m.reopened()
	if err != nil {
		return nil, err
	}
	if len(c.Bags) > 0 && len(bags) > 0 {
		c.Bags = append(bags, c.Bags...)
		notes[0] += fmt.Sprintf("; sampled with the %d that small updates added last", len(bags))
	}
	return before.grow(ctx, c, survey, append(notes, o.notes()...), o)
}

// Reading returns the [Options.Reading] of the first fit.
func (m *Model) Reading() map[string]string { return maps.Clone(m.reading) }

// newcomers keeps what a model has already out of an update.
type newcomers struct {
	m      *Model
	known  *fitted.Recogniser
	listed int                 // documents passed over
	copies map[int]*corpus.Row // by new row: the old row whose text it repeats
}

var errCopy = errors.New("a copy") // holds a document's row, and keeps its words out

func (s *newcomers) sift(docs iter.Seq2[corpus.Document, error]) iter.Seq2[corpus.Document, error] {
	return func(yield func(corpus.Document, error) bool) {
		row := 0
		for d, err := range docs {
			if err == nil && s.known.Listed(d) {
				s.listed++
				continue
			}
			if err == nil && d.Terms == nil && !s.m.counts.Lexicon.KeepsDuplicates() {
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
func (s *newcomers) place(rows []corpus.Row) {
	ids := make(rowid.Set, len(s.m.counts.Rows)+len(rows))
	for i := range s.m.counts.Rows {
		ids.Claim(s.m.counts.Rows[i].ID)
	}
	for i := range rows {
		r := &rows[i]
		r.ID = ids.Claim(r.ID)
		if original, ok := s.copies[i]; ok {
			r.Status, r.Bag, r.Excerpt = corpus.Duplicate, original.Bag, original.Excerpt
		} else if r.Bag >= 0 {
			r.Bag += s.m.counts.Seating.Bags()
		}
	}
}

func (s *newcomers) account(rows int) string {
	text := fmt.Sprintf("documents added: %d", rows)
	if len(s.copies) > 0 {
		text += fmt.Sprintf(", %d of them copies of earlier ones", len(s.copies))
	}
	if s.listed > 0 {
		text += fmt.Sprintf("; passed over %d that the model has already", s.listed)
	}
	return text
}

// markTakenOver marks as new each crumb of an old topic that the new documents
// have filled. To the sampler a crumb is as good as an empty topic.
func (m *Model) markTakenOver(before *Model) {
	const crumbTokens, growth = 10, 4
	for i := range before.topics {
		was := before.counts.Menu.Tokens(before.counts.MenuIndex[i])
		m.topics[i].New = was < crumbTokens && m.topics[i].Tokens >= max(growth*was, crumbTokens)
	}
}
