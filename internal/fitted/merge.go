package fitted

import "slices"

// Together returns the word counts of some topics as one, commonest first.
func (c *Counts) Together(topics []int) (words []WordCount) {
	sums := make([]int32, len(c.Frequency))
	for _, id := range topics {
		for _, w := range c.Words[id-1] {
			sums[w.Word] += w.N
		}
	}
	for word, n := range sums {
		if n > 0 {
			words = append(words, WordCount{int32(word), n})
		}
	}
	slices.SortFunc(words, Commonest)
	return words
}

// Merged returns the counts in which each list of topics is one.
func (c *Counts) Merged(parts [][]int) *Counts {
	merged := *c
	if merged.Numbering = c.Numbering.Merged(parts); len(parts) == c.Topics() {
		return &merged
	}
	heir := merged.Numbering.Heir
	merged.Menu, merged.Info = c.Menu.Merged(func(k int) int { return heir(c.IDs[k]) }), nil
	merged.Index()
	for _, ids := range parts {
		info := c.Info[ids[0]-1]
		for _, id := range ids[1:] {
			info.Documents, info.Stability = info.Documents+c.Info[id-1].Documents, nil
		}
		merged.Info = append(merged.Info, info)
	}

	merged.Seating = Seating{}
	var words, topics []int32
	tokens := make([]int, len(merged.MenuIndex)+1)
	for bag := range c.Seating.Bags() {
		words, topics = words[:0], topics[:0]
		for word, topic := range c.Seating.Tokens(bag) {
			words, topics = append(words, int32(word)), append(topics, int32(heir(topic)))
			tokens[heir(topic)]++
		}
		main := heir(c.Seating.Main(bag)) // two minor topics together may outweigh it
		for _, topic := range topics {
			if tokens[topic] > tokens[main] {
				main = int(topic)
			}
		}
		for _, topic := range topics {
			tokens[topic] = 0
		}
		merged.Seating.Add(main, words, topics)
		merged.Info[heir(c.Seating.Main(bag))-1].Documents--
		merged.Info[main-1].Documents++
	}
	return &merged
}
