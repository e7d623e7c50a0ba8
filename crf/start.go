package crf

import "cmp"

// A firstSeating is the plan for a chain's first seating: one table a document,
// spread over the topics from first on. Seating words one by one from the
// prior would start with too few topics, which Gibbs moves are slow to mend.
type firstSeating struct {
	stream        stream
	first, topics int
	ownTopics     bool // there are enough to give each document its own
}

// startMenu fills in the menu's hyperparameters and words, and its empty first topics.
func (c *coordinator) startMenu(vocabulary int) error {
	m, o := c.menu, c.options
	m.alpha, m.gamma, m.eta = cmp.Or(o.Alpha, m.alpha), cmp.Or(o.Gamma, m.gamma), o.Eta
	m.addWords(vocabulary)
	m.addTopics(min(o.InitTopics, c.documents, maxSlots-1-m.Topics()))
	if err := o.Seeds.check(vocabulary); err != nil || o.Sampler != Full {
		return err
	}
	return checkPhi(max(m.Topics(), o.Topics), vocabulary)
}

func (c *coordinator) firstSeating() firstSeating {
	topics := c.menu.Topics() - c.frozen
	if topics == 0 { // the menu is at its limit
		return firstSeating{c.streamOf(0), 0, c.frozen, false}
	}
	return firstSeating{c.streamOf(0), c.frozen, topics, topics == c.documents}
}

func (w *worker) seatAtRandom(s *shard, index int, o firstSeating) {
	w.rng = o.stream.sub(forShard).sub(index).source()
	w.rewrite(s, o.first+o.topics, func(doc int) {
		k := (s.first + doc) % o.topics
		if !o.ownTopics {
			k = int(w.rng.below(int32(o.topics)))
		}
		w.tables = append(w.tables[:0], table{size: int32(len(w.words)), dish: none})
		w.serve(&w.tables[0], w.words, uint16(o.first+k))
	})
}
