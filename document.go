package hdptopics

import (
	"cmp"
	"iter"
	"slices"
	"time"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/score"
)

// A Document is an input text with the topics that were found in it. Only one
// whose Status is corpus.OK counts in the fit. A duplicate has its original's
// topics, and an empty or unreadable document has none. One that was placed by
// its sentence vector alone has a Topic and a Theme, but no Tokens or Topics.
type Document struct {
	ID, Source, Group string
	Excerpt           string        // the start of the text, or why it was unreadable
	Time              time.Time     // in UTC; zero when unknown
	Offset            time.Duration // of its own clock from UTC; Time plus Offset is what periods and events go by
	Status            corpus.Status
	Tokens            int

	// Topic is the id of the main topic, or 0, and Share is its share of the
	// tokens. In a fit, it is the topic that won the vote of the closing sweeps:
	// none has more tokens, but one with as many may come first in Topics.
	Topic  int
	Share  float64
	Topics []TopicCount // most tokens first; they add up to Tokens

	// Theme is the id of the main theme, or 0. It is judged from all the words, so
	// it need not be the theme of the main topic.
	Theme int

	// Familiar, from 0 to 1, is the share of the fitted documents that are less typical
	// than this one. Only [Model.Infer] sets it, and only if the model lists its documents.
	Familiar *float64
}

// Unfamiliar reports whether Familiar is under 0.02, which means "none of these themes".
func (d Document) Unfamiliar() bool { return d.Familiar != nil && *d.Familiar < score.Unfamiliar }

// A TopicCount is the number of a document's tokens that are in one topic.
type TopicCount struct{ Topic, Count int }

// A Token is one use of a word: its index in the vocabulary and its topic's id.
type Token struct{ Word, Topic int }

// Rows returns the number of documents that the model lists. It is 0 for a
// model made by [Assemble], which has topics and totals only.
func (m *Model) Rows() int { return len(m.counts.Rows) }

// Documents yields every input document with its row number, in input order.
func (m *Model) Documents() iter.Seq2[int, Document] {
	return func(yield func(int, Document) bool) {
		var tokens []Token
		for i := range m.counts.Rows {
			tokens = m.AppendTokens(tokens[:0], i)
			if !yield(i, m.document(i, tokens)) {
				return
			}
		}
	}
}

// Document returns the document in a row, counted from 0, if there is one.
func (m *Model) Document(row int) (Document, bool) {
	if row < 0 || row >= len(m.counts.Rows) {
		return Document{}, false
	}
	return m.document(row, m.AppendTokens(make([]Token, 0, 128), row)), true
}

// AppendTokens appends to dst the tokens of the document in a row, in the
// order of its text.
func (m *Model) AppendTokens(dst []Token, row int) []Token {
	if row < 0 || row >= len(m.counts.Rows) || m.counts.Rows[row].Bag < 0 {
		return dst
	}
	for word, topic := range m.counts.Seating.Tokens(m.counts.Rows[row].Bag) {
		dst = append(dst, Token{word, topic})
	}
	return dst
}

func (m *Model) document(row int, tokens []Token) Document {
	r := &m.counts.Rows[row]
	d := Document{ID: r.ID, Source: r.Source, Group: r.Group, Excerpt: r.Excerpt, Time: r.Time.UTC(), Offset: offset(r.Time), Status: r.Status}
	if r.Bag >= 0 {
		d.Tokens, d.Topic, d.Topics = len(tokens), m.counts.Seating.Main(r.Bag), countTopics(tokens)
		if d.Share = 1; d.Tokens > 0 {
			d.Share = float64(d.Topics[0].Count) / float64(d.Tokens)
		}
		d.Theme = int(m.grouping.BagThemes()[r.Bag])
	}
	return d
}

// countTopics lists the largest first, and equals in the order of their ids.
func countTopics(tokens []Token) []TopicCount {
	counts := make([]TopicCount, 0, 8)
	for _, t := range tokens {
		i := slices.IndexFunc(counts, func(c TopicCount) bool { return c.Topic == t.Topic })
		if i < 0 {
			i, counts = len(counts), append(counts, TopicCount{Topic: t.Topic})
		}
		counts[i].Count++
	}
	slices.SortFunc(counts, func(a, b TopicCount) int { return cmp.Or(b.Count-a.Count, a.Topic-b.Topic) })
	return append([]TopicCount{}, counts...)
}

// offset is in whole minutes, as the model file keeps it.
func offset(t time.Time) time.Duration {
	_, seconds := t.Zone()
	return time.Duration(seconds/60) * time.Minute
}
