package score

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/sys/parallel"
)

const (
	completionPasses = 15
	maxObserved      = 10000 // tokens of one document; bounds the memory
	completionBatch  = 32    // documents that a thread takes at a time
)

// A completion is a held-out document cut in two at random: one half tells its
// mixture of topics, and the other is predicted.
type completion struct{ observed, hidden []int32 }

// halve shuffles bags in place.
func halve(bags [][]int32) (tests []completion, hidden int) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, bag := range bags {
		rng.Shuffle(len(bag), func(i, j int) { bag[i], bag[j] = bag[j], bag[i] })
		if half := len(bag) - len(bag)/2; half < len(bag) {
			tests = append(tests, completion{bag[:min(half, maxObserved)], bag[half:]})
			hidden += len(bag) - half
		}
	}
	return tests, hidden
}

// smoothing holds the prior masses that turn counts into probabilities: α for
// a document's topics and η for each word of a topic.
type smoothing struct{ alpha, eta float64 }

// Perplexity scores the topics' counts alone, at the smoothing that suits them
// best, so that the figure compares with that of any other tool's counts. The
// search doubles or halves α, and then η, for as long as that helps.
func Perplexity(ctx context.Context, c *fitted.Counts, bags [][]int32, threads int) (perplexity float64, hidden int, err error) {
	tests, hidden := halve(bags)
	if hidden == 0 {
		return 0, 0, nil
	}
	batches := slices.Collect(slices.Chunk(tests, completionBatch))
	score := func(s smoothing) (total float64) {
		sums := make([]float64, len(batches))
		parallel.For(len(batches), threads, func(i int) {
			if ctx.Err() == nil {
				sums[i] = complete(c, batches[i], s)
			}
		})
		for _, sum := range sums {
			total += sum
		}
		return total
	}
	at := smoothing{3, 0.03}
	best := score(at)
	for _, factor := range []smoothing{{2, 1}, {0.5, 1}, {1, 2}, {1, 0.5}} {
		for range 10 {
			next := smoothing{at.alpha * factor.alpha, at.eta * factor.eta}
			gained := score(next)
			if gained <= best {
				break
			}
			at, best = next, gained
		}
	}
	return math.Exp(-best / float64(hidden)), hidden, ctx.Err()
}

// complete returns the log probability of the tests' hidden halves. Each mixture
// comes from CVB0 updates (Asuncion et al. 2009): a token's responsibilities are
// proportional to p(w|k) (α share(k) + the other tokens' responsibilities).
func complete(c *fitted.Counts, tests []completion, s smoothing) (logProbability float64) {
	n := c.Topics()
	prior, scale := make([]float64, n), make([]float64, n)
	for i, k := range c.MenuIndex {
		prior[k] = s.alpha * c.Share(i+1)
		scale[k] = 1 / (float64(c.Size(i+1)) + s.eta*float64(len(c.Frequency)))
	}
	likelihood := func(dst []float64, word int32) {
		for k := range dst {
			dst[k] = s.eta * scale[k]
		}
		for _, count := range c.Menu.Word(int(word)) {
			dst[count.Topic] += float64(count.N) * scale[count.Topic]
		}
	}
	var table []float64 // for each observed token, n likelihoods and n responsibilities
	mixture, p := make([]float64, n), make([]float64, n)
	for _, test := range tests {
		table = append(table[:0], make([]float64, 2*n*len(test.observed))...)
		for i, word := range test.observed {
			likelihood(table[2*n*i:][:n], word)
		}
		copy(mixture, prior)
		for range completionPasses {
			for token := range slices.Chunk(table, 2*n) {
				reweigh(mixture, prior, token[:n], token[n:])
			}
		}
		mass := s.alpha + float64(len(test.observed))
		for _, word := range test.hidden {
			likelihood(p, word)
			sum := 0.0
			for k, weight := range mixture {
				sum += weight * p[k]
			}
			logProbability += math.Log(sum / mass)
		}
	}
	return logProbability
}

// reweigh takes one token's responsibilities out of the mixture, and puts new ones in.
func reweigh(mixture, prior, likelihood, responsibility []float64) {
	sum := 0.0
	for k, r := range responsibility {
		if mixture[k] -= r; mixture[k] < prior[k] { // only by rounding
			mixture[k] = prior[k]
		}
		responsibility[k] = mixture[k] * likelihood[k]
		sum += responsibility[k]
	}
	inverse := 1 / sum
	for k := range responsibility {
		responsibility[k] *= inverse
		mixture[k] += responsibility[k]
	}
}
