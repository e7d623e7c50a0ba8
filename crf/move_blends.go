package crf

import (
	"cmp"
	"slices"
)

// From a random start, the spare topics of a large corpus turn into copies and
// blends of the others. Small ones wither under Gibbs moves, but large ones
// would take thousands of sweeps. So during the burn-in, a large topic that a
// mixture of larger ones explains as well is folded into the one with the largest share.

const (
	largeTopic  = 20_000 // tokens
	topicSample = 500

	// A topic is a blend if it knows its words at least minInsight nats a token
	// better than the corpus does, and a mixture loses at most blendLoss of that.
	// Blends of planted topics lose about a tenth, and real topics half or more.
	minInsight = 0.5
	blendLoss  = 0.2
)

// blends returns the topic that each topic joins, or nil if there is no blend.
func (m *Menu) blends(ws workers, frozen, large int) (into []int) {
	order := identity(m.Topics())
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(m.tokens[b], m.tokens[a]) })
	samples := m.sampleLargeTopics(frozen, large)
	host := identity(m.Topics())
	ws.each(len(order), func(_ *worker, rank int) {
		if k := order[rank]; rank > 0 && samples[k] != nil {
			larger := *m
			larger.tables = slices.Clone(m.tables)
			for _, l := range order[rank:] {
				larger.tables[l] = 0
			}
			rounds, candidates := inferRounds, inferCandidates
			if m.tokens[k] < largeTopic { // there are many, and each copies a few at most
				rounds, candidates = 8, 8
			}
			if shares := larger.infer(samples[k], rounds, candidates); m.explains(shares, k, samples[k]) {
				host[k] = slices.Index(shares, slices.Max(shares))
			}
		}
	})
	if slices.Equal(host, identity(len(host))) {
		return nil
	}
	// The menuMerger wants the first topic of each family to take in the rest.
	first := identity(len(host))
	for _, k := range order {
		host[k] = host[host[k]]
		first[host[k]] = min(first[host[k]], k)
	}
	for _, k := range host {
		into = append(into, first[k])
	}
	return into
}

// sampleLargeTopics returns evenly spaced tokens of each large topic.
func (m *Menu) sampleLargeTopics(frozen, large int) [][]int32 {
	samples, seen := make([][]int32, m.Topics()), make([]int, m.Topics())
	for word, row := range m.rows {
		for _, c := range row {
			k := int(c.Topic)
			if seen[k] += int(c.N); k < frozen || m.tokens[k] < large {
				continue
			}
			for len(samples[k]) < seen[k]*topicSample/m.tokens[k] {
				samples[k] = append(samples[k], int32(word))
			}
		}
	}
	return samples
}

// explains reports whether a mixture predicts a sample of topic k nearly as well
// as k does with each token left out.
func (m *Menu) explains(shares []float64, k int, sample []int32) bool {
	insight, loss := product{value: 1}, product{value: 1}
	tokens, smoothing := float64(sum(m.tokens))+m.mass(), 0.0
	weights := make([]float64, len(shares))
	for l, share := range shares {
		weights[l] = share / (float64(m.tokens[l]) + m.mass())
		smoothing += weights[l]
	}
	for _, word := range sample {
		prior := float64(m.base[word])
		overall, mixed := prior, float64(prior*smoothing)
		for _, c := range m.rows[word] {
			overall += float64(c.N)
			mixed += float64(weights[c.Topic] * float64(c.N))
		}
		own := (float64(m.count(k, int(word))-1) + prior) / (float64(m.tokens[k]-1) + m.mass())
		insight.times(own * tokens / overall)
		loss.times(own / mixed)
	}
	return insight.log() > minInsight*float64(len(sample)) && loss.log() < blendLoss*insight.log()
}

func identity(n int) []int {
	s := make([]int, n)
	for i := range s {
		s[i] = i
	}
	return s
}
