// Package fitted holds what a fit leaves behind, as counts. The packages that
// describe, score and store a model all read it, and none of them changes it.
package fitted

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/meaning"
)

// Counts are a model without its prose. Topics have ids from 1, and a slice "by
// topic" has the one with id 1 first.
type Counts struct {
	Numbering
	Lexicon *corpus.Lexicon
	Menu    *crf.Menu
	Info    []TopicInfo  // by topic
	Rows    []corpus.Row // nil if the documents were fitted elsewhere
	Seating Seating      // a bag for each fitted document; one that was placed by its vector alone has no token

	Passages []corpus.Passage // of the long documents; see ByPassage

	LeftOut LeftOut
	Run     Run
	Open    *Open          // nil unless the latest update was small
	Atlas   *meaning.Atlas // nil unless the fit used what the texts mean

	// Pooled has, for each chain that a first fit pooled, its own main topic for every
	// bag of ByPassage. It serves the grouping, and is not saved.
	Pooled [][]int32

	// Derived from the menu by Index.
	Words     [][]WordCount // by topic, commonest first
	Frequency []int         // tokens by word id
	Tokens    int
}

// TopicInfo is what the menu does not say of a topic.
type TopicInfo struct {
	Documents int      // that have it as their main topic, also those that are not listed
	Stability *float64 // nil where no chains were compared
	New       bool     // the latest update added it
}

// LeftOut counts the documents that kept their row and stayed out of the fit.
type LeftOut struct{ Empty, Duplicates, Unreadable int }

// Plus adds those among some rows.
func (l LeftOut) Plus(rows []corpus.Row) LeftOut {
	for i := range rows {
		switch rows[i].Status {
		case corpus.OK:
		case corpus.Empty:
			l.Empty++
		case corpus.Duplicate:
			l.Duplicates++
		default:
			l.Unreadable++
		}
	}
	return l
}

// A Run is the record of the latest sampling.
type Run struct {
	Options crf.Options // with Shards as used
	Chains  []Chain
	Kept    int // the index of the chain that gave the topics
	Updates int // since the first fit

	TopicsBefore int // the latest update; 0 if there was none, and before format 3
}

// A Chain is the record of one run of the sampler.
type Chain struct {
	Trace        []crf.Step
	Settled      bool
	LogPosterior float64
}

// Open marks the documents that the next update samples again.
type Open struct {
	Bags   int   `json:"bags"`   // the last so many
	Tables []int `json:"tables"` // by menu index, of the topics before them
}

// A WordCount is the number of a word's tokens in some topics.
type WordCount struct{ Word, N int32 }

// Commonest orders word counts from the highest down.
func Commonest(a, b WordCount) int {
	return cmp.Or(int(b.N-a.N), int(a.Word-b.Word))
}

// Index derives from the menu all that is looked up by topic.
func (c *Counts) Index() {
	c.Words = make([][]WordCount, len(c.MenuIndex))
	c.Frequency, c.Tokens = make([]int, c.Menu.Vocabulary()), 0
	for w := range c.Frequency {
		for _, count := range c.Menu.Word(w) {
			i := c.IDs[count.Topic] - 1
			c.Words[i] = append(c.Words[i], WordCount{int32(w), count.N})
			c.Frequency[w] += int(count.N)
		}
		c.Tokens += c.Frequency[w]
	}
	for _, words := range c.Words {
		slices.SortFunc(words, Commonest)
	}
}

// CheckMenu reports a menu that cannot belong to the lexicon.
func (c *Counts) CheckMenu() error {
	if c.Menu.Vocabulary() != c.Lexicon.Len() {
		return fmt.Errorf("the menu has %d words and the lexicon %d", c.Menu.Vocabulary(), c.Lexicon.Len())
	}
	if c.Menu.Topics() == 0 {
		return errors.New("the menu has no topic")
	}
	return nil
}

// CheckTotals reports a count of documents that cannot be one.
func (c *Counts) CheckTotals() error {
	negative := func(t TopicInfo) bool { return t.Documents < 0 }
	if l := c.LeftOut; min(l.Empty, l.Duplicates, l.Unreadable) < 0 || slices.ContainsFunc(c.Info, negative) {
		return errors.New("a count of documents is negative")
	}
	return nil
}

// Documents returns the number of fitted documents.
func (c *Counts) Documents() (n int) {
	for _, t := range c.Info {
		n += t.Documents
	}
	return n
}

// ListsAll reports whether each fitted document has a row and a bag.
func (c *Counts) ListsAll() bool { return len(c.Rows) > 0 && c.Seating.Bags() == c.Documents() }

// Size returns the number of tokens in the topic with an id.
func (c *Counts) Size(topic int) int { return c.Menu.Tokens(c.MenuIndex[topic-1]) }

// Share returns a topic's share of all tokens.
func (c *Counts) Share(topic int) float64 { return float64(c.Size(topic)) / float64(c.Tokens) }

// Fitted yields the rows that have a bag of their own, with their numbers.
func (c *Counts) Fitted(yield func(int, *corpus.Row) bool) {
	for i := range c.Rows {
		if r := &c.Rows[i]; r.Status == corpus.OK && !yield(i, r) {
			return
		}
	}
}

// Mixture returns the share of a new bag in each topic.
func (c *Counts) Mixture(bag []int32) []float64 {
	shares := make([]float64, c.Topics())
	for k, share := range c.Menu.Infer(bag) {
		shares[c.IDs[k]-1] = float64(float32(share)) // so that processors agree
	}
	return shares
}
