package sampling

import (
	"fmt"
	"slices"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/fitted"
)

// Two posts are too few to start a topic, and if they were seated for good, later
// posts on their story would follow them into the wrong one. So a small update
// stays open: the next one takes its documents out, and samples them with its own.
//
// These limits were set by judgement, and are not fitted to a corpus.
const (
	standingDocuments = 30     // a new topic with this many closes the update
	mostOpenTokens    = 50_000 // more would take too long to sample again

	// The sampler reuses a tiny topic as it would an empty one. So an old topic is
	// marked new if it had under tinyTokens, and has grown refillGrowth times and past that size.
	tinyTokens   = 10
	refillGrowth = 4
)

func refilled(before, after int) bool {
	return before < tinyTokens && after >= max(refillGrowth*before, tinyTokens)
}

// A Start is what an update adds to: a model's counts without its open documents,
// but with all its rows and words.
type Start struct {
	fitted.Counts
	open     int              // the number of open documents
	passages []corpus.Passage // of the long ones, with bags counted from the first that is open
	bags     [][]int32        // of the open documents, by passage
	latest   *fitted.Seating  // by passage, and ending with those, as they were seated

	allTopics int // with those of the open documents
}

// Reopen takes the open documents out of c. It leaves them in if a topic of
// theirs is at or before lastEdited, the last topic that a user has edited.
func Reopen(c *fitted.Counts, lastEdited int) (Start, error) {
	s, open := Start{Counts: *c, allTopics: c.Topics()}, c.Open
	if open == nil || lastEdited > len(open.Tables) {
		return s, nil
	}
	first, topics := c.Seating.Bags()-open.Bags, len(open.Tables)
	numbering, sound := c.First(topics)
	if first < 0 || open.Bags < 1 || !sound {
		return s, fmt.Errorf("the model file is damaged: it has no %d open documents after %d topics", open.Bags, topics)
	}
	menu, err := c.Menu.Without(func(yield func(word, topic int) bool) {
		for bag := first; bag < c.Seating.Bags(); bag++ {
			for word, id := range c.Seating.Tokens(bag) {
				if !yield(word, c.MenuIndex[id-1]) {
					return
				}
			}
		}
	}, open.Tables)
	if err != nil {
		return s, fmt.Errorf("the model file is damaged: %w", err)
	}
	s.Numbering, s.Menu, s.Info, s.Seating = numbering, menu, slices.Clone(c.Info[:topics]), c.Seating.First(first)
	closed, _ := slices.BinarySearchFunc(c.Passages, first, func(p corpus.Passage, bag int) int { return p.Bag - bag })
	s.open, s.Passages, s.passages, s.latest = open.Bags, c.Passages[:closed], shifted(c.Passages[closed:], -first), &c.ByPassage().Seating
	for bag := first; bag < c.Seating.Bags(); bag++ {
		if s.bags = append(s.bags, c.Seating.AppendWords(nil, bag)); c.Seating.Main(bag) <= topics {
			s.Info[c.Seating.Main(bag)-1].Documents--
		}
	}
	s.bags = cut(s.bags, s.passages)
	return s, nil
}

// moves counts the open documents' tokens by where they were and where the chain put them.
func (s Start) moves(chain seated) map[fitted.Move]int {
	tokens := map[fitted.Move]int{}
	for bag := range s.bags {
		now := chain.AppendTopics(nil, bag)
		for _, id := range s.latest.Tokens(s.latest.Bags() - len(s.bags) + bag) {
			tokens[fitted.Move{FromID: id, ToIndex: int(now[0])}]++
			now = now[1:]
		}
	}
	return tokens
}

// opening returns what the next update needs to reopen the one that gave c, or nil if it is closed.
func (s Start) opening(c *fitted.Counts) *fitted.Open {
	tokens := c.Tokens
	for k := range s.Menu.Topics() {
		tokens -= s.Menu.Tokens(k)
	}
	stands := func(t fitted.TopicInfo) bool { return t.Documents >= standingDocuments }
	if tokens > mostOpenTokens || slices.ContainsFunc(c.Info[c.Inherited:], stands) {
		return nil
	}
	return &fitted.Open{Bags: c.Seating.Bags() - s.Seating.Bags(), Tables: s.Menu.Tables()}
}
