package crf

import (
	"cmp"
	"math"
	"slices"
)

// When fewer topics remain than Options.Topics asks for, large ones are split.
// The coordinator sees no documents, so a split is told by a word: the tables
// that have it start a new topic, and Gibbs moves then draw the line. A split
// that the data do not bear wears away, and another is tried.

// A split starts a new topic from the part of an old one that has a word.
type split struct {
	topic, word int
	// wordAlone moves the word without its tables, which might be all there are.
	wordAlone bool
}

// maxSplitPasses is ample, as each pass may double the topics.
const maxSplitPasses = 64

// splits returns the splits that are due now, at most one for each topic. Each
// leaves tokens on both sides. pass counts those made since the latest sweep.
func (c *coordinator) splits(pass int) (splits []split) {
	m := c.menu
	missing := c.options.Topics - m.Topics()
	if missing <= 0 || !c.refining() || pass == maxSplitPasses {
		return nil
	}
	// An exponential clock for each choice: the first to ring is drawn by weight.
	rng := c.streamOf(c.sweeps()).sub(forSplits).sub(pass).rand()
	clock := func(weight float64) float32 { return float32(rng.ExpFloat64() / weight) }
	rings := make([]float32, m.Topics())
	for k, words := range m.wordsByTopic() {
		if len(words) < 2 {
			continue
		}
		best, first := split{k, int(words[rng.IntN(len(words))]), true}, float32(0)
		for _, word := range words {
			if n := int(m.count(k, int(word))); n < m.tables[k] {
				even := float64(n) * float64(m.tables[k]-n) // greatest for a word at half of the tables
				if ring := clock(even * even); best.wordAlone || ring < first {
					best, first = split{k, int(word), false}, ring
				}
			}
		}
		splits, rings[k] = append(splits, best), clock(float64(m.tokens[k])*float64(m.tokens[k]))
	}
	slices.SortStableFunc(splits, func(a, b split) int { return cmp.Compare(rings[a.topic], rings[b.topic]) })
	return splits[:min(missing, len(splits))]
}

// The default η may be divided by up to maxEtaFall, early enough to settle after.
const (
	maxEtaFall    = 4
	etaFallsUntil = 60
)

// lowerEta follows a sweep. While topics go missing as fast as they are split off,
// the data do not bear so many at this η, so a default η gives way.
func (c *coordinator) lowerEta() {
	m, sweep := c.menu, c.sweeps()+1
	if c.leastEta == 0 || m.Topics() >= c.options.Topics || sweep > etaFallsUntil || !c.coarsening(sweep) || c.voting(sweep) {
		return
	}
	eta := max(math.Round(m.eta*float64(m.Topics())/float64(c.options.Topics)*1e4)/1e4, c.leastEta)
	for word, mass := range m.base {
		m.base[word] = float32(max(float64(mass)*(eta/m.eta), minBase))
	}
	m.eta = eta
}

// split makes the splits in a shard. Their new topics are the last of topics.
func (w *worker) split(s *shard, topics int, splits []split) {
	place := make([]int, topics) // by topic, 1 + the index of its split
	for i, sp := range splits {
		place[sp.topic] = i + 1
	}
	w.rewrite(s, topics, func(int) {
		for t := range len(w.tables) {
			i := place[w.tables[t].dish] - 1
			if i < 0 {
				continue
			}
			sp, dish := splits[i], uint16(topics-len(splits)+i)
			to := len(w.tables)
			for j, word := range w.words {
				if int(w.seats[j]) != t || int(s.vocabulary[word]) != sp.word {
					continue
				}
				if !sp.wordAlone || to == maxSlots {
					w.serve(&w.tables[t], appendTableWords(nil, w.words, w.seats, uint16(t)), dish)
					break
				}
				if to == len(w.tables) {
					w.tables = append(w.tables, table{dish: dish})
				}
				w.note(word, w.tables[t].dish, dish)
				w.seats[j] = uint16(to)
				w.tables[t].size--
				w.tables[to].size++
			}
		}
		w.tidy()
	})
}
