package score

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/numeric/round"
)

const (
	strengthDocuments = 1000
	strengthWords     = 32 // of one document
	priorTokens       = 50 // of the corpus at large, in every topic
)

// The least Strength of a fit that is not weak, in nats a document. Shuffled corpora
// score 0 or less, with sentence vectors too, and random vectors gave .06. Readable fits
// to words alone score about 1 or more. Topics that vectors helped to form need not
// share many words: 300 to 1,000 posts and questions gave .2 to .8.
const (
	minStrength            = 0.5
	minStrengthWithVectors = 0.15
)

// Weak reports whether the topics explain the documents little better than chance would.
func Weak(c *fitted.Counts) bool {
	switch {
	case c.Seating.Bags() == 0:
		return false
	case c.Atlas == nil:
		return Strength(c) < minStrength
	}
	// Texts of one or two words have no pairs to judge by, and the vectors alone group them.
	return c.Tokens > 2*c.Seating.Bags() && Strength(c) < minStrengthWithVectors
}

// Strength says how much better the topics explain a document than chance does:
// the mean, over a sample of documents, of
//
//	log Σ_k p(k) Π_w (p(w|k) + p(w)) / 2 p(w)
//
// with the document's own words taken out of every count. It is 0 or less when
// words are dealt out to documents at random, however many topics were fitted.
func Strength(c *fitted.Counts) float64 {
	rng := rand.New(rand.NewPCG(1, 1))
	own, ratios := make([]int, c.Topics()+1), make([]float64, c.Topics()+1)
	sum, documents := 0.0, 0
	var tokens [][2]int // word and topic
	for bag := 0; bag < c.Seating.Bags(); bag += 1 + c.Seating.Bags()/strengthDocuments {
		documents++
		tokens = tokens[:0]
		clear(own)
		for word, topic := range c.Seating.Tokens(bag) {
			tokens = append(tokens, [2]int{word, topic})
			own[topic]++
		}
		slices.SortFunc(tokens, func(a, b [2]int) int { return a[0] - b[0] })
		var words [][][2]int // the tokens of each word that other documents use too
		for i, j := 0, 0; i < len(tokens); i = j {
			for j < len(tokens) && tokens[j][0] == tokens[i][0] {
				j++
			}
			if c.Frequency[tokens[i][0]] > j-i {
				words = append(words, tokens[i:j])
			}
		}
		if len(words) < 2 {
			continue
		}
		rng.Shuffle(len(words), func(i, j int) { words[i], words[j] = words[j], words[i] })
		words = words[:min(len(words), strengthWords)]
		sum += math.Log(likelihoodRatio(c, words, own, len(tokens), ratios))
	}
	return round.Places(sum/float64(max(documents, 1)), 3)
}

// likelihoodRatio is one document's Σ_k in Strength. It has own tokens in each
// topic, by id, and ratios is scratch of that size.
func likelihoodRatio(c *fitted.Counts, words [][][2]int, own []int, length int, ratios []float64) (sum float64) {
	rest := float64(c.Tokens - length)
	size := func(topic int) float64 { return float64(max(c.Size(topic)-own[topic], 0)) }
	for topic := 1; topic < len(ratios); topic++ {
		absent := (1 + priorTokens/(size(topic)+priorTokens)) / 2 // the factor of a word that the topic lacks
		ratios[topic] = size(topic) / rest
		for range words {
			ratios[topic] *= absent
		}
	}
	for _, uses := range words {
		word := uses[0][0]
		p := float64(c.Frequency[word]-len(uses)) / rest
		for _, count := range c.Menu.Word(word) {
			topic, n := c.IDs[count.Topic], int(count.N)
			for _, use := range uses {
				if use[1] == topic {
					n--
				}
			}
			ratios[topic] *= 1 + float64(max(n, 0))/p/(size(topic)+2*priorTokens)
		}
	}
	for _, ratio := range ratios[1:] {
		sum += ratio
	}
	return max(sum, math.SmallestNonzeroFloat64)
}

// A topic is vague if it holds less than minOwn of the uses of its top words,
// and the log of how much more often than by chance two of them meet is below minLift.
const (
	minOwn  = 0.15
	minLift = 0.3
)

// Vague reports, for each topic, whether its top words are everybody's and keep no company.
func Vague(c *fitted.Counts) []bool {
	heads := make([][]int32, c.Topics())
	for i, words := range c.Words {
		own, tokens := 0.0, 0.0
		words = words[:min(len(words), topWords)]
		for _, w := range words {
			own += float64(w.N) * float64(w.N) / float64(c.Frequency[w.Word])
			tokens += float64(w.N)
		}
		for _, w := range words {
			if float32(own/tokens) < minOwn {
				heads[i] = append(heads[i], w.Word)
			}
		}
	}
	vague, users := make([]bool, c.Topics()), users(c, heads)
	for i, words := range heads {
		vague[i] = words != nil && c.Seating.Bags() > 0 && minLift > float32(meanOverPairs(words, users, func(a, b bagSet) float64 {
			expected := float64(len(a.bags)) * float64(len(b.bags)) / float64(c.Seating.Bags())
			return math.Log(float64(a.shared(b)+1) / (expected + 1))
		}))
	}
	return vague
}
