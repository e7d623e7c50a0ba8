package family

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/internal/numeric/logmath"
)

// WordCount says that a word, numbered from 0, occurs Count times.
type WordCount struct{ Word, Count int32 }

// CountWords returns a document as an item of [Words].
func CountWords(words []int32) []WordCount {
	var counts []WordCount
	for _, word := range slices.Sorted(slices.Values(words)) {
		if len(counts) == 0 || counts[len(counts)-1].Word != word {
			counts = append(counts, WordCount{Word: word})
		}
		counts[len(counts)-1].Count++
	}
	return counts
}

// Words is the family of documents with one topic each. An item has a
// document's word counts, by rising word. A parameter has the log probability
// of each word, under a symmetric Dirichlet prior. Likelihoods are those of the
// words in one given order.
//
// A parameter is as long as the vocabulary, so prefer the algorithms that need
// none: Neal3 and SplitMerge.
type Words struct {
	vocabulary int
	eta        float64
}

// NewWords returns the family for a vocabulary of the given size. The prior is
// worth eta uses of every word.
func NewWords(vocabulary int, eta float64) (*Words, error) {
	if vocabulary < 1 {
		return nil, errors.New("family: the vocabulary is empty")
	}
	if err := checkPositive("eta", eta); err != nil {
		return nil, err
	}
	return &Words{vocabulary, eta}, nil
}

// Check refuses a document that is not as [CountWords] makes it, or has an unknown word.
func (f *Words) Check(x []WordCount) error {
	for i, w := range x {
		switch {
		case w.Word < 0 || int(w.Word) >= f.vocabulary:
			return fmt.Errorf("family: word %d is not in a vocabulary of %d", w.Word, f.vocabulary)
		case w.Count < 1:
			return fmt.Errorf("family: word %d has count %d", w.Word, w.Count)
		case i > 0 && w.Word <= x[i-1].Word:
			return fmt.Errorf("family: word %d is repeated or out of order", w.Word)
		}
	}
	return nil
}

// Draw returns a topic from the base distribution.
func (f *Words) Draw(rng *rand.Rand) []float64 { return f.NewPosterior().Draw(rng) }

// LogLikelihood returns the log probability of the document x under a topic.
func (f *Words) LogLikelihood(x []WordCount, logs []float64) (sum float64) {
	for _, w := range x {
		sum += float64(w.Count) * logs[w.Word]
	}
	return sum
}

// Update returns a topic from the posterior given items.
func (f *Words) Update(rng *rand.Rand, _ []float64, items [][]WordCount) []float64 {
	return drawGiven(rng, f.NewPosterior(), items)
}

// NewPosterior returns the posterior given no items.
func (f *Words) NewPosterior() dpmm.Posterior[[]WordCount, []float64] {
	return &topicPosterior{newDirichlet(f.vocabulary, f.eta)}
}

type topicPosterior struct{ dirichlet }

func (p *topicPosterior) Add(x []WordCount)             { p.AddShare(x, 1) }
func (p *topicPosterior) Remove(x []WordCount)          { p.AddShare(x, -1) }
func (p *topicPosterior) Reset()                        { p.reset() }
func (p *topicPosterior) LogMarginal() float64          { return p.logMarginal() }
func (p *topicPosterior) Draw(rng *rand.Rand) []float64 { return p.drawLogs(rng) }
func (p *topicPosterior) Mean() []float64               { return p.logMeans() }

func (p *topicPosterior) AddShare(x []WordCount, share float64) {
	for _, w := range x {
		p.add(int(w.Word), share*float64(w.Count))
	}
}

// LogPredictive is a ratio of rising factorials, since each use of a word
// makes the next more likely.
func (p *topicPosterior) LogPredictive(x []WordCount) (sum float64) {
	length := 0.0
	for _, w := range x {
		seen, count := p.counts[w.Word]+p.eta, float64(w.Count)
		if w.Count == 1 {
			sum += math.Log(seen)
		} else {
			sum += logmath.Gamma(seen+count) - logmath.Gamma(seen)
		}
		length += count
	}
	return sum + logmath.Gamma(p.mass()) - logmath.Gamma(p.mass()+length)
}

func (p *topicPosterior) ExpectedLogLikelihood(x []WordCount) (sum float64) {
	for _, w := range x {
		sum += float64(w.Count) * p.meanLog(int(w.Word))
	}
	return sum
}
