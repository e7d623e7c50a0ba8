package hdptopics

import (
	"context"
	"iter"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/sys/parallel"
)

// Infer finds the model's topics in a new document. The result depends on
// nothing else: not on chance, and not on other documents. A document with no
// known word has the status corpus.Empty, unless its sentence vector places it.
// If the model needs a vector and cannot have it, the document is corpus.Unreadable,
// with the cause as its Excerpt.
func (m *Model) Infer(d corpus.Document) Document {
	found, err := m.place(context.Background(), d)
	if err != nil {
		found.Status, found.Excerpt = corpus.Unreadable, err.Error()
	}
	return found
}

func (m *Model) place(ctx context.Context, d corpus.Document) (Document, error) {
	found := Document{ID: d.ID, Source: d.Source, Group: d.Group, Excerpt: d.Excerpt(), Time: d.Time.UTC(), Offset: offset(d.Time)}
	if d.Err != nil {
		found.Status = corpus.Unreadable
		return found, nil
	}
	parts, unknown, err := m.encoder.Read(ctx, m.counts.Lexicon, m.counts.Atlas, d)
	if err != nil {
		return found, err
	}
	if f := m.familiarity(); f != nil {
		found.Familiar = new(f.Of(parts, unknown))
	}
	if parts == nil {
		found.Status = corpus.Empty
		return found, nil
	}
	p := m.grouping.InferParts(parts)
	found.Topic, found.Share, found.Theme = p.Topic, p.Share, p.Theme
	for _, c := range p.Topics {
		found.Topics, found.Tokens = append(found.Topics, TopicCount(c)), found.Tokens+c.Count
	}
	return found, nil
}

// InferAll calls Infer on several documents at a time (threads; 0 for every
// processor), and yields each result in order as soon as it is known. It ends
// with an error if docs or the model's encoder does, or once ctx is done.
func (m *Model) InferAll(ctx context.Context, docs iter.Seq2[corpus.Document, error], threads int) iter.Seq2[Document, error] {
	return parallel.Stream(ctx, docs, threads, m.place)
}
