package fitted

import "slices"

// Together returns the word counts of some topics as one, commonest first.
func (c *Counts) Together(topics []int) (words []WordCount) {
	sums := map[int32]int32{}
	for _, id := range topics {
		for _, w := range c.Words[id-1] {
			sums[w.Word] += w.N
		}
	}
	for word, n := range sums {
		words = append(words, WordCount{word, n})
	}
	slices.SortFunc(words, Commonest)
	return words
}

// Merged returns the counts in which each topic has become the one with the id
// that heirs has for it.
func (c *Counts) Merged(heirs []int) Counts {
	merged := *c
	merged.Menu, merged.MenuIndex = c.Menu.Merged(func(k int) int { return heirs[c.IDs[k]-1] }), slices.Repeat([]int{-1}, slices.Max(heirs))
	next := 0
	for _, id := range c.IDs {
		if index := &merged.MenuIndex[heirs[id-1]-1]; *index < 0 {
			*index, next = next, next+1
		}
	}
	merged.Index()

	merged.Seating = Seating{}
	var words, topics []int32
	tokens := make([]int, len(merged.MenuIndex)+1)
	for bag := range c.Seating.Bags() {
		words, topics = words[:0], topics[:0]
		for word, topic := range c.Seating.Tokens(bag) {
			words, topics = append(words, int32(word)), append(topics, int32(heirs[topic-1]))
			tokens[heirs[topic-1]]++
		}
		main := heirs[c.Seating.Main(bag)-1] // two minor topics together may outweigh it
		for _, topic := range topics {
			if tokens[topic] > tokens[main] {
				main = int(topic)
			}
		}
		for _, topic := range topics {
			tokens[topic] = 0
		}
		merged.Seating.Add(main, words, topics)
	}
	return merged
}
