package hdptopics

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/grouping"
	"github.com/hdptopics/hdptopics/internal/meaning"
	"github.com/hdptopics/hdptopics/internal/sys/parallel"
)

// Infer finds the model's topics in a new document. The result depends on
// nothing else: not on chance, and not on other documents. A document with no
// known word has the status corpus.Empty. If the model needs an encoder and that
// fails, the document is corpus.Unreadable, with the cause as its Excerpt.
func (m *Model) Infer(d corpus.Document) Document {
	found, err := m.place(context.Background(), d)
	if err != nil {
		found.Status, found.Excerpt = corpus.Unreadable, err.Error()
	}
	return found
}

func (m *Model) place(ctx context.Context, d corpus.Document) (Document, error) {
	found := Document{ID: d.ID, Source: d.Source, Group: d.Group, Excerpt: d.Excerpt(), Time: d.Time.UTC(), Offset: offset(d.Time)}
	switch bag := m.counts.Lexicon.Bag(d); {
	case d.Err != nil:
		found.Status = corpus.Unreadable
	case len(bag) == 0:
		found.Status = corpus.Empty
	default:
		landmarks, err := m.landmarks(ctx, d)
		if err != nil {
			return found, err
		}
		m.infer(&found, bag, landmarks)
	}
	return found, nil
}

// infer fills in the topics and the theme of a bag, which it reorders.
func (m *Model) infer(found *Document, bag, landmarks []int32) {
	found.Tokens, bag = len(bag), meaning.AppendTokens(bag, landmarks, m.counts.Lexicon.Len())
	shares := m.joint().Mixture(bag)
	found.Topics = apportion(shares, found.Tokens)
	found.Topic, found.Share = largest(shares)
	counts := make([]grouping.Count, len(found.Topics))
	for i, c := range found.Topics {
		counts[i] = grouping.Count(c)
	}
	if landmarks != nil {
		counts = append(counts, grouping.Count{Topic: found.Topic, Count: len(landmarks)})
	}
	found.Theme = m.placer().New(bag, counts) + 1
}

// InferAll calls Infer on several documents at a time (threads; 0 for every
// processor), and yields each result in order as soon as it is known. It ends
// with an error if docs or the model's encoder does, or once ctx is done.
func (m *Model) InferAll(ctx context.Context, docs iter.Seq2[corpus.Document, error], threads int) iter.Seq2[Document, error] {
	type job struct {
		in   corpus.Document
		out  Document
		err  error
		done chan struct{}
	}
	return func(yield func(Document, error) bool) {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		n := parallel.Workers(threads)
		todo, ordered := make(chan *job, 16*n), make(chan *job, 16*n)
		go func() {
			defer close(todo)
			defer close(ordered)
			for d, err := range docs {
				j := &job{in: d, err: err, done: make(chan struct{})}
				select {
				case ordered <- j:
					todo <- j
				case <-ctx.Done():
					return
				}
				if err != nil {
					return
				}
			}
		}()
		for range n {
			go func() {
				for j := range todo {
					if j.err == nil {
						j.out, j.err = m.place(ctx, j.in)
					}
					close(j.done)
				}
			}()
		}
		for ctx.Err() == nil {
			select {
			case j, more := <-ordered:
				if !more && ctx.Err() == nil {
					return
				}
				if more {
					if <-j.done; !yield(j.out, j.err) || j.err != nil {
						return
					}
				}
			case <-ctx.Done(): // docs may be waiting for input that never comes
			}
		}
		yield(Document{}, ctx.Err())
	}
}

func largest(shares []float64) (topic int, share float64) {
	share = slices.Max(shares)
	return max(slices.Index(shares, share), 0) + 1, share
}

// apportion turns shares into whole numbers of tokens, by largest remainders.
func apportion(shares []float64, tokens int) []TopicCount {
	type claim struct {
		TopicCount
		quota float64
	}
	total := 0.0
	for _, share := range shares {
		total += share
	}
	if !(total > 0) || math.IsInf(total, 0) { // only a forged model's numbers go out of range
		return []TopicCount{{1, tokens}}
	}
	claims, left := make([]claim, len(shares)), tokens
	for i, share := range shares {
		quota := float64(tokens) * share / total
		claims[i] = claim{TopicCount{i + 1, int(quota)}, quota}
		left -= int(quota)
	}
	for ; left > 0; left-- {
		best := &claims[0]
		for i := range claims {
			if c := &claims[i]; c.quota-float64(c.Count) > best.quota-float64(best.Count) {
				best = c
			}
		}
		best.Count++
	}
	claims = slices.DeleteFunc(claims, func(c claim) bool { return c.Count == 0 })
	slices.SortStableFunc(claims, func(a, b claim) int { return cmp.Compare(b.quota, a.quota) })
	counts := make([]TopicCount, len(claims))
	for i, c := range claims {
		counts[i] = c.TopicCount
	}
	return counts
}
