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
	Lexicon   *corpus.Lexicon
	Menu      *crf.Menu
	MenuIndex []int        // by topic
	Rows      []corpus.Row // nil if the documents were fitted elsewhere
	Seating   Seating
	Open      *Open          // nil unless the latest update was small
	Atlas     *meaning.Atlas // nil unless the fit used what the texts mean

	// Derived from the menu by Index.
	IDs       []int         // by menu index
	Words     [][]WordCount // by topic, commonest first
	Frequency []int         // tokens by word id
	Tokens    int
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
	return cmp.Or(cmp.Compare(b.N, a.N), cmp.Compare(a.Word, b.Word))
}

// Index derives from the menu all that is looked up by topic.
func (c *Counts) Index() {
	c.IDs = make([]int, len(c.MenuIndex))
	for i, k := range c.MenuIndex {
		c.IDs[k] = i + 1
	}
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

// Topics returns the number of topics.
func (c *Counts) Topics() int { return len(c.MenuIndex) }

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
