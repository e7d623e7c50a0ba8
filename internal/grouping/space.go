package grouping

import (
	"cmp"
	"slices"

	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/meaning"
	"github.com/hdptopics/hdptopics/internal/numeric/relabel"
)

// A Space has a direction for each topic. Two topics of one theme often share
// few words, so they are compared by their documents.
type Space struct {
	topics []cluster // by id - 1

	// Only the largest topics, the leaders, take part in the searches, whose
	// cost grows with the square of their number. Each other follows one of them.
	leaders []int
	follows []int // by topic; a leader follows itself

	*sample
	mixtures [][]part // by document of the sample
}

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

// point makes a topic of the sum of its documents' vectors.
func (c *cluster) point(share float32) {
	normalise(c.sum)
	scale(c.sum, share)
	c.share = share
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

	s := &Space{topics: make([]cluster, c.Topics()), sample: &sample{bags: evenly(c.Seating.Bags(), maxSample)}}
	var all cluster
	var byWords []vector
	var words []int32
	var v []float32
	var mixture []part
	for bag := range c.Seating.Bags() + len(absent) {
		if bag < c.Seating.Bags() {
			words, mixture = c.Seating.AppendWords(words[:0], bag), mixtureOf(mixture, &c.Seating, bag)
		} else {
			topic := absent[bag-c.Seating.Bags()]
			words, mixture = standIn(c, topic), []part{{topic - 1, 1}}
		}
		lsa := l.embed(words)
		v = withMeaning(v, lsa, c.Atlas, bag)
		all.add(cluster{v, 1}, 1)
		for _, p := range mixture {
			s.topics[p.topic].add(cluster{v, 1}, p.share)
		}
		if next := len(byWords); next < len(s.bags) && s.bags[next] == bag || c.Seating.Bags() == 0 {
			byWords, s.vectors, s.mixtures = append(byWords, lsa), append(s.vectors, slices.Clone(v)), append(s.mixtures, slices.Clone(mixture))
		}
	}
	for i := range s.topics {
		t := &s.topics[i]
		addScaled(t.sum, -t.share/all.share, all.sum)
		t.point(float32(c.Share(i + 1)))
	}
	for _, v := range s.vectors {
		addScaled(v, -1/all.share, all.sum)
		normalise(v)
	}
	s.survey(byWords, c.Atlas)
	s.chooseLeaders()
	return s
}

// withMeaning appends a bag's sentence vector, if there is an atlas, to its LSA vector.
func withMeaning(dst []float32, v vector, atlas *meaning.Atlas, bag int) []float32 {
	if dst = append(dst[:0], v[:]...); atlas != nil {
		scale(dst, lsaWeight)
		if dst = append(dst, make([]float32, atlas.Width())...); bag < len(atlas.Near) {
			atlas.Direction(dst[len(v):], bag)
		}
	}
	return dst
}

// A part is the share of a document that is in one topic, numbered from 0.
type part struct {
	topic int
	share float32
}

// mixtureOf returns a bag's parts in the room of dst, that of the main topic first.
func mixtureOf(dst []part, s *fitted.Seating, bag int) []part {
	dst, tokens := append(dst[:0], part{s.Main(bag) - 1, 0}), float32(0)
	for _, id := range s.Tokens(bag) {
		i := slices.IndexFunc(dst, func(p part) bool { return p.topic == id-1 })
		if tokens++; i < 0 {
			i, dst = len(dst), append(dst, part{id - 1, 0})
		}
		dst[i].share++
	}
	if tokens == 0 {
		dst[0].share, tokens = 1, 1
	}
	for i := range dst {
		dst[i].share /= tokens
	}
	return dst
}

// reseated returns the space of another chain, given its main topic for every bag.
func (s *Space) reseated(mains []int32) *Space {
	sampled := make([]int32, len(s.bags))
	for d, bag := range s.bags {
		sampled[d] = mains[bag]
	}
	topics, sizes := relabel.ByAppearance(sampled)
	other := &Space{topics: make([]cluster, len(sizes)), sample: s.sample}
	for d, k := range topics {
		other.topics[k].add(cluster{s.vectors[d], 1}, 1)
		other.mixtures = append(other.mixtures, []part{{k, 1}})
	}
	for k, size := range sizes {
		other.topics[k].point(float32(size) / float32(len(topics)))
	}
	other.chooseLeaders()
	return other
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
