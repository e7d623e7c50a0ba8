package grouping

import (
	"cmp"
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/internal/fitted"
)

// minEvidence, in nats, is how much better the uses of a seed's words must be
// explained with its theme than without.
const minEvidence = 8

// Seeded returns, for each topic, the seed whose theme it is in, or NoSeed. A seed
// is some words, and anchors has the seed that the sampler gave each topic, or NoSeed.
//
// The anchors give a direction. The theme takes the topics nearest to it, as far
// as their documents still use the seed's words: "football, match, coach" reaches
// all of sport, but "boston, marathon" stops short of the next disaster.
func (s *Space) Seeded(c *fitted.Counts, seeds [][]int32, anchors []int) []int {
	claims, nearness := slices.Repeat([]int{NoSeed}, len(s.topics)), make([]float32, len(s.topics))
	for seed, words := range seeds {
		// Hidden tokens hold a topic together with little help from its words, so
		// that the sampler may anchor none. All that use the words then stand in.
		adrift := !slices.Contains(anchors, seed)
		if adrift && c.Atlas == nil {
			continue
		}
		u := countUses(c, words)
		var centre cluster
		for k, anchor := range anchors {
			if anchor == seed || adrift {
				held := u.held(k)
				centre.add(s.topics[k], float32(held*held)/s.topics[k].share)
			}
		}
		normalise(centre.sum)
		cosines := make([]float32, len(s.topics))
		for k, t := range s.topics {
			cosines[k] = dot(centre.sum, t.sum) / t.share
		}
		order := identity(len(s.topics))
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(cosines[b], cosines[a]) })
		for _, k := range u.withoutStrays(order[:u.reach(order)]) {
			if claims[k] == NoSeed || cosines[k] > nearness[k] {
				claims[k], nearness[k] = seed, cosines[k]
			}
		}
	}
	return claims
}

// uses counts, by topic, all documents and those that have each of some words. A
// document is divided among its topics.
type uses struct {
	documents []float64
	with      [][]float64 // by word
}

func countUses(c *fitted.Counts, words []int32) uses {
	u := uses{documents: make([]float64, c.Topics())}
	for range words {
		u.with = append(u.with, make([]float64, c.Topics()))
	}
	var bagWords []int32
	for bag := range c.Seating.Bags() {
		bagWords = c.Seating.AppendWords(bagWords[:0], bag)
		spread := func(counts []float64) {
			for _, topic := range c.Seating.Tokens(bag) {
				counts[topic-1] += 1 / float64(len(bagWords))
			}
		}
		spread(u.documents)
		for i, word := range words {
			if slices.Contains(bagWords, word) {
				spread(u.with[i])
			}
		}
	}
	return u
}

// held adds up, over the words, the share of their documents that topic k has.
func (u uses) held(k int) (share float64) {
	for _, with := range u.with {
		share += with[k] / max(sum(with), 1)
	}
	return share
}

// reach returns how many topics from the front of order to take, so that one rate
// of each word among them and a lower one among the rest fit the documents best.
// Each word has one vote, or "flood" would outvote "calgary" and "alberta".
func (u uses) reach(order []int) (best int) {
	all := sum(u.documents)
	totals, inside := make([]float64, len(u.with)), make([]float64, len(u.with))
	for i, with := range u.with {
		totals[i] = sum(with)
	}
	taken, most := 0.0, float32(0)
	for n, k := range order[:len(order)-1] {
		taken += u.documents[k]
		evidence, explained := 0.0, 0.0
		for i, with := range u.with {
			if inside[i] += with[k]; inside[i]/taken > totals[i]/all {
				without := bernoulli(totals[i], all)
				gain := bernoulli(inside[i], taken) + bernoulli(totals[i]-inside[i], all-taken) - without
				evidence, explained = evidence+gain, explained+gain/(minEvidence-without)
			}
		}
		if float32(evidence) > minEvidence && float32(explained) > most {
			best, most = n+1, float32(explained)
		}
	}
	return best
}

// withoutStrays drops the topics whose documents use the words under a quarter as
// much as is typical where they are used. A small topic has the benefit of the doubt.
func (u uses) withoutStrays(topics []int) []int {
	const doubt = 5 // documents
	typical, all := 0.0, 0.0
	for _, k := range topics {
		typical += u.held(k) * u.held(k) / (u.documents[k] + doubt)
		all += u.held(k)
	}
	typical /= all
	return slices.DeleteFunc(topics, func(k int) bool {
		return float32((u.held(k)+doubt*typical)/(u.documents[k]+doubt)) < float32(typical/4)
	})
}

// bernoulli is the log likelihood of some successes in n trials, at their own rate.
func bernoulli(successes, n float64) (logLikelihood float64) {
	for _, count := range []float64{successes, n - successes} {
		if count > 1e-9 {
			logLikelihood += count * math.Log(count/n)
		}
	}
	return logLikelihood
}

func sum(values []float64) (total float64) {
	for _, v := range values {
		total += v
	}
	return total
}
