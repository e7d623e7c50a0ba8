package grouping

import (
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/sys/parallel"
)

const (
	smoothing = 0.7  // added to each word's count in each theme
	minWeight = 0.05 // added to each theme's share of a document
)

// A Placer finds a document's main theme by naive Bayes over the themes' words,
// with the document's own topics as a mild prior. A whole theme has far more
// evidence on a word than one topic has, so this corrects many a main topic.
type Placer struct {
	seeding
	themeOf []int     // by topic id - 1; themes count from 0
	starts  []int32   // of each word's entries
	entries []entry   // the themes that have a word
	tokens  []float64 // by theme
	mass    float64   // of the smoothing

	logTokens, logMass []float32 // by theme
}

type entry struct {
	theme, n int32
	lift     float32 // log(1 + n/smoothing)
}

// A Count is how many of a document's tokens are in the topic with an id.
type Count struct{ Topic, Count int }

// NewPlacer takes each topic's theme.
func NewPlacer(c *fitted.Counts, themeOf []int) *Placer {
	themes := slices.Max(themeOf) + 1
	p := &Placer{themeOf: themeOf, starts: []int32{0}, tokens: make([]float64, themes), mass: smoothing * float64(len(c.Frequency))}
	counts := make([]int32, themes)
	for w := range c.Frequency {
		for _, count := range c.Menu.Word(w) {
			counts[themeOf[c.IDs[count.Topic]-1]] += count.N
		}
		for _, count := range c.Menu.Word(w) {
			if t := themeOf[c.IDs[count.Topic]-1]; counts[t] > 0 {
				p.entries = append(p.entries, entry{int32(t), counts[t], lift(float64(counts[t]))})
				p.tokens[t] += float64(counts[t])
				counts[t] = 0
			}
		}
		p.starts = append(p.starts, int32(len(p.entries)))
	}
	for _, n := range p.tokens {
		p.logTokens, p.logMass = append(p.logTokens, log(n)), append(p.logMass, log(n+p.mass))
	}
	return p
}

// log is rounded, so that processors agree.
func log(x float64) float32  { return float32(math.Log(x)) }
func lift(n float64) float32 { return log(1 + max(n, 0)/smoothing) }

// New returns the main theme of a document that the model has not seen. It sorts words.
func (p *Placer) New(words []int32, topics []Count) int { return p.place(words, topics, 0) }

// Fitted is New for a document whose words are in the themes already. They are
// taken out first, or they would vouch for wherever they happen to be.
func (p *Placer) Fitted(words []int32, topics []Count) int { return p.place(words, topics, 1) }

func (p *Placer) place(words []int32, topics []Count, counted float64) int {
	var room [2 * most]float64
	scores := append(room[:0], make([]float64, 2*len(p.tokens))...)
	scores, own := scores[:len(p.tokens)], scores[len(p.tokens):]
	for _, c := range topics {
		own[p.themeOf[c.Topic-1]] += float64(c.Count)
	}
	length := float64(len(words))
	slices.Sort(words)
	for i, j := 0, 0; i < len(words); i = j {
		for j < len(words) && words[j] == words[i] {
			j++
		}
		repeats := float64(j - i)
		for _, e := range p.entries[p.starts[words[i]]:p.starts[words[i]+1]] {
			if mine := counted * own[e.theme]; mine > 0 {
				e.lift = lift(float64(e.n) - repeats*mine/length)
			}
			scores[e.theme] += float64(repeats * float64(e.lift))
		}
	}
	for t := range scores {
		prior, logMass := p.logTokens[t], p.logMass[t]
		if own[t] > 0 {
			prior += float32(0.5 * log(1+own[t]/length/minWeight))
			logMass = log(max(p.tokens[t]-float64(counted*own[t]), 0) + p.mass)
		}
		scores[t] += float64(prior) - float64(length*float64(logMass))
	}
	return p.best(scores, words)
}

// All returns the id of each bag's main theme, counted from 1.
func (p *Placer) All(s *fitted.Seating) []int32 {
	const batch = 4096
	ids := make([]int32, s.Bags())
	parallel.For((len(ids)+batch-1)/batch, parallel.Workers(0), func(part int) {
		var words []int32
		var topics []Count
		for bag := part * batch; bag < min((part+1)*batch, len(ids)); bag++ {
			words, topics = words[:0], topics[:0]
			for word, topic := range s.Tokens(bag) {
				words, topics = append(words, int32(word)), append(topics, Count{topic, 1})
			}
			ids[bag] = int32(p.Fitted(words, topics) + 1)
		}
	})
	return ids
}
