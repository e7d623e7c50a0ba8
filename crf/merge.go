package crf

import (
	"math/bits"
	"slices"
)

// A ledger keeps the menu up to date with the shards' deltas.
type ledger struct {
	menu *Menu

	// The rows of each block of words lie in one buffer. A merge reads one
	// generation of buffers and writes the other.
	buffers, spare [][]Count
	renames        [][]uint16 // by delta, the new topic of each slot
	kept           []uint16   // the new topic of each old one
}

// merge adds the deltas to the menu, and returns for each the new number of
// every slot. Empty topics go. Those born in a shard follow the old ones in
// shard order, each its own topic. A topic k with into[k] < k joins that one;
// into may be nil.
func (l *ledger) merge(c crew, deltas []*delta, into []int) [][]uint16 {
	l.renumber(deltas, into)
	n := blocks(l.menu.Vocabulary())
	l.buffers, l.spare = padded(l.spare, n), l.buffers
	c.each(n, func(w *worker, block int) { w.merger.mergeBlock(l, deltas, block) })
	return l.renames
}

func (l *ledger) renumber(deltas []*delta, into []int) {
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
	l.kept = sized(l.kept, old)
	for k := range old {
		if into == nil || into[k] == k {
			l.kept[k] = place(m.tokens[k], m.tables[k])
			continue
		}
		l.kept[k] = l.kept[into[k]]
		tokens[l.kept[k]] += m.tokens[k]
		tables[l.kept[k]] += m.tables[k]
	}
	l.renames = padded(l.renames, len(deltas))
	for i, d := range deltas {
		l.renames[i] = append(l.renames[i][:0], l.kept...)
		for k := old; k < len(d.tables); k++ {
			l.renames[i] = append(l.renames[i], place(d.tokens[k], d.tables[k]))
		}
	}
	m.tokens, m.tables = tokens, tables
}

// A merger adds up one word's row at a time.
type merger struct {
	counts  [1 << 16]int32  // by topic; none collects what is dropped
	touched [1 << 10]uint64 // a bit for each topic
	cursors []int           // by delta, its next run
	ends    [blockWords]int
}

func (g *merger) mergeBlock(l *ledger, deltas []*delta, block int) {
	m := l.menu
	from, to := blockRange(block, m.Vocabulary())
	g.cursors = g.cursors[:0]
	for _, d := range deltas {
		i, _ := slices.BinarySearchFunc(d.runs, from, func(r run, word int) int { return int(r.word) - word })
		g.cursors = append(g.cursors, i)
	}
	cells := l.buffers[block][:0]
	for word := from; word < to; word++ {
		for _, c := range m.rows[word] {
			g.add(l.kept[c.Topic], c.N)
		}
		g.addRuns(word, deltas, l.renames)
		cells = g.flush(cells, m.Topics())
		g.ends[word-from] = len(cells)
	}
	l.buffers[block] = cells
	start := 0
	for i, end := range g.ends[:to-from] {
		m.rows[from+i], start = cells[start:end:end], end
	}
}

func (g *merger) add(topic uint16, n int32) {
	g.counts[topic] += n
	g.touched[topic>>6] |= 1 << (topic & 63)
}

// addRuns adds each delta's run for word, which must be its next if it has one.
func (g *merger) addRuns(word int, deltas []*delta, renames [][]uint16) {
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
		for _, move := range d.moves[start:end] {
			if move.from != none {
				g.add(rename[move.from], -1)
			}
			g.add(rename[move.to], 1)
		}
	}
}

// flush appends the counts other than 0 in order of topic, and clears them.
func (g *merger) flush(cells []Count, topics int) []Count {
	g.counts[none] = 0
	for i := range (topics + 63) / 64 {
		set := g.touched[i]
		g.touched[i] = 0
		n := len(cells)
		cells = slices.Grow(cells, 64)[:n+64]
		for ; set != 0; set &= set - 1 {
			topic := uint16(i<<6 + bits.TrailingZeros64(set))
			count := g.counts[topic]
			cells[n], g.counts[topic] = Count{int32(topic), count}, 0
			n += int(uint32(count|-count) >> 31)
		}
		cells = cells[:n]
	}
	return cells
}
