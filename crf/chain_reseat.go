package crf

import (
	"errors"
	"slices"
)

// Reseat gives the words of a finished chain other topics, such as those that
// several chains agree on. It takes a topic of the menu for every word, in the
// order of the documents and of [Chain.AppendTopics]. Topics that it empties are
// dropped. The result is no draw from the posterior.
func (c *Chain) Reseat(topics []int32) error {
	if !c.done() || len(topics) != c.tokens || slices.Min(topics) < 0 || int(slices.Max(topics)) >= c.menu.Topics() {
		return errors.New("only a finished chain can be reseated, with one of its topics for each word")
	}
	places := make([]int32, c.menu.Vocabulary())
	for doc, words := range c.docs {
		s, d := c.find(doc)
		s.votes.open(s)
		s.leads[d] = 1
		s.findWords(places, d)
		kept := s.keptOf(d)
		for i, word := range words {
			kept[places[word]] = uint16(topics[i])
			places[word]++
		}
		topics = topics[len(words):]
	}
	c.pass(func(w *worker, i int) { w.elect(c.shards[i], c.menu.Topics()) })
	return nil
}

// findWords sets places, for each word of a document, to where its first use is
// in the shard's order. Its other uses follow that one.
func (s *shard) findWords(places []int32, doc int) {
	for i, word := range slices.Backward(s.wordsOf(doc)) {
		places[s.vocabulary[word]] = int32(i)
	}
}
