package fitted

import (
	"iter"
	"slices"

	"github.com/hdptopics/hdptopics/corpus"
)

// Cuts yields each of so many bags with its passages, which are nil unless it is long.
func Cuts(bags int, passages []corpus.Passage) iter.Seq2[int, []corpus.Passage] {
	return func(yield func(int, []corpus.Passage) bool) {
		rest := passages
		for bag := range bags {
			var own []corpus.Passage
			for len(own) < len(rest) && rest[len(own)].Bag == bag {
				own = rest[:len(own)+1]
			}
			if rest = rest[len(own):]; !yield(bag, own) {
				return
			}
		}
	}
}

// IsLong reports whether a bag has passages.
func (c *Counts) IsLong(bag int) bool {
	_, found := slices.BinarySearchFunc(c.Passages, bag, func(p corpus.Passage, bag int) int { return p.Bag - bag })
	return found
}

// PartsOf returns the number of bags that the sampler has for the first so many.
func (c *Counts) PartsOf(bags int) (parts int) {
	for _, passages := range Cuts(bags, c.Passages) {
		parts += max(len(passages), 1)
	}
	return parts
}

// ByPassage returns the counts as the sampler had them: each passage of a long document
// is a bag, and a row with its document's id. It has only the rows that were fitted.
// Without long documents it returns c.
func (c *Counts) ByPassage() *Counts {
	if len(c.Passages) == 0 {
		return c
	}
	view := *c
	view.Passages, view.Rows, view.Open = nil, nil, nil
	view.Seating = Seating{packed: make([]byte, 0, len(c.Seating.packed)+2*len(c.Passages))}
	rows := make([]corpus.Row, c.Seating.Bags())
	for _, r := range c.Fitted {
		if r.Bag < len(rows) { // an update may have taken out the last bags
			rows[r.Bag] = *r
		}
	}
	var words, topics []int32
	for bag, passages := range Cuts(len(rows), c.Passages) {
		words, topics = words[:0], topics[:0]
		for word, topic := range c.Seating.Tokens(bag) {
			words, topics = append(words, int32(word)), append(topics, int32(topic))
		}
		row, start := rows[bag], 0
		add := func(main, tokens int) {
			row.Bag = view.Seating.Bags()
			view.Seating.Add(main, words[start:start+tokens], topics[start:start+tokens])
			view.Rows, start = append(view.Rows, row), start+tokens
		}
		if passages == nil {
			add(c.Seating.Main(bag), len(words))
		}
		for _, p := range passages {
			row.Excerpt = p.Excerpt
			add(Majority(topics[start:start+p.Tokens]), p.Tokens)
		}
	}
	return &view
}

// Majority returns the commonest of some ids, and of equals the lowest.
func Majority(ids []int32) int {
	counts := make([]int32, slices.Max(ids)+1)
	for _, id := range ids {
		counts[id]++
	}
	return slices.Index(counts, slices.Max(counts))
}

// ByDocument takes an id for each bag of [Counts.ByPassage], and returns one for each
// bag of c. A long document gets the id whose passages hold most of its tokens.
func (c *Counts) ByDocument(ids []int32) []int32 {
	if len(c.Passages) == 0 {
		return ids
	}
	whole := make([]int32, c.Seating.Bags())
	var votes []int32
	for bag, passages := range Cuts(len(whole), c.Passages) {
		whole[bag], votes = ids[0], votes[:0]
		for i, p := range passages {
			votes = append(votes, slices.Repeat(ids[i:i+1], p.Tokens)...)
		}
		if ids = ids[max(len(passages), 1):]; passages != nil {
			whole[bag] = int32(Majority(votes))
		}
	}
	return whole
}
