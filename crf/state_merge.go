package crf

import "slices"

// A menuMerger keeps the menu up to date with the shards' deltas.
type menuMerger struct {
	menu *Menu

	// The rows of each block of words lie in one buffer. A merge reads one
	// generation of buffers and writes the other.
	buffers, spare [][]Count
	renames        [][]uint16 // by delta, the new topic of each slot
	kept           []uint16   // the new topic of each old one, or none if it is gone or joins another
	joins          bool       // whether any does
}

// merge adds the deltas to the menu, and returns for each the new number of
// every slot. Empty topics go. Those born in a shard follow the old ones in
// shard order, each its own topic. A topic k with into[k] < k joins that one;
// into may be nil. If the deltas' shards are given, they are renamed meanwhile.
func (l *menuMerger) merge(ws workers, deltas []*delta, into []int, shards ...*shard) [][]uint16 {
	l.renumber(deltas, into)
	n := blocks(l.menu.Vocabulary())
	l.buffers, l.spare = padded(l.spare, n), l.buffers
	ws.each(len(shards)+n, func(w *worker, job int) {
		if job < len(shards) {
			shards[job].rename(l.renames[job])
		} else {
			w.rowMerger.mergeBlock(l, deltas, job-len(shards))
		}
	})
	return l.renames
}

func (l *menuMerger) renumber(deltas []*delta, into []int) {
	m := l.menu
	old := m.Topics()
	for _, d := range deltas {
		for k := range old {
			m.tokens[k] += d.tokens[k]
			m.tables[k] += d.tables[k]
		}
	}
	var tokens, tables []int
	place := func(n, m int) uint16 {
		if m == 0 {
			return none
		}
		tokens, tables = append(tokens, n), append(tables, m)
		return uint16(len(tokens) - 1)
	}
	l.kept, l.joins = sized(l.kept, old), into != nil
	for k := range old {
		if into == nil || into[k] == k {
			l.kept[k] = place(m.tokens[k], m.tables[k])
			continue
		}
		l.kept[k] = none
		tokens[l.kept[into[k]]] += m.tokens[k]
		tables[l.kept[into[k]]] += m.tables[k]
	}
	l.renames = padded(l.renames, len(deltas))
	for i, d := range deltas {
		l.renames[i] = append(l.renames[i][:0], l.kept...)
		for k, host := range into {
			l.renames[i][k] = l.kept[host]
		}
		for k := old; k < len(d.tables); k++ {
			l.renames[i] = append(l.renames[i], place(d.tokens[k], d.tables[k]))
		}
	}
	m.tokens, m.tables = tokens, tables
}

// A rowMerger adds up one word's row at a time.
type rowMerger struct {
	counts  byDish[int32] // by topic, the change so far; none collects what is dropped
	touched []uint16      // the topics changed, with repeats
	fresh   []Count       // those that the row lacks
	cursors []int         // by delta, its next run
	ends    [blockWords]int
}

func (g *rowMerger) mergeBlock(l *menuMerger, deltas []*delta, block int) {
	m := l.menu
	from, to := blockRange(block, m.Vocabulary())
	g.cursors = g.cursors[:0]
	for _, d := range deltas {
		i, _ := slices.BinarySearchFunc(d.runs, from, func(r run, word int) int { return int(r.word) - word })
		g.cursors = append(g.cursors, i)
	}
	cells := l.buffers[block][:0]
	for word := from; word < to; word++ {
		g.addRuns(word, deltas, l.renames)
		if l.joins {
			for _, c := range m.rows[word] {
				if l.kept[c.Topic] == none {
					g.add(l.renames[0][c.Topic], c.N)
				}
			}
		}
		start := len(cells)
		cells = g.flush(g.update(cells, m.rows[word], l.kept), start)
		g.ends[word-from] = len(cells)
	}
	l.buffers[block] = cells
	start := 0
	for i, end := range g.ends[:to-from] {
		m.rows[from+i], start = cells[start:end:end], end
	}
}

func (g *rowMerger) add(topic uint16, n int32) {
	g.counts[topic] += n
	g.touched = append(g.touched, topic)
}

// addRuns adds each delta's run for word, which must be its next if it has one.
func (g *rowMerger) addRuns(word int, deltas []*delta, renames [][]uint16) {
	for i, d := range deltas {
		at := g.cursors[i]
		if at == len(d.runs) || int(d.runs[at].word) != word {
			continue
		}
		g.cursors[i]++
		start, end, rename := int32(0), d.runs[at].end, renames[i]
		if at > 0 {
			start = d.runs[at-1].end
		}
		if d.changes != nil {
			for _, c := range d.changes[start:end] {
				g.add(rename[c.Topic], c.N)
			}
			continue
		}
		g.addMoves(d.moves[start:end], rename)
	}
}

func (g *rowMerger) addMoves(moves []move, rename []uint16) {
	touched := g.touched
	for _, move := range moves {
		from, to := uint16(none), rename[move.to]
		if int(move.from) < len(rename) {
			from = rename[move.from]
		}
		g.counts[from]--
		g.counts[to]++
		touched = append(touched, from, to)
	}
	g.touched = touched
}

// update appends an old row with its topics renamed and its changes taken in.
// A cell that comes to 0 is written and then overwritten, which spares a branch.
func (g *rowMerger) update(cells, old []Count, rename []uint16) []Count {
	n := len(cells)
	cells = slices.Grow(cells, len(old))[:n+len(old)]
	for _, c := range old {
		topic := rename[c.Topic]
		if topic == none {
			continue
		}
		count := c.N + g.counts[topic]
		cells[n], g.counts[topic] = Count{int32(topic), count}, 0
		n += int(uint32(-count) >> 31)
	}
	return cells[:n]
}

// flush moves the changes that remain into the row cells[start:], which stays
// in order of topic.
func (g *rowMerger) flush(cells []Count, start int) []Count {
	if len(g.touched) == 0 {
		return cells
	}
	g.counts[none], g.fresh = 0, sized(g.fresh, len(g.touched))
	fresh, n := g.fresh, 0
	for _, topic := range g.touched {
		count := g.counts[topic]
		fresh[n], g.counts[topic] = Count{int32(topic), count}, 0
		n += int(uint32(count|-count) >> 31)
	}
	g.touched = g.touched[:0]
	sortByTopic(fresh[:n])
	old := len(cells)
	for cells = slices.Grow(cells, n)[:old+n]; n > 0; n-- {
		for ; old > start && cells[old-1].Topic > fresh[n-1].Topic; old-- {
			cells[old-1+n] = cells[old-1]
		}
		cells[old+n-1] = fresh[n-1]
	}
	return cells
}

// sortByTopic spares the usual few cells the calls of a comparison.
func sortByTopic(cells []Count) {
	if len(cells) > 24 {
		slices.SortFunc(cells, func(a, b Count) int { return int(a.Topic - b.Topic) })
		return
	}
	for i, c := range cells {
		for ; i > 0 && cells[i-1].Topic > c.Topic; i-- {
			cells[i] = cells[i-1]
		}
		cells[i] = c
	}
}
