package grouping

import (
	"cmp"
	"slices"

	"github.com/hdptopics/hdptopics/internal/fitted"
)

// A Space has a direction for each topic. Two topics of one theme often share
// few words, so they are compared by their documents.
type Space struct {
	topics []cluster // by id - 1

	// Only the largest topics, the leaders, take part in the searches, whose
	// cost grows with the square of their number. Each other follows one of them.
	leaders []int
	follows []int // by topic; a leader follows itself

	judges []judge // nil without sentence vectors
}

const maxLeaders = 1000

// A cluster is some topics together.
type cluster struct {
	sum   []float32 // of their unit vectors, each times its share
	share float32   // of all tokens
}

func (c *cluster) add(o cluster, sign float32) {
	if c.sum == nil {
		c.sum = make([]float32, len(o.sum))
	}
	addScaled(c.sum, sign, o.sum)
	c.share += float32(sign * o.share)
}

// affinity is the mean cosine between the topics of two clusters.
func affinity(a, b cluster) float32 { return dot(a.sum, b.sum) / a.share / b.share }

// NewSpace gives each topic the mean of its documents' vectors, less that of all documents.
func NewSpace(c *fitted.Counts) *Space {
	absent, tokens := absentTopics(c)
	l := newLSA(func(yield func([]int32) bool) {
		var words []int32
		for bag := 0; bag < c.Seating.Bags(); bag += 1 + tokens/sampleTokens {
			words = c.Seating.AppendWords(words[:0], bag)
			yield(words)
		}
		for _, topic := range absent {
			yield(standIn(c, topic))
		}
	}, len(c.Frequency))

	s := &Space{topics: make([]cluster, c.Topics())}
	var all cluster
	var words []int32
	var v []float32
	counts := make([]float32, c.Topics()+1)
	for bag := range c.Seating.Bags() {
		words = words[:0]
		for word, topic := range c.Seating.Tokens(bag) {
			words = append(words, int32(word))
			counts[topic]++
		}
		v = withMeaning(v, l.embed(words), c.Atlas, bag)
		if all.add(cluster{v, 1}, 1); c.Atlas != nil && bag%(1+c.Seating.Bags()/judges) == 0 {
			s.judges = append(s.judges, judge{slices.Clone(v), c.Seating.Main(bag) - 1})
		}
		for _, topic := range c.Seating.Tokens(bag) {
			if counts[topic] > 0 {
				s.topics[topic-1].add(cluster{v, 1}, counts[topic]/float32(len(words)))
				counts[topic] = 0
			}
		}
	}
	for _, topic := range absent {
		lsa := l.embed(standIn(c, topic))
		v = append(lsa[:], make([]float32, max(len(all.sum)-len(lsa), 0))...)
		all.add(cluster{v, 1}, 1)
		s.topics[topic-1].add(cluster{v, 1}, 1)
	}
	for i := range s.topics {
		t := &s.topics[i]
		addScaled(t.sum, -t.share/all.share, all.sum)
		normalise(t.sum)
		t.share = float32(c.Share(i + 1))
		scale(t.sum, t.share)
	}
	for _, j := range s.judges {
		addScaled(j.vector, -1/all.share, all.sum)
		normalise(j.vector)
	}
	s.chooseLeaders()
	return s
}

// absentTopics returns the ids of those that no listed document uses, as in a
// model that was fitted on a cluster, and the tokens of the listed documents.
func absentTopics(c *fitted.Counts) (ids []int, tokens int) {
	used := make([]bool, c.Topics()+1)
	for bag := range c.Seating.Bags() {
		for _, topic := range c.Seating.Tokens(bag) {
			used[topic] = true
			tokens++
		}
	}
	for id := 1; id < len(used); id++ {
		if !used[id] {
			ids = append(ids, id)
		}
	}
	return ids, tokens
}

// standIn makes a document of a topic's commonest words.
func standIn(c *fitted.Counts, topic int) (words []int32) {
	for _, w := range c.Words[topic-1][:min(len(c.Words[topic-1]), 40)] {
		words = append(words, w.Word)
	}
	return words
}

func (s *Space) chooseLeaders() {
	order := identity(len(s.topics))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(s.topics[b].share, s.topics[a].share) })
	s.leaders, s.follows = order[:min(len(order), maxLeaders)], identity(len(order))
	for _, k := range order[len(s.leaders):] {
		s.follows[k] = s.leaders[highest(len(s.leaders), func(i int) float32 { return affinity(s.topics[k], s.topics[s.leaders[i]]) })]
	}
}

func identity(n int) []int {
	indices := make([]int, n)
	for i := range indices {
		indices[i] = i
	}
	return indices
}

// highest returns the first index below n that has the highest score.
func highest(n int, score func(i int) float32) (best int) {
	most := score(0)
	for i := 1; i < n; i++ {
		if x := score(i); x > most {
			best, most = i, x
		}
	}
	return best
}
