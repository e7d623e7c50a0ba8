package hdptopics

import (
	"cmp"
	"context"
	"iter"
	"maps"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/sampling"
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
// so docs may be a collection that has grown; if all are, the result is m. One that
// a column files under another group is not passed over, but counts there as a copy.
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
	a, err := m.adding(ctx, o)
	if err != nil {
		return nil, err
	}
	newcomers := sampling.NewcomersTo(m.saved.Counts)
	c, err := newcomers.Read(ctx, docs, o.Sampler.Threads, a.cells.Watch, a.keeper.Watch, a.texts.Watch)
	if err != nil {
		return nil, err
	} else if c == nil {
		return m, nil
	}
	start, err := sampling.Reopen(m.saved.Counts, m.book.LastTopic())
	if err != nil {
		return nil, err
	}
	return a.fit(ctx, start, c, newcomers.Notes(c, start))
}

// Reading returns the [Options.Reading] of the first fit.
func (m *Model) Reading() map[string]string { return maps.Clone(m.saved.Reading) }
