package hdptopics

import (
	"cmp"
	"slices"
	"sync"

	"github.com/hdptopics/hdptopics/internal/findings"
	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/grouping"
	"github.com/hdptopics/hdptopics/internal/meaning"
	"github.com/hdptopics/hdptopics/internal/naming"
	"github.com/hdptopics/hdptopics/internal/naming/codebook"
	"github.com/hdptopics/hdptopics/internal/score"
	"github.com/hdptopics/hdptopics/internal/store"
)

// A Model is the result of a fit. It never changes, so it is safe for
// concurrent use. Callers must not modify the slices that it returns.
type Model struct {
	saved    store.Model // the stages' values before any edit, and the edits
	unedited *Model      // nil without edits
	book     codebook.Book
	changes  []string // by the Edit that made it
	encoder  *meaning.Held

	// The stages' values with the edits applied, and the same in public types.
	counts      *fitted.Counts
	grouping    *grouping.Grouping
	topics      []Topic // by id
	themes      []Theme // by id
	run         Run
	familiarity func() *score.Familiarity
	survey      func() findings.Breakdown
	events      func() []findings.Event
	columns     func() []Column
	known       func() *fitted.Recogniser
}

// newModel applies the edits of s, if it has any.
func newModel(s store.Model, encoder *meaning.Held) *Model {
	plain := s
	plain.Edits = codebook.Edits{}
	unedited := (&Model{saved: plain, book: s.Book(), encoder: encoder}).showing(s.Counts, s.Grouping, s.Naming)
	if s.Edits.None() {
		return unedited
	}
	book := unedited.book
	book.Edits = s.Edits
	plan := book.Plan()
	counts := s.Counts.Merged(plan.Parts)
	groups := s.Grouping.Rearranged(counts, plan.Themes)
	names := s.Naming.Edited(counts, groups, plan.Names)
	book.Shown = plan.Shown(groups)
	return (&Model{saved: s, book: book, encoder: encoder, unedited: unedited}).showing(counts, groups, names)
}

// showing completes a new model with the values that its methods show.
func (m *Model) showing(c *fitted.Counts, g *grouping.Grouping, n *naming.Naming) *Model {
	m.counts, m.grouping, m.run = c, g, newRun(c)
	m.surveyLater()
	m.familiarity = sync.OnceValue(func() *score.Familiarity { return score.NewFamiliarity(m.saved.Counts) })
	for i, t := range g.Themes {
		name := n.Themes[i]
		m.themes = append(m.themes, Theme{
			ID: i + 1, Label: name.Label, Name: name.Name, NamedBy: name.By, Summary: name.Summary,
			Examples: examples(name.Examples), Noise: t.Aside, Stability: t.Stability,
			Topics: t.Topics, Tokens: t.Tokens, Documents: t.Documents, Share: float64(t.Tokens) / float64(c.Tokens),
		})
	}
	for i, info := range c.Info {
		name, theme := n.Topics[i], g.ThemeOf[i]
		t := Topic{
			ID: i + 1, Label: name.Label, Name: name.Name, NamedBy: name.By, Summary: name.Summary,
			Examples: examples(name.Examples), MenuIndex: c.MenuIndex[i],
			Tokens: c.Size(i + 1), Share: c.Share(i + 1), Documents: info.Documents, Stability: info.Stability, New: info.New,
			Theme: theme, Vague: g.Vague[i], Noise: g.Themes[theme-1].Aside,
		}
		if c.Parts != nil {
			t.Parts = c.Parts[i]
		}
		m.topics = append(m.topics, t)
	}
	return m
}

func examples(from []naming.Example) (to []Example) {
	for _, e := range from {
		to = append(to, Example(e))
	}
	return to
}

// Totals says how much text a model was fitted to.
type Totals struct {
	Documents  int // fitted; the topics' Documents add up to it
	Tokens     int // fitted; the topics' Tokens add up to it
	Vocabulary int

	// The documents that kept their row and stayed out of the fit.
	Empty, Duplicates, Unreadable int
}

// Rows returns the number of input documents, whatever became of them.
func (t Totals) Rows() int { return t.Documents + t.Empty + t.Duplicates + t.Unreadable }

// A Topic is a group of words that tend to be used together.
type Topic struct {
	// ID counts from 1, largest topic first. An update keeps the old ids and
	// numbers the new topics after them.
	ID        int
	Label     string  // a phrase from its documents or a few of its words, unlike any other topic's label
	Tokens    int     // never 0
	Documents int     // fitted documents that have this as their main topic
	Share     float64 // of all tokens
	Examples  []Example

	// Stability, from 0 to 1, says how much of the topic the other chains found
	// too. It is nil where no chains were compared.
	Stability *float64
	New       bool // added by the latest update, or grown in it from a few tokens
	MenuIndex int  // the topic's number in the sampler's crf.Menu

	Theme int  // the id of the theme that it is in
	Vague bool // its top words are common in all topics, and are seldom used together

	// Name, NamedBy and Summary are as in a [Theme].
	Name, NamedBy, Summary string

	// Only a model from [Model.Edit] has these.
	Noise bool  // it is set aside
	Parts []int // the ids in [Model.Unedited] of the topics that were merged into it, or its own
}

// Title returns the topic's Name if it has one, and else its Label.
func (t Topic) Title() string { return cmp.Or(t.Name, t.Label) }

// An Example is a document typical of a topic. A topic's examples have
// different texts, and the most typical comes first.
type Example struct {
	ID   string
	Text string // an excerpt
}

// A Term is an entry of the vocabulary.
type Term struct {
	Word  string // the commonest spelling
	Stem  string // what was modelled; unique
	Count int    // tokens, in all topics together
}

// A Word is a term's part in one topic.
type Word struct {
	ID          int // index in the vocabulary
	Word, Stem  string
	Count       int     // tokens in this topic
	Probability float64 // Count over the topic's Tokens
}

// Name returns that of the [Options], which may be empty.
func (m *Model) Name() string { return m.saved.Name }

// Totals returns the counts of documents, tokens and words.
func (m *Model) Totals() Totals {
	c := m.counts
	return Totals{c.Documents(), c.Tokens, len(c.Frequency), c.LeftOut.Empty, c.LeftOut.Duplicates, c.LeftOut.Unreadable}
}

// Run returns the settings and the trace of the fit.
func (m *Model) Run() Run { return m.run }

// Notes says in plain sentences what was read, decided and skipped.
func (m *Model) Notes() []string { return m.saved.Notes }

// Topics returns the topics in order of id: element i has the id i+1.
func (m *Model) Topics() []Topic { return m.topics }

// TopicsBySize returns the topics, most tokens first. Only after an update
// does the order differ from that of [Model.Topics].
func (m *Model) TopicsBySize() []Topic {
	topics := slices.Clone(m.topics)
	slices.SortStableFunc(topics, func(a, b Topic) int { return cmp.Compare(b.Tokens, a.Tokens) })
	return topics
}

// Vocabulary returns every term, indexed by word id.
func (m *Model) Vocabulary() []Term {
	terms := make([]Term, len(m.counts.Frequency))
	for w, n := range m.counts.Frequency {
		terms[w] = Term{m.counts.Lexicon.Word(w), m.counts.Lexicon.Stem(w), n}
	}
	return terms
}

// Words returns the n commonest words of the topic with the given id, or all
// that it holds if n is negative. An unknown topic has none.
func (m *Model) Words(topic, n int) []Word {
	if topic < 1 || topic > len(m.topics) {
		return nil
	}
	return m.words(m.counts.Words[topic-1], m.topics[topic-1].Tokens, n)
}

func (m *Model) words(counts []fitted.WordCount, tokens, n int) []Word {
	if n >= 0 && n < len(counts) {
		counts = counts[:n]
	}
	words := make([]Word, len(counts))
	for i, c := range counts {
		w := int(c.Word)
		words[i] = Word{w, m.counts.Lexicon.Word(w), m.counts.Lexicon.Stem(w), int(c.N), float64(c.N) / float64(tokens)}
	}
	return words
}

// Distribution returns a topic's predictive probability of every word, indexed
// by word id. Unlike a Word's Probability it is smoothed by the prior, so none
// is 0. It returns nil for an unknown topic.
func (m *Model) Distribution(topic int) []float64 {
	if topic < 1 || topic > len(m.topics) {
		return nil
	}
	p := make([]float64, len(m.counts.Frequency))
	for w := range p {
		p[w] = m.counts.Menu.Probability(m.topics[topic-1].MenuIndex, w)
	}
	return p
}
