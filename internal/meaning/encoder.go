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

// Reopen returns the encoder that an atlas was made with.
func (r Request) Reopen(ctx context.Context, a *Atlas) (embed.Encoder, error) {
	if a == nil {
		return nil, errors.New("the model was fitted to words alone, and has no use for a sentence model: fit it again with one")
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

// Landmarks returns the hidden tokens of a new document. Without an atlas it has none.
func (h *Held) Landmarks(ctx context.Context, a *Atlas, d corpus.Document) ([]int32, error) {
	if a == nil {
		return nil, nil
	}
	encoder, err := h.open(ctx, a)
	if err != nil {
		return nil, err
	}
	return a.Locate(ctx, encoder, Text(d))
}
