package crf

import (
	"cmp"
	"math"
	"slices"
)

// coarsen merges the topics that the schedule calls for after the current
// sweep: blends, or the surplus over the ceiling. It returns the new number of
// each topic, or nil if none was due.
func (c *coordinator) coarsen() (rename []uint16) {
	m, sweep := c.menu, c.sweeps()+1
	join := func(into []int) {
		next := c.merge(c.workers, []*delta{unchanged(m.Topics())}, into)[0]
		if renameAll(rename, next); rename == nil {
			rename = slices.Clone(next)
		}
	}
	if large, due := c.folding(sweep, c.tokens); due {
		if into := m.blends(c.workers, c.frozen, large); into != nil {
			join(into)
		}
	}
	if c.checkingSupport(sweep) {
		c.checkSupport()
	}
	for goal := m.Topics() - c.merges(sweep, m.Topics()); m.Topics() > goal; {
		join(m.closestPairs(c.workers, m.Topics()-goal))
	}
	return rename
}

// checkSupport sets a ceiling if too much of the corpus is in topics that few
// documents stand behind, as it is with a few dozen texts, or with long ones that
// each have words of their own. A topic is small below the tokens of four mean
// documents, or of more if they are long. It then counts as a part of one.
func (c *coordinator) checkSupport() {
	length := float64(c.tokens) / float64(c.documents)
	enough := int(max(4, math.Sqrt(length)/2) * length)
	large, inSmall := 0, 0
	for _, n := range c.menu.tokens {
		if n < enough {
			inSmall += n
		} else {
			large++
		}
	}
	ceiling := max(int(math.Ceil(2*math.Sqrt(float64(c.documents)))), large+inSmall/enough)
	if inSmall > c.tokens/10 && ceiling < min(c.menu.Topics(), cmp.Or(c.ceiling, maxSlots)) {
		c.ceiling = ceiling
	}
}

// closestPairs chooses up to n disjoint pairs of topics to merge: those that lose
// the least word likelihood. It returns the topic that each topic joins.
func (m *Menu) closestPairs(ws workers, n int) (into []int) {
	type pair struct {
		a, b int
		gain float32 // rounded, so that processors agree on the order
	}
	byTopic := m.wordsByTopic()
	best := make([][]pair, m.Topics())
	ws.each(m.Topics(), func(_ *worker, b int) {
		for a, gain := range m.mergeGains(b, byTopic[b]) {
			best[b] = append(best[b], pair{a, b, float32(gain)})
		}
		slices.SortStableFunc(best[b], func(p, q pair) int { return cmp.Compare(q.gain, p.gain) })
		best[b] = slices.Clone(best[b][:min(b, 2*n)]) // n pairs block no more partners than that
	})
	pairs := slices.Concat(best...)
	slices.SortStableFunc(pairs, func(p, q pair) int { return cmp.Compare(q.gain, p.gain) })

	into = identity(m.Topics())
	taken := make([]bool, m.Topics())
	for _, p := range pairs {
		if n > 0 && !taken[p.a] && !taken[p.b] {
			into[p.b], taken[p.a], taken[p.b] = p.a, true, true
			n--
		}
	}
	return into
}

func (m *Menu) wordsByTopic() [][]int32 {
	words := make([][]int32, m.Topics())
	for word, row := range m.rows {
		for _, c := range row {
			words[c.Topic] = append(words[c.Topic], int32(word))
		}
	}
	return words
}

// mergeGains returns the change in log word likelihood if topic b, which has
// the given words, joined each earlier topic. Only shared words count.
func (m *Menu) mergeGains(b int, words []int32) []float64 {
	shared := slices.Repeat([]product{{value: 1}}, b)
	for _, word := range words {
		prior, nb := float64(m.base[word]), m.count(b, int(word))
		for _, c := range m.rows[word] {
			if int(c.Topic) >= b {
				break
			}
			shared[c.Topic].timesShared(prior, int(min(c.N, nb)), int(max(c.N, nb)))
		}
	}
	gains := make([]float64, b)
	for a := range gains {
		sizes := logRising(m.mass()+float64(m.tokens[a]), m.tokens[b]) - logRising(m.mass(), m.tokens[b])
		gains[a] = shared[a].log() - sizes
	}
	return gains
}

// timesShared multiplies by rising(x + many, few) / rising(x, few).
func (p *product) timesShared(x float64, few, many int) {
	if few > 16 {
		p.shift += logRising(x+float64(many), few) - logRising(x, few)
		return
	}
	for i := range few {
		p.times(1 + float64(many)/(x+float64(i)))
	}
}
