package hdptopics

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"sync"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/corpus/embed"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/meaning"
	"github.com/hdptopics/hdptopics/internal/sampling"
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

// open returns the encoder, which is the named model if e gives none.
func (e Embed) open(ctx context.Context, name string) (embed.Encoder, error) {
	switch name = cmp.Or(e.Model, name); {
	case e.Encoder != nil && e.Model != "":
		return nil, errors.New("give an encoder or the name of a sentence model, not both")
	case e.Encoder != nil:
		return e.Encoder, nil
	case name == "":
		return nil, errors.New("only a program that has it can place new documents")
	}
	return embed.Open(ctx, name, e.Options)
}

// ErrEncoder is in the error of a model whose encoder is missing, or is another one.
var ErrEncoder = errors.New("the model needs the encoder that it was fitted with")

// Embedded reports whether the model was fitted with [Options.Embed].
func (m *Model) Embedded() bool { return m.counts.Atlas != nil }

// WithEncoder returns a model that places new documents with the given encoder,
// which must be the one of the fit; m does not change. Without this call, a
// loaded model opens the sentence model that it names when it first needs it.
func (m *Model) WithEncoder(ctx context.Context, e Embed) (*Model, error) {
	encoder, err := m.reopen(ctx, e)
	if err != nil {
		return nil, err
	}
	base := m.Unedited().clone()
	base.encoder = &heldEncoder{Encoder: encoder}
	return base.edited(m.edits), nil
}

func (m *Model) reopen(ctx context.Context, e Embed) (embed.Encoder, error) {
	if !m.Embedded() {
		return nil, errors.New("the model was fitted to words alone, and has no use for a sentence model: fit it again with one")
	}
	source := m.counts.Atlas.Source
	encoder, err := e.open(ctx, source.Name)
	if err == nil {
		err = source.Check(ctx, encoder)
	}
	if err != nil {
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("%w, %v: %w", ErrEncoder, source, err))
	}
	return encoder, nil
}

// A heldEncoder is shared by the models that come from one, so that it is opened once.
type heldEncoder struct {
	sync.Mutex
	embed.Encoder
	err error
}

// ownEncoder returns the model's encoder, which is nil if it has no use for one.
func (m *Model) ownEncoder(ctx context.Context) (embed.Encoder, error) {
	if !m.Embedded() {
		return nil, nil
	}
	held := m.encoder
	held.Lock()
	defer held.Unlock()
	if held.Encoder == nil && held.err == nil {
		encoder, err := m.reopen(ctx, Embed{})
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		held.Encoder, held.err = encoder, err
	}
	return held.Encoder, held.err
}

// landmarks returns the hidden tokens of a new document.
func (m *Model) landmarks(ctx context.Context, d corpus.Document) ([]int32, error) {
	encoder, err := m.ownEncoder(ctx)
	if encoder == nil {
		return nil, err
	}
	return m.counts.Atlas.Locate(ctx, encoder, meaning.Text(d))
}

// A survey keeps the texts of a fit or an update until it is known which of them
// need a vector. A nil survey is that of a fit to words alone.
type survey struct {
	Embed
	encoder embed.Encoder // nil until the language is known, if that decides
	old     *meaning.Atlas
	seed    uint64
	texts   []string // by row
}

// startSurvey opens the encoder now if it can, since reading may take long.
func (m *Model) startSurvey(ctx context.Context, o Options) (s *survey, err error) {
	if o.Embed == nil && !m.Embedded() {
		return nil, nil
	}
	s = &survey{Embed: *cmp.Or(o.Embed, new(Embed)), old: m.counts.Atlas, seed: o.Sampler.Seed}
	s.Threads = cmp.Or(s.Threads, o.Sampler.Threads)
	switch update, given := m.topics != nil, s.Model != "" || s.Encoder != nil; {
	case update && m.Embedded() && !given && (o.Embed == nil || s.old.Name == ""):
		s.encoder, err = m.ownEncoder(ctx)
	case update:
		s.encoder, err = m.reopen(ctx, s.Embed)
	case given:
		s.encoder, err = s.open(ctx, "")
	}
	return s, err
}

func (s *survey) watch(docs iter.Seq2[corpus.Document, error]) iter.Seq2[corpus.Document, error] {
	if s == nil {
		return docs
	}
	return func(yield func(corpus.Document, error) bool) {
		for d, err := range docs {
			if s.texts = append(s.texts, meaning.Text(d)); !yield(d, err) {
				return
			}
		}
	}
}

// finish gives m, which has no topics yet, the atlas of the old documents and those of c.
func (s *survey) finish(ctx context.Context, m *Model, c *corpus.Corpus) (err error) {
	if s == nil {
		return nil
	}
	texts := s.texts[:0]
	for i, row := range c.Rows {
		if row.Status == corpus.OK {
			texts = append(texts, s.texts[i])
		}
	}
	if s.texts = nil; s.encoder == nil {
		if s.encoder, err = s.open(ctx, meaning.Default(c.Summary.Languages, texts)); err != nil {
			return err
		}
	}
	m.encoder = &heldEncoder{Encoder: s.encoder}
	work := meaning.Survey{Encoder: s.encoder, Texts: texts, Seed: s.seed, Progress: s.Progress}
	if s.old != nil {
		m.counts.Atlas, err = s.old.Moved(s.encoder).Extend(ctx, work)
		return err
	}
	source, err := meaning.Identify(ctx, s.encoder)
	if err != nil {
		return err
	}
	m.notes = append(m.notes, validText([]string{fmt.Sprintf("sentence encoder: %v", source)})...)
	m.counts.Atlas, err = meaning.New(ctx, source, work)
	return err
}

// hide adds m's hidden tokens to the job that grows it from old.
func (m *Model) hide(job *sampling.Job, old *Model) {
	atlas, joint := m.counts.Atlas, *job.Corpus
	if atlas == nil {
		return
	}
	joint.Rows, joint.Bags = nil, atlas.Hide(joint.Bags, joint.Lexicon.Len())
	job.Corpus, job.Hidden = &joint, atlas.Landmarks()
	if job.Old != nil {
		job.Old = old.counts.JointMenu(atlas, joint.Lexicon.Len())
	} else if job.Sampler.Topics == 0 {
		job.Sampler.Eta = cmp.Or(job.Sampler.Eta, meaning.Eta)
	}
}

// A seated chain is a finished one, as far as a model reads it.
type seated interface {
	Menu() *crf.Menu
	AppendTopics(dst []int32, doc int) []int32
	MainTopic(doc int) (topic int, share float64)
}

// shown returns a chain of the bags without any hidden tokens.
func (m *Model) shown(chain *crf.Chain, bags [][]int32) seated {
	if !m.Embedded() {
		return chain
	}
	return meaning.NewWords(chain, bags, m.counts.Lexicon.Len())
}
