package score

import (
	"math"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/meaning"
	"github.com/hdptopics/hdptopics/internal/numeric/round"
)

const (
	// Unfamiliar is the familiarity under which a document belongs to none of the themes.
	Unfamiliar = 0.02

	referenceDocuments = 3000
	mostLeastUses      = 10 // the highest limit by which the corpus drops rare words by default

	// An unknown term counts as if it had this many uses in the corpus. From .05 to .5
	// makes little difference on labels left out of six corpora.
	unknownUses = 0.5
)

// A Familiarity compares how typical a new document is with how typical the fitted ones are.
// With sentence vectors that is its nearness to the landmarks. With words alone it is
// the mean log probability of its terms in the topic that suits them best.
type Familiarity struct {
	c         *fitted.Counts
	reference []float32 // sorted; each judged as if it had not been fitted

	// A word with fewer uses counts as unknown, since a fitted document's word
	// would have been dropped without that document. The rarest words show this limit.
	leastUses int
}

// NewFamiliarity returns nil for a model that lists no documents.
func NewFamiliarity(c *fitted.Counts) *Familiarity {
	f := &Familiarity{c: c}
	if c.Atlas != nil {
		f.reference = c.Atlas.Nearness()
	} else if len(c.Rows) > 0 {
		f.leastUses = min(max(slices.Sorted(slices.Values(c.Frequency))[len(c.Frequency)/20], 1), mostLeastUses)
		f.reference = f.ownTypicality(c.ByPassage())
	}
	if slices.Sort(f.reference); len(f.reference) == 0 {
		return nil
	}
	return f
}

// ownTypicality returns that of an even sample of the fitted documents.
func (f *Familiarity) ownTypicality(c *fitted.Counts) (all []float32) {
	for _, r := range c.Fitted {
		if r.Bag%(1+c.Seating.Bags()/referenceDocuments) != 0 {
			continue
		}
		var tokens []token
		for word, topic := range c.Seating.Tokens(r.Bag) {
			tokens = append(tokens, token{word, topic})
		}
		// The words that were dropped as rare are not stored, but the excerpt shows their rate.
		known, _, unknown := c.Lexicon.Analyse(corpus.Document{Text: strings.TrimSuffix(r.Excerpt, "…")})
		dropped := float64(unknown) * float64(len(tokens)) / float64(max(len(known), 1))
		all = append(all, float32((f.logProbability(tokens)+float64(dropped*f.logUnknown()))/(float64(len(tokens))+dropped)))
	}
	return all
}

// Of returns the share of the fitted documents that are less typical than one with the
// parts and so many unknown terms. One without parts has 0.
func (f *Familiarity) Of(parts []meaning.Part, unknown int) float64 {
	if parts == nil {
		return 0
	}
	sum, weight := 0.0, 0
	for _, part := range parts {
		if f.c.Atlas != nil {
			sum, weight = sum+float64(part.Nearness), weight+1
			continue
		}
		tokens := make([]token, len(part.Words))
		for i, word := range part.Words {
			tokens[i].word = int(word)
		}
		sum, weight = sum+f.logProbability(tokens), weight+len(tokens)
	}
	if f.c.Atlas == nil {
		sum, weight = sum+float64(float64(unknown)*f.logUnknown()), weight+unknown
	}
	// The margin keeps rounding from setting one of two equal documents above the other.
	const margin = 1e-5
	less, _ := slices.BinarySearch(f.reference, float32(sum/float64(weight)-margin))
	return round.Places(float64(less)/float64(len(f.reference)), 4)
}

// A token has the topic 0 unless it is counted in the model.
type token struct{ word, topic int }

func (f *Familiarity) logUnknown() float64 { return math.Log(unknownUses / float64(f.c.Tokens)) }

// logProbability returns max_k Σ_w log((p(w|k) + p(w)) / 2), with the tokens taken out of
// every count, and p(w|k) smoothed as in Strength. It sorts the tokens.
func (f *Familiarity) logProbability(tokens []token) (sum float64) {
	c := f.c
	own, gains, known := make([]int, c.Topics()+1), make([]float64, c.Topics()+1), 0
	for _, t := range tokens {
		own[t.topic]++
	}
	size := func(topic int) float64 { return float64(c.Size(topic) - own[topic]) }
	slices.SortFunc(tokens, func(a, b token) int { return a.word - b.word })
	for i, j := 0, 0; i < len(tokens); i = j {
		word := tokens[i].word
		others := c.Frequency[word]
		for ; j < len(tokens) && tokens[j].word == word; j++ {
			others -= min(tokens[j].topic, 1)
		}
		repeats, p := float64(j-i), float64(others)/float64(c.Tokens-len(tokens)+own[0])
		if others < f.leastUses {
			sum += float64(repeats * f.logUnknown())
			continue
		}
		sum, known = sum+float64(repeats*math.Log(p)), known+j-i
		for _, count := range c.Menu.Word(word) {
			topic, n := c.IDs[count.Topic], int(count.N)
			for _, t := range tokens[i:j] {
				if t.topic == topic {
					n--
				}
			}
			gains[topic] += float64(repeats * math.Log1p(float64(max(n, 0))/p/(size(topic)+2*priorTokens)))
		}
	}
	for topic := 1; topic < len(gains); topic++ {
		gains[topic] += float64(float64(known) * math.Log((1+priorTokens/(size(topic)+priorTokens))/2))
	}
	return sum + slices.Max(gains[1:])
}
