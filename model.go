package hdptopics

import (
	"cmp"
	"slices"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
)

// A Model is the result of a fit. It never changes, so it is safe for
// concurrent use. Callers must not modify the slices that it returns.
type Model struct {
	name    string
	lexicon *corpus.Lexicon
	menu    *crf.Menu
	topics  []Topic // by id
	totals  Totals
	run     Run
	notes   []string
	rows    []corpus.Row // nil in an assembled model
	seating seating

	// Derived from the menu by index.
	ids       []int         // topic id by menu index
	words     [][]wordCount // by topic id - 1, commonest first
	frequency []int         // tokens by word id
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
	Label     string  // a few distinctive words, unlike any other topic's label
	Tokens    int     // never 0
	Documents int     // fitted documents that have this as their main topic
	Share     float64 // of all tokens
	Examples  []Example

	// Stability, from 0 to 1, says how much of the topic the other chains found
	// too. It is nil where no chains were compared.
	Stability *float64
	New       bool // added by the latest update
	MenuIndex int  // the topic's number in the sampler's crf.Menu
}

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

// A Run describes the sampling that gave a model.
type Run struct {
	Options           crf.Options // as asked for, but with Shards as used and no Threads
	Sweeps            int         // of the kept chain
	Settled           bool        // whether the kept chain met the stopping rule
	Alpha, Gamma, Eta float64     // at the last sweep
	Updates           int         // since the first fit; the other fields describe the latest
	Chains            []Chain     // at least one
	Kept              int         // the index of the chain that gave the topics

	// With several chains: how well they agree on the log joint and on the
	// number of topics, over the last half of each.
	LogJoint, Topics Convergence
}

// A Chain is the record of one run of the sampler.
type Chain struct {
	Trace   []crf.Step // one for each sweep
	Settled bool

	// LogPosterior is the log of the marginal posterior of the chain's last
	// partition, up to a constant, at an α and γ common to the chains. The
	// highest is kept. It is 0 for a lone chain.
	LogPosterior float64
}

// Last returns the chain's final step, which is zero if it has no trace.
func (c Chain) Last() crf.Step {
	if len(c.Trace) == 0 {
		return crf.Step{}
	}
	return c.Trace[len(c.Trace)-1]
}

// Convergence compares chains on one quantity. It is zero when there is one
// chain, or too few sweeps to tell.
type Convergence struct {
	RHat          float64 // near 1 when the chains agree
	EffectiveSize float64 // independent draws that the chains are worth together
}

// Name returns that of the [Options], which may be empty.
func (m *Model) Name() string { return m.name }

// Totals returns the counts of documents, tokens and words.
func (m *Model) Totals() Totals { return m.totals }

// Run returns the settings and the trace of the fit.
func (m *Model) Run() Run { return m.run }

// Notes says in plain sentences what was read, decided and skipped.
func (m *Model) Notes() []string { return m.notes }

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
	terms := make([]Term, len(m.frequency))
	for w, n := range m.frequency {
		terms[w] = Term{m.lexicon.Word(w), m.lexicon.Stem(w), n}
	}
	return terms
}

// Words returns the n commonest words of the topic with the given id, or all
// that it holds if n is negative. An unknown topic has none.
func (m *Model) Words(topic, n int) []Word {
	if topic < 1 || topic > len(m.topics) {
		return nil
	}
	counts := m.words[topic-1]
	if n >= 0 && n < len(counts) {
		counts = counts[:n]
	}
	words := make([]Word, len(counts))
	tokens := float64(m.topics[topic-1].Tokens)
	for i, c := range counts {
		w := int(c.word)
		words[i] = Word{w, m.lexicon.Word(w), m.lexicon.Stem(w), int(c.n), float64(c.n) / tokens}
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
	p := make([]float64, len(m.frequency))
	for w := range p {
		p[w] = m.menu.Probability(m.topics[topic-1].MenuIndex, w)
	}
	return p
}

type wordCount struct{ word, n int32 }

// index derives from the menu all that is looked up by topic id. The topics
// must be in order, each with its MenuIndex.
func (m *Model) index() {
	m.ids = make([]int, len(m.topics))
	for i, t := range m.topics {
		m.ids[t.MenuIndex] = i + 1
	}
	m.words = make([][]wordCount, len(m.topics))
	m.frequency = make([]int, m.menu.Vocabulary())
	m.totals.Tokens, m.totals.Vocabulary = 0, len(m.frequency)
	for w := range m.frequency {
		for _, c := range m.menu.Word(w) {
			i := m.ids[c.Topic] - 1
			m.words[i] = append(m.words[i], wordCount{int32(w), c.N})
			m.frequency[w] += int(c.N)
		}
		m.totals.Tokens += m.frequency[w]
	}
	for i := range m.topics {
		t := &m.topics[i]
		t.ID, t.Tokens = i+1, m.menu.Tokens(t.MenuIndex)
		t.Share = float64(t.Tokens) / float64(m.totals.Tokens)
		slices.SortFunc(m.words[i], func(a, b wordCount) int {
			return cmp.Or(cmp.Compare(b.n, a.n), cmp.Compare(a.word, b.word))
		})
	}
	m.run.Alpha, m.run.Gamma, m.run.Eta = m.menu.Alpha(), m.menu.Gamma(), m.menu.Eta()
}
