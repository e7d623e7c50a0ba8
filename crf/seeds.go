package crf

import (
	"fmt"
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/internal/numeric/draw"
)

// Seeds are a prior belief that some topics favour some words. The base measure
// becomes a mixture: a topic is in each group with a small chance, and then has
// extra prior mass on all of that group's words or on one of them; else it has the
// plain base. So a group holds as many topics as the data need, which may be none.
type Seeds struct {
	// Groups holds the word ids of each group. A word may be in several, and a
	// group without words stays empty.
	Groups [][]int32
}

// A topic's part of the mixture is not in the chain's state. Each move either sums over
// it, or draws it first from its conditional. Given the parts, the extra mass
// acts like tokens that never move, so a sweep runs on a menu that has them added.

const (
	// A group's words share seedMass, or a tenth of Vη if that is less. The
	// larger it is, the more often a topic must use them to be in the group.
	seedMass      = 36
	leastWordMass = 2

	// seedOdds is the prior odds of each group against none.
	seedOdds = 0.01
)

// Assign returns the most probable group of each topic of a menu, as an index
// into Groups, or -1 for none. Words outside the menu's vocabulary are ignored.
func (s *Seeds) Assign(m *Menu) []int {
	p, groups := s.prior(m, seedOdds), slices.Repeat([]int{-1}, m.Topics())
	if p == nil {
		return groups
	}
	for k := range groups {
		byGroup := slices.Repeat([]float64{math.Inf(-1)}, len(s.Groups))
		for i, odds := range p.logOdds(m, m.tokens[k], m.countsOf(k)) {
			byGroup[p[i].group] = draw.LogAdd(byGroup[p[i].group], odds)
		}
		best := float32(0) // rounded, so that processors agree
		for g, odds := range byGroup {
			if float32(odds) > best {
				groups[k], best = g, float32(odds)
			}
		}
	}
	return groups
}

func (s *Seeds) check(vocabulary int) error {
	if s == nil {
		return nil
	}
	for g, words := range s.Groups {
		for _, word := range words {
			if word < 0 || int(word) >= vocabulary {
				return fmt.Errorf("seed group %d has word %d, outside the vocabulary of %d", g, word, vocabulary)
			}
		}
	}
	return nil
}

// A seedPrior lists the parts of the mixture, but for the plain base. Without
// seeds it is nil.
type seedPrior []seedPart

type seedPart struct {
	group int
	words []int32
	extra int     // the prior mass added to each
	odds  float64 // against the plain base
}

// prior gives half of a group's odds to all its words together, and half to single
// ones: "football, tennis, rugby" means topics that have one word each.
func (s *Seeds) prior(m *Menu, odds float64) (p seedPrior) {
	if s == nil {
		return nil
	}
	for g, words := range s.Groups {
		words = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(words))), func(word int32) bool {
			return word < 0 || int(word) >= m.Vocabulary()
		})
		if n := len(words); n > 0 {
			extra := max(int(min(seedMass, m.mass()/10))/n, leastWordMass)
			p = append(p, seedPart{g, words, extra, odds / 2})
			for i := range n {
				p = append(p, seedPart{g, words[i : i+1], n * extra, odds / float64(2*n)})
			}
		}
	}
	return p
}

// plainShare is the prior probability that a topic is in no group.
func (p seedPrior) plainShare() float64 {
	total := 1.0
	for _, part := range p {
		total += part.odds
	}
	return 1 / total
}

func (m *Menu) countsOf(topic int) func(word int32) int32 {
	return func(word int32) int32 { return m.count(topic, int(word)) }
}

// logOdds returns the log posterior odds of each part of the mixture, for a topic
// with the given tokens and counts. With λ the extra mass of each of S words,
// the likelihood ratio is
//
//	Π_w rising(η_w + n_w, λ)/rising(η_w, λ) × rising(Vη, Sλ)/rising(Vη + n, Sλ).
func (p seedPrior) logOdds(m *Menu, tokens int, count func(word int32) int32) []float64 {
	odds, mass, bySize := make([]float64, len(p), len(p)+1), 0, 0.0
	for i, part := range p {
		if all := part.extra * len(part.words); all != mass {
			mass, bySize = all, logRising(m.mass(), all)-logRising(m.mass()+float64(tokens), all)
		}
		odds[i] = math.Log(part.odds) + bySize
		for _, word := range part.words {
			if prior, n := float64(m.base[word]), count(word); n > 0 {
				odds[i] += logRising(prior+float64(n), part.extra) - logRising(prior, part.extra)
			}
		}
	}
	return odds
}

// logGain is the log of a topic's likelihood under the mixture, over that under
// the plain base.
func (p seedPrior) logGain(m *Menu, tokens int, count func(word int32) int32) float64 {
	return math.Log(p.plainShare()) + draw.Normalise(append(p.logOdds(m, tokens, count), 0))
}

func (p seedPrior) logGains(m *Menu) (total float64) {
	if p != nil {
		for k, tokens := range m.tokens {
			total += p.logGain(m, tokens, m.countsOf(k))
		}
	}
	return total
}

// A tilt is a draw of each topic's part. The zero value has only the plain base.
type tilt struct {
	seeded []bool            // by topic
	extra  map[int32][]Count // by word, the mass that topics add to it
}

func (p seedPrior) draw(m *Menu, s stream) (t tilt) {
	if p == nil {
		return t
	}
	rng := s.rand()
	t = tilt{make([]bool, m.Topics()), map[int32][]Count{}}
	for k := range m.Topics() {
		i := draw.FromLogs(rng, append(p.logOdds(m, m.tokens[k], m.countsOf(k)), 0))
		if t.seeded[k] = i < len(p); t.seeded[k] {
			for _, word := range p[i].words {
				t.extra[word] = append(t.extra[word], Count{int32(k), int32(p[i].extra)})
			}
		}
	}
	return t
}

// addTo returns a view of the menu in which the extra mass counts as tokens.
func (t tilt) addTo(m *Menu) *Menu {
	if len(t.extra) == 0 {
		return m
	}
	view := *m
	view.rows, view.tokens = slices.Clone(m.rows), slices.Clone(m.tokens)
	for word, extra := range t.extra {
		row := slices.Clone(m.rows[word])
		for _, c := range extra {
			i, found := findTopic(row, int(c.Topic))
			if !found {
				row = slices.Insert(row, i, Count{Topic: c.Topic})
			}
			row[i].N += c.N
			view.tokens[c.Topic] += int(c.N)
		}
		view.rows[word] = row
	}
	return &view
}
