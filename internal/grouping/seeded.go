package grouping

import (
	"cmp"
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/internal/fitted"
)

// Chosen on the seeds of bench/themes, and on seeds of one word in 100 to 500 posts.
const (
	// minEvidence, in nats, is how much better the uses of a seed's words must be
	// explained with its theme than without.
	minEvidence = 5

	// Where the sampler has seeded no topic, the theme needs this many documents that use
	// its words, and this share of its documents. A stray use must not name a whole topic.
	minUsers     = 3
	minUserShare = 0.15

	// A document is about a seed if at least one of this many of its words is the seed's.
	// One use is enough in a post, but "match" does not make an article one on sport.
	wordsPerSeedWord = 20
)

// Seeded returns, for each topic, the seed whose theme it is in, or NoSeed. A seed
// is some words, and anchors has the seed that the sampler gave each topic, or NoSeed.
//
// The anchors give a direction. The theme takes the topics nearest to it, as far
// as their documents still use the seed's words: "football, match, coach" reaches
// all of sport, but "boston, marathon" stops short of the next disaster. It also takes,
// in any direction, a topic that is mostly about the seed or holds most uses of one
// of its words: "wildfire, bushfire" are the words of two countries.
func (s *Space) Seeded(c *fitted.Counts, seeds [][]int32, anchors []int) []int {
	claims, strengths := slices.Repeat([]int{NoSeed}, len(s.topics)), make([]float32, len(s.topics))
	for seed, words := range seeds {
		claim := func(k int, strength float32) {
			if claims[k] == NoSeed || strength > strengths[k] {
				claims[k], strengths[k] = seed, strength
			}
		}
		u := countUses(c, words)
		if sum(u.users) == 0 {
			continue
		}
		anchored := slices.Contains(anchors, seed)
		cosines := s.cosinesWith(u, func(k int) bool { return anchors[k] == seed || !anchored })
		order := identity(len(s.topics))
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(cosines[b], cosines[a]) })
		if near := u.withoutStrays(order[:u.reach(order)]); anchored || u.support(near) {
			for _, k := range near {
				claim(k, cosines[k])
			}
		}
		for k, about := range u.about {
			share := float32(about / u.documents[k])
			if float32(about) >= minUsers-0.5 && (share > 0.5 || share >= minUserShare && u.holdsAWord(k)) {
				claim(k, 1+share) // above any cosine
			}
		}
	}
	return claims
}

// cosinesWith returns each topic's cosine with the chosen ones, weighted by their use of a seed's words.
func (s *Space) cosinesWith(u uses, chosen func(k int) bool) []float32 {
	var centre cluster
	for k, t := range s.topics {
		if held := u.held(k); chosen(k) {
			centre.add(t, float32(held*held)/t.share)
		}
	}
	normalise(centre.sum)
	cosines := make([]float32, len(s.topics))
	for k, t := range s.topics {
		cosines[k] = dot(centre.sum, t.sum) / t.share
	}
	return cosines
}

// seedUses returns how many of some tokens are among a seed's sorted words.
func seedUses(seed, tokens []int32) (n int) {
	for _, word := range tokens {
		if _, found := slices.BinarySearch(seed, word); found {
			n++
		}
	}
	return n
}

// uses counts, by topic, all documents and those that have each of some words. A
// document is divided among its topics.
type uses struct {
	documents []float64
	with      [][]float64 // by word
	users     []float64   // that have any of the words
	about     []float64   // that are about the seed
}

func countUses(c *fitted.Counts, words []int32) uses {
	u := uses{documents: make([]float64, c.Topics()), users: make([]float64, c.Topics()), about: make([]float64, c.Topics())}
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
		n := seedUses(words, bagWords)
		if n == 0 {
			continue
		}
		if spread(u.users); n*wordsPerSeedWord >= len(bagWords) {
			spread(u.about)
		}
		for i, word := range words {
			if slices.Contains(bagWords, word) {
				spread(u.with[i])
			}
		}
	}
	return u
}

// support reports whether enough of the documents of some topics use the words.
func (u uses) support(topics []int) bool {
	users, documents := 0.0, 0.0
	for _, k := range topics {
		users, documents = users+u.users[k], documents+u.documents[k]
	}
	return float32(users) >= max(minUsers-0.5, float32(minUserShare*documents))
}

// holdsAWord reports whether topic k has half or more of the documents with one of the words.
func (u uses) holdsAWord(k int) bool {
	return slices.ContainsFunc(u.with, func(with []float64) bool { return float32(with[k]) >= max(float32(sum(with)/2), minUsers-0.5) })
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
