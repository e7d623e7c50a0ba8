package hdptopics

import (
	"context"

	"github.com/hdptopics/hdptopics/corpus/embed"
	"github.com/hdptopics/hdptopics/internal/meaning"
)

// Embed asks a fit to use what the texts mean, as well as their words. The zero
// value takes the sentence model that suits their language, and downloads it at
// its first use. Every count of the result is still one of words.
type Embed struct {
	Model   string        // a name on Hugging Face's hub, or a folder
	Encoder embed.Encoder // the caller's own, instead of a Model

	embed.Options // for opening the Model

	// Progress, if set, is called as the texts are encoded.
	Progress func(done, total int)
}

func (o Options) embed() *meaning.Request { return (*meaning.Request)(o.Embed) }

// ErrEncoder is in the error of a model whose encoder is missing, or is another one.
var ErrEncoder = meaning.ErrEncoder

// Embedded reports whether the model was fitted with [Options.Embed], or to documents with a Vector.
func (m *Model) Embedded() bool { return m.counts.Atlas != nil }

// WithEncoder returns a model that places new documents with the given encoder,
// which must be the one of the fit; m does not change. Without this call, a
// loaded model opens the sentence model that it names when it first needs it.
func (m *Model) WithEncoder(ctx context.Context, e Embed) (*Model, error) {
	encoder, err := meaning.Request(e).Reopen(ctx, m.counts.Atlas)
	if err != nil {
		return nil, err
	}
	return newModel(m.saved, meaning.Hold(encoder)), nil
}
