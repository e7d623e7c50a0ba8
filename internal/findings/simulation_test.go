package findings

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat/distmv"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/findings/columns"
	"github.com/hdptopics/hdptopics/internal/fitted"
)

var trials = flag.Int("trials", 60, "simulate so many corpora of each kind")

// shares are those of the themes, each of which is one topic.
var shares = []float64{0.35, 0.25, 0.15, 0.12, 0.08, 0.05}

// A corpusBuilder makes a survey of documents whose topics are given.
type corpusBuilder struct {
	Documents
	input []corpus.Document
}

// add adds a document with a main topic and the topics of its tokens, from 0, and returns its bag.
func (b *corpusBuilder) add(d corpus.Document, main int, tokens []int) int {
	if b.Seating == nil {
		b.Seating = new(fitted.Seating)
	}
	topics := make([]int32, len(tokens))
	for i, k := range tokens {
		topics[i] = int32(k + 1)
	}
	b.Seating.Add(main+1, topics, topics)
	b.BagThemes = append(b.BagThemes, int32(main+1))
	b.file(d, len(b.BagThemes)-1)
	return len(b.BagThemes) - 1
}

// file adds a row with a bag that is there already.
func (b *corpusBuilder) file(d corpus.Document, bag int) {
	b.input, b.Rows = append(b.input, d), append(b.Rows, corpus.Row{Group: d.Group, Time: d.Time, Bag: bag})
}

func (b *corpusBuilder) survey(t *testing.T, by ...string) *Survey {
	t.Helper()
	collector := columns.Collect(nil, nil, by, nil)
	for range collector.Watch(func(yield func(corpus.Document, error) bool) {
		for _, d := range b.input {
			yield(d, nil)
		}
	}) {
	}
	var err error
	if b.Table, _, err = collector.Table(b.Rows); err != nil {
		t.Fatal(err)
	}
	b.Themes, b.ThemeOf = len(shares), []int{1, 2, 3, 4, 5, 6}
	return New(b.Documents)
}

func choose(rng *rand.Rand, weights []float64) int {
	x := rng.Float64()
	for i, w := range weights {
		if x -= w; x < 0 {
			return i
		}
	}
	return len(weights) - 1
}

// text returns a main topic and some tokens, most of which are in it.
func text(rng *rand.Rand, mixture []float64) (main int, tokens []int) {
	main = choose(rng, mixture)
	for range 3 + rng.IntN(8) {
		if tokens = append(tokens, main); rng.Float64() < 0.2 {
			tokens[len(tokens)-1] = choose(rng, mixture)
		}
	}
	return main, tokens
}

// taste returns the mixture of one unit, which is shares on average.
func taste(rng *rand.Rand, concentration float64) []float64 {
	alpha := slices.Clone(shares)
	for i := range alpha {
		alpha[i] *= concentration
	}
	return distmv.NewDirichlet(alpha, rng).Rand(nil)
}

// A kind is a way to make a corpus in which nothing goes with the themes.
type kind struct {
	name    string
	units   int
	size    func(*rand.Rand) int // of a unit
	own     float64              // the chance that a document has cells and a time of its own, not its unit's
	copies  func(*rand.Rand) int
	more    int // further columns
	undated bool
}

func one(*rand.Rand) int  { return 1 }
func none(*rand.Rand) int { return 0 }

var kinds = []kind{
	{name: "short answers", units: 340, size: one, copies: none, undated: true},
	{name: "posts", units: 600, size: one, copies: none},
	{name: "passages", units: 120, size: func(rng *rand.Rand) int { return 3 + rng.IntN(15) }, copies: none},
	{name: "authors", units: 200, size: func(rng *rand.Rand) int { return 1 + int(2*math.Exp(rng.NormFloat64())) }, own: 0.7, copies: none},
	{name: "copies", units: 500, size: one, own: 0.3, copies: func(rng *rand.Rand) int { return rng.IntN(8) / 7 * (1 + int(4*rng.ExpFloat64())) }},
	{name: "many columns", units: 400, size: one, copies: none, more: 20, undated: true},
}

func (k kind) simulate(rng *rand.Rand) *corpusBuilder {
	names := []string{"arm", "region", "stars"}
	for i := range k.more {
		names = append(names, fmt.Sprint("q", i))
	}
	filed := func(unit string) corpus.Document {
		d := corpus.Document{Unit: unit, Group: fmt.Sprint("g", rng.IntN(4)), Columns: names}
		d.Values = []string{fmt.Sprint("a", rng.IntN(2)), fmt.Sprint("r", choose(rng, []float64{0.4, 0.3, 0.2, 0.1})), fmt.Sprint(1 + choose(rng, []float64{0.1, 0.1, 0.2, 0.3, 0.3}))}
		for i := range k.more {
			d.Values = append(d.Values, fmt.Sprint("v", rng.IntN(1+rng.IntN(2+i))))
		}
		if !k.undated {
			d.Time = time.Date(2024, 1, 1+rng.IntN(12), 0, 0, 0, 0, time.UTC)
		}
		return d
	}
	b := new(corpusBuilder)
	for unit := range k.units {
		usual, mixture := filed(fmt.Sprint(unit)), taste(rng, 3)
		somewhere := func() corpus.Document {
			if rng.Float64() < k.own {
				return filed(usual.Unit)
			}
			return usual
		}
		for range k.size(rng) {
			main, tokens := text(rng, mixture)
			bag := b.add(somewhere(), main, tokens)
			for range k.copies(rng) {
				b.file(somewhere(), bag)
			}
		}
	}
	return b
}

// A rate counts how often something holds.
type rate struct{ yes, all float64 }

func (r *rate) add(yes bool) {
	if r.all++; yes {
		r.yes++
	}
}

func (r *rate) covers(low, truth, high float64) { r.add(low <= truth && truth <= high) }
func (r rate) percent() float64                 { return 100 * r.yes / r.all }

func anyFinding(s *Survey) bool {
	return s.Events() != nil || s.Changes() != nil || s.Contrasts() != nil || slices.ContainsFunc(s.Columns(), func(c Column) bool { return c.Findings != nil })
}

func TestIntervalsCoverAndNothingIsFoundWhereNothingIs(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates")
	}
	const meanStars = 3.6
	var allFindings, allEffects rate
	for i, k := range kinds {
		rng := rand.New(rand.NewPCG(27, uint64(i)))
		var groups, periods, values, scores, effects, finding, effect rate
		for range *trials {
			b := k.simulate(rng)
			s := b.survey(t)
			finding.add(anyFinding(s))
			_, days := s.ByTime()
			for r, tallied := range map[*rate][]Slice{&groups: s.ByGroup(), &periods: days} {
				for _, slice := range tallied {
					for _, theme := range slice.Themes {
						r.covers(theme.Low, shares[theme.Theme-1], theme.High)
					}
				}
			}
			least := 1.0
			for _, c := range b.survey(t, "arm", "region", "stars").Columns()[:3] {
				for _, v := range c.Values {
					for _, theme := range v.Themes {
						values.covers(theme.Low, shares[theme.Theme-1], theme.High)
					}
				}
				for _, score := range c.Scores {
					scores.covers(score.Low, meanStars, score.High)
				}
				for _, e := range c.Effects {
					effects.covers(e.Low, 0, e.High)
					least = min(least, e.P)
				}
			}
			effect.add(least < 0.05)
		}
		t.Logf("%-13s covered: groups %.1f%%, periods %.1f%%, values %.1f%%, scores %.1f%%, effects %.1f%%; any finding %.1f%%, any effect %.1f%%", k.name,
			groups.percent(), periods.percent(), values.percent(), scores.percent(), effects.percent(), finding.percent(), effect.percent())
		for _, r := range []rate{groups, periods, values, scores, effects} {
			if slack := 100 * math.Sqrt(0.05*0.95/r.all); r.percent() < 93-slack || r.percent() > 97+slack {
				t.Errorf("%s: %.1f%% of some intervals cover the truth", k.name, r.percent())
			}
		}
		allFindings, allEffects = rate{allFindings.yes + finding.yes, allFindings.all + finding.all}, rate{allEffects.yes + effect.yes, allEffects.all + effect.all}
	}
	if allFindings.percent() > 5 || allEffects.percent() > 5 {
		t.Errorf("%.1f%% of the corpora have a finding, and %.1f%% an effect", allFindings.percent(), allEffects.percent())
	}
}
