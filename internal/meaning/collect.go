package meaning

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/corpus/embed"
	"github.com/hdptopics/hdptopics/crf"
)

// A Collector keeps the texts or the vectors of a fit or an update, until it is
// known which of the documents are fitted.
type Collector struct {
	request *Request      // nil unless the texts are to be encoded
	encoder embed.Encoder // nil until the language is known, if that decides
	old     *Atlas
	source  *Source // nil for words alone
	decided bool    // else the first readable document may bring a vector

	texts   []string    // by row
	vectors [][]float32 // by row, in place of the texts
}

// Collect starts on a fit, or on the update of a model that has an atlas, which
// may be nil, and holds an encoder. It opens the encoder now if it can, since reading may take long.
func Collect(ctx context.Context, r *Request, old *Atlas, held *Held, o crf.Options) (c *Collector, err error) {
	update := held != nil
	if c = (&Collector{old: old, decided: update || r != nil}); old != nil {
		c.source = &old.Source
	} else if r != nil {
		c.source = &Source{Input: AsWords}
	}
	request := *cmp.Or(r, new(Request))
	request.Threads = cmp.Or(request.Threads, o.Threads)
	given := request.Model != "" || request.Encoder != nil
	if c.source == nil || c.source.Input == Given && !given {
		return c, nil
	}
	switch c.request = &request; {
	case old != nil && !given && (r == nil || old.Name == ""):
		c.encoder, err = held.open(ctx, old)
	case update:
		c.encoder, err = request.Reopen(ctx, old)
	case given:
		c.encoder, err = request.open(ctx, "")
	}
	return c, err
}

// Watch passes the documents on, and keeps their texts or vectors. One that can be
// placed without a word leaves with a Vector, which may still be empty, so that it gets a bag.
func (c *Collector) Watch(docs iter.Seq2[corpus.Document, error]) iter.Seq2[corpus.Document, error] {
	return func(yield func(corpus.Document, error) bool) {
		for d, err := range docs {
			if err == nil {
				err = c.keep(&d)
			}
			if !yield(d, err) {
				return
			}
		}
	}
}

func (c *Collector) keep(d *corpus.Document) error {
	if !c.decided && d.Err == nil {
		if c.decided = true; len(d.Vector) > 0 {
			c.source = &Source{Input: Given, Probe: make([]float32, len(d.Vector))}
		}
	}
	if c.request != nil && c.old == nil && len(d.Vector) > 0 {
		return errors.New("give the documents' own vectors or a sentence model, not both")
	}
	if err := c.source.accepts(*d); err != nil {
		return err
	}
	switch {
	case c.request != nil:
		c.texts = append(c.texts, strings.Clone(textOf(*d)))
	case c.source != nil || !c.decided:
		c.vectors = append(c.vectors, d.Vector)
	}
	if !c.source.canPlace(*d) {
		d.Vector = nil
	} else if d.Vector == nil {
		d.Vector = []float32{}
	}
	return nil
}

// Atlas returns that of the old documents and those of the corpus, its encoder, and notes for the user.
func (c *Collector) Atlas(ctx context.Context, read *corpus.Corpus) (a *Atlas, held *Held, notes []string, err error) {
	if c.source == nil {
		return nil, Hold(nil), nil, nil
	}
	source := *c.source
	survey, texts := c.survey(read)
	if c.request != nil && c.encoder == nil {
		if c.encoder, notes, err = c.request.choose(ctx, read, texts); err != nil {
			return nil, nil, nil, err
		}
	}
	if c.old != nil {
		a, err = c.old.Moved(c.encoder).Extend(ctx, survey)
		return a, Hold(c.encoder), nil, err
	}
	note := fmt.Sprintf("sentence vectors: the user's own, of %d numbers each", len(source.Probe))
	if c.request != nil {
		if source, err = Identify(ctx, c.encoder); err != nil {
			return nil, nil, nil, err
		}
		note = fmt.Sprintf("sentence encoder: %v", source)
	}
	a, err = New(ctx, source, survey)
	return a, Hold(c.encoder), append(notes, note), err
}

// survey lists the parts of the corpus's bags, and their texts if they are to be encoded. It empties c.
func (c *Collector) survey(read *corpus.Corpus) (s Survey, texts []string) {
	var vectors [][]float32
	passages, bag := read.Passages, 0
	for row := range read.Rows {
		if read.Rows[row].Status != corpus.OK {
			continue
		}
		n := 0
		for n < len(passages) && passages[n].Bag == bag {
			n++
		}
		for _, part := range parts(read.Bags[bag], passages[:n]) {
			if s.Wordless = append(s.Wordless, len(part.Words) == 0); c.request == nil {
				vectors = append(vectors, c.vectors[row])
			} else {
				texts = append(texts, c.source.Input.text(read.Lexicon, part.of(c.texts[row])))
			}
		}
		passages, bag = passages[n:], bag+1
	}
	c.texts, c.vectors = nil, nil
	if c.request == nil {
		s.Vectors = func(ctx context.Context, indices []int, _ int) ([][]float32, error) {
			return units(pick(vectors, indices)), ctx.Err()
		}
		return s, nil
	}
	s.Progress = c.request.Progress
	s.Vectors = func(ctx context.Context, indices []int, width int) ([][]float32, error) {
		return directions(ctx, c.encoder, pick(texts, indices), width)
	}
	return s, texts
}

func pick[T any](all []T, indices []int) []T {
	picked := make([]T, len(indices))
	for i, index := range indices {
		picked[i] = all[index]
	}
	return picked
}

// units returns copies of length 1.
func units(vectors [][]float32) [][]float32 {
	copies := make([][]float32, len(vectors))
	for i, v := range vectors {
		copies[i] = slices.Clone(v)
		normalise(copies[i])
	}
	return copies
}
