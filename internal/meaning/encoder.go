package meaning

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/corpus/embed"
)

// A Request is an hdptopics.Embed, where its fields are described.
type Request struct {
	Model   string
	Encoder embed.Encoder
	embed.Options
	Progress func(done, total int)
}

// open returns the encoder, which is the named model if r gives none.
func (r Request) open(ctx context.Context, name string) (embed.Encoder, error) {
	switch name = cmp.Or(r.Model, name); {
	case r.Encoder != nil && r.Model != "":
		return nil, errors.New("give an encoder or the name of a sentence model, not both")
	case r.Encoder != nil:
		return r.Encoder, nil
	case name == "":
		return nil, errors.New("only a program that has it can place new documents")
	}
	return embed.Open(ctx, name, r.Options)
}

// ErrEncoder is hdptopics.ErrEncoder.
var ErrEncoder = errors.New("the model needs the encoder that it was fitted with")

// Reopen returns the encoder that an atlas was made with, which is nil if its vectors were given.
func (r Request) Reopen(ctx context.Context, a *Atlas) (embed.Encoder, error) {
	if a == nil {
		return nil, errors.New("the model was fitted to words alone, and has no use for a sentence model: fit it again with one")
	}
	if a.Input == Given && r.Model == "" && r.Encoder == nil {
		return nil, nil
	} else if a.Input == Given {
		return nil, errors.New("the model was fitted with vectors that were given, and has no use for a sentence model: give --vectors")
	}
	encoder, err := r.open(ctx, a.Name)
	if m, ok := encoder.(*embed.Model); ok && err == nil {
		encoder = m.Matching(a.Checksum)
	}
	if err == nil {
		err = a.Check(ctx, encoder)
	}
	if err != nil {
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("%w, %v: %w", ErrEncoder, a.Source, err))
	}
	return encoder, nil
}

// A Held encoder is shared by the models that come from one, so that it is opened once.
type Held struct {
	lock    sync.Mutex
	encoder embed.Encoder
	err     error
}

// Hold holds an encoder. If that is nil, the one that an atlas names is opened when it is first needed.
func Hold(e embed.Encoder) *Held { return &Held{encoder: e} }

// Opened returns the encoder if it is open already, as it is in a fit; else nil.
func (h *Held) Opened() embed.Encoder {
	h.lock.Lock()
	defer h.lock.Unlock()
	return h.encoder
}

func (h *Held) open(ctx context.Context, a *Atlas) (embed.Encoder, error) {
	h.lock.Lock()
	defer h.lock.Unlock()
	if h.encoder == nil && h.err == nil {
		encoder, err := Request{}.Reopen(ctx, a)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		h.encoder, h.err = encoder, err
	}
	return h.encoder, h.err
}

// Read returns the parts of a new document, or nil if it has nothing to be placed by,
// and the number of its terms that the lexicon lacks. The atlas is nil for words alone.
func (h *Held) Read(ctx context.Context, l *corpus.Lexicon, a *Atlas, d corpus.Document) (all []Part, unknown int, err error) {
	var source *Source
	if a != nil {
		source = &a.Source
	}
	if err := source.accepts(d); err != nil {
		return nil, 0, err
	}
	bag, passages, unknown := l.Analyse(d)
	if len(bag) == 0 && !source.canPlace(d) {
		return nil, unknown, nil
	}
	if all = parts(bag, passages); a == nil {
		return all, unknown, nil
	}
	vectors := units([][]float32{d.Vector})
	if a.Input != Given {
		encoder, err := h.open(ctx, a)
		if err != nil {
			return nil, 0, err
		}
		texts := make([]string, len(all))
		for i, part := range all {
			texts[i] = a.Input.text(l, part.of(textOf(d)))
		}
		if vectors, err = directions(ctx, encoder, texts, len(a.centre)); err != nil {
			return nil, 0, err
		}
	}
	a.match(vectors, func(i int, matches []match) {
		all[i].Landmarks, all[i].Nearness = a.inReach(matches, len(bag) == 0), a.nearness(matches, -1)
	})
	return all, unknown, nil
}
