package meaning

import (
	"cmp"
	"context"
	"fmt"
	"iter"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/corpus/embed"
	"github.com/hdptopics/hdptopics/crf"
)

// A Collector keeps the texts of a fit or an update until it is known which of
// them need a vector. A nil Collector is that of a fit to words alone.
type Collector struct {
	request Request
	encoder embed.Encoder // nil until the language is known, if that decides
	old     *Atlas
	seed    uint64
	texts   []string // by row
}

// Collect starts on a fit, or on the update of a model that has an atlas, which
// may be nil, and holds an encoder. It opens the encoder now if it can, since reading may take long.
func Collect(ctx context.Context, r *Request, old *Atlas, held *Held, o crf.Options) (c *Collector, err error) {
	if r == nil && old == nil {
		return nil, nil
	}
	c = &Collector{request: *cmp.Or(r, new(Request)), old: old, seed: o.Seed}
	c.request.Threads = cmp.Or(c.request.Threads, o.Threads)
	switch update, given := held != nil, c.request.Model != "" || c.request.Encoder != nil; {
	case old != nil && !given && (r == nil || old.Name == ""):
		c.encoder, err = held.open(ctx, old)
	case update:
		c.encoder, err = c.request.Reopen(ctx, old)
	case given:
		c.encoder, err = c.request.open(ctx, "")
	}
	return c, err
}

// Watch passes the documents on, and keeps their texts.
func (c *Collector) Watch(docs iter.Seq2[corpus.Document, error]) iter.Seq2[corpus.Document, error] {
	if c == nil {
		return docs
	}
	return func(yield func(corpus.Document, error) bool) {
		for d, err := range docs {
			if c.texts = append(c.texts, Text(d)); !yield(d, err) {
				return
			}
		}
	}
}

// Atlas returns that of the old documents and those of the corpus, its encoder, and notes for the user.
func (c *Collector) Atlas(ctx context.Context, read *corpus.Corpus) (a *Atlas, held *Held, notes []string, err error) {
	if c == nil {
		return nil, Hold(nil), nil, nil
	}
	texts := c.texts[:0]
	for i, row := range read.Rows {
		if row.Status == corpus.OK {
			texts = append(texts, c.texts[i])
		}
	}
	if c.texts = nil; c.encoder == nil {
		if c.encoder, err = c.request.open(ctx, Default(read.Summary.Languages, texts)); err != nil {
			return nil, nil, nil, err
		}
	}
	work := Survey{Encoder: c.encoder, Texts: texts, Seed: c.seed, Progress: c.request.Progress}
	if c.old != nil {
		a, err = c.old.Moved(c.encoder).Extend(ctx, work)
		return a, Hold(c.encoder), nil, err
	}
	source, err := Identify(ctx, c.encoder)
	if err != nil {
		return nil, nil, nil, err
	}
	a, err = New(ctx, source, work)
	return a, Hold(c.encoder), []string{fmt.Sprintf("sentence encoder: %v", source)}, err
}
