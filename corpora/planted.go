package corpora

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"iter"
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/hdptopics/hdptopics/corpus"
)

// Planted describes a corpus drawn from known topics. Topics differ in size, and
// their words overlap and follow Zipf's law. The same description gives the same
// corpus on every machine, and a longer corpus starts with the shorter one.
type Planted struct {
	Topics     int // 0 means 10
	Vocabulary int // 0 means 200 for each topic
	Documents  int // 0 means 100 for each topic
	Length     int // mean tokens in a document, which vary by half; 0 means 10

	// Mix is the number of topics drawn for a document. 0 and 1 give one topic
	// each, as in tweets. With more, the main topic has 60% of the topical tokens.
	Mix int

	// Noise is the share of tokens drawn from a background that all topics share.
	Noise float64

	Seed uint64
}

// A Sample is a generated corpus.
type Sample struct {
	Bags       [][]int32 // the word ids of each document
	Topics     []int     // each document's main topic
	Vocabulary int       // ids are below this; rare ones may not occur
}

// Generate draws the corpus. It takes 4 bytes a token and 32 a document.
func (p Planted) Generate() (*Sample, error) {
	g, err := p.generator()
	if err != nil {
		return nil, err
	}
	s := &Sample{make([][]int32, g.Documents), make([]int, g.Documents), g.Vocabulary}
	var slab []int32
	for i := range s.Bags {
		if cap(slab) < 2*g.Length {
			slab = make([]int32, 0, min(64*g.Length+4096, 2*g.Length*(g.Documents-i)))
		}
		slab, s.Topics[i] = g.next(slab)
		s.Bags[i], slab = slab[:len(slab):len(slab)], slab[len(slab):]
	}
	return s, nil
}

// Stream yields the corpus without holding it. Word 7 is the term "w7", and a
// document's group is its main topic.
func (p Planted) Stream() iter.Seq2[corpus.Document, error] {
	return func(yield func(corpus.Document, error) bool) {
		g, err := p.generator()
		if err != nil {
			yield(corpus.Document{}, err)
			return
		}
		names := make([]string, g.Vocabulary)
		for id := range names {
			names[id] = "w" + strconv.Itoa(id)
		}
		var bag []int32
		for i := range g.Documents {
			var topic int
			bag, topic = g.next(bag[:0])
			terms := make([]string, len(bag))
			for j, id := range bag {
				terms[j] = names[id]
			}
			if !yield(corpus.Document{ID: strconv.Itoa(i + 1), Group: strconv.Itoa(topic), Terms: terms}, nil) {
				return
			}
		}
	}
}

// Write writes the corpus as a token file, one document a line, and the main
// topics to labels, one a line. labels may be nil.
func (p Planted) Write(tokens, labels io.Writer) error {
	if labels == nil {
		labels = io.Discard
	}
	out, truth := bufio.NewWriter(tokens), bufio.NewWriter(labels)
	for doc, err := range p.Stream() {
		if err != nil {
			return err
		}
		for i, term := range doc.Terms {
			if i > 0 {
				out.WriteByte(' ')
			}
			out.WriteString(term)
		}
		_, err = truth.WriteString(doc.Group + "\n")
		if err = cmp.Or(out.WriteByte('\n'), err); err != nil { // a writer's first error sticks
			return err
		}
	}
	return cmp.Or(out.Flush(), truth.Flush())
}

// A generator draws one document after another.
type generator struct {
	Planted
	rng                      *rand.Rand
	words                    [][]int32 // each topic's words by rank
	topic, rank, commonWords zipf
	mix                      []int
}

func (p Planted) generator() (*generator, error) {
	const maxSize = math.MaxInt32 / 200
	p.Topics, p.Length, p.Mix = cmp.Or(p.Topics, 10), cmp.Or(p.Length, 10), cmp.Or(p.Mix, 1)
	p.Vocabulary, p.Documents = cmp.Or(p.Vocabulary, 200*p.Topics), cmp.Or(p.Documents, 100*p.Topics)
	switch {
	case min(p.Topics, p.Vocabulary, p.Documents, p.Length, p.Mix) < 0 || max(p.Topics, p.Length, p.Mix) > maxSize:
		return nil, fmt.Errorf("planted corpus: a size is negative or too large in %+v", p)
	case p.Vocabulary < p.Topics || p.Vocabulary > math.MaxInt32:
		return nil, fmt.Errorf("planted corpus: %d topics cannot have a vocabulary of %d", p.Topics, p.Vocabulary)
	case !(p.Noise >= 0 && p.Noise <= 1):
		return nil, fmt.Errorf("planted corpus: the noise must be from 0 to 1, not %v", p.Noise)
	}
	g := &generator{Planted: p, rng: rand.New(rand.NewPCG(p.Seed, 0)), mix: make([]int, p.Mix)}

	// A topic owns an equal part of the vocabulary. At every third rank it
	// borrows a word from the whole, mostly a common one, so topics overlap.
	own := p.Vocabulary / p.Topics
	g.topic, g.rank, g.commonWords = newZipf(p.Topics, 1+p.Topics/4), newZipf(own+own/2, 3), newZipf(p.Vocabulary, 10+p.Topics)
	owners := g.rng.Perm(p.Vocabulary)
	g.words = make([][]int32, p.Topics)
	for k := range g.words {
		for rank := range own + own/2 {
			var word int
			if rank%3 == 2 {
				word = g.commonWords.draw(g.rng)
			} else {
				word, owners = owners[0], owners[1:]
			}
			g.words[k] = append(g.words[k], int32(word))
		}
	}
	return g, nil
}

// next appends a document to bag, and returns its main topic.
func (g *generator) next(bag []int32) ([]int32, int) {
	for i := range g.mix {
		g.mix[i] = g.topic.draw(g.rng)
	}
	half := g.Length / 2
	for range g.Length - half + g.rng.IntN(2*half+1) {
		if g.Noise > 0 && g.rng.Float64() < g.Noise {
			bag = append(bag, int32(g.commonWords.draw(g.rng)))
			continue
		}
		topic := g.mix[0]
		if g.Mix > 1 && g.rng.IntN(5) >= 3 {
			topic = g.mix[1+g.rng.IntN(g.Mix-1)]
		}
		bag = append(bag, g.words[topic][g.rank.draw(g.rng)])
	}
	return bag, g.mix[0]
}
