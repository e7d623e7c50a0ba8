package score

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/sys/parallel"
)

// HeldOut holds the scores of documents that a model has not seen.
type HeldOut struct {
	Labelling    // of those that have a group
	Perplexity   float64
	Documents    int // with a known word
	Scored, Seen int // the tokens scored, and the documents that were fitted too
}

// Test scores a model on docs. Place returns a document's main topic and theme, or zeros.
func Test(ctx context.Context, c *fitted.Counts, docs iter.Seq2[corpus.Document, error], threads int,
	place func(d corpus.Document) (topic, theme int, err error)) (*HeldOut, error) {
	h, known := new(HeldOut), c.Recogniser()
	var bags [][]int32
	var kept []corpus.Document // their texts only where they are placed
	var unreadable error       // the first
	for d, err := range docs {
		if err = errors.Join(err, ctx.Err()); err != nil {
			return nil, err
		}
		if d.Err != nil && unreadable == nil {
			unreadable = fmt.Errorf("%s could not be read: %w", cmp.Or(d.Source, d.ID, "one"), d.Err)
		}
		if bag, passages, _ := c.Lexicon.Analyse(d); len(bag) > 0 || c.Atlas != nil && d.Err == nil {
			if known.Original(d) != nil {
				h.Seen++
			}
			if d.Group == "" {
				d = corpus.Document{Group: d.Group}
			}
			for _, p := range passages { // each has its own topics, as in the fit
				bags, bag = append(bags, bag[:p.Tokens]), bag[p.Tokens:]
			}
			if kept = append(kept, d); len(bag) > 0 {
				bags = append(bags, bag)
			}
			if len(bag) > 0 || passages != nil {
				h.Documents++
			}
		}
	}
	topics, themes, errs := make([]int, len(kept)), make([]int, len(kept)), make([]error, len(kept))
	parallel.For(len(kept), parallel.Workers(threads), func(i int) {
		if kept[i].Group != "" && ctx.Err() == nil {
			topics[i], themes[i], errs[i] = place(kept[i])
		}
	})
	err := cmp.Or(errs...)
	if err != nil {
		return nil, err
	}
	for i, d := range kept {
		if topics[i] > 0 {
			h.Add(d.Group, topics[i], themes[i])
		}
	}
	if h.Perplexity, h.Scored, err = Perplexity(ctx, c, bags, parallel.Workers(threads)); err != nil || h.Scored > 0 {
		return h, err
	}
	const unscored = "no held-out document has two words that the model knows"
	if unreadable != nil {
		return nil, fmt.Errorf("%s; %w", unscored, unreadable)
	}
	return nil, errors.New(unscored)
}
