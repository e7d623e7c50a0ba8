package crf

// moveLone makes the moves of a short document that sits at one table, as most
// posts do. One pass over its words both screens them and finds the table's fit.
// If a word might leave, it reports false and has drawn nothing.
func (m *marginal) moveLone() bool {
	t, words, rng := &m.tables[0], m.words, m.rng
	k, tables := t.dish, m.tableCounts[t.dish]-1
	if tables == 0 {
		return false
	}
	b := m.newTableBound(len(words))
	unit := (m.size[k] + m.mass) / float32(t.size-1) // over a word's weight at the table
	b = bound{b.perCount * unit, b.perPrior * unit}
	share := m.shareOf(k, len(words))
	f := tableFit{float64(tables), float64(m.allTables)}
	previous, repeat, draws := int32(-1), int32(0), uint64(0)
	for i, word := range words {
		if draws >>= 32; i%2 == 0 {
			draws = rng.Uint64()
		}
		if repeat++; word != previous {
			repeat = 0
		}
		r := &m.rows[word]
		n := m.dense.get(m.dense.start(r.dense), k) - 1
		if previous = word; r.used > 0 {
			n += inCells(m.cellsOf(r), k)
		}
		if stay := float32(n) + r.prior; fraction(uint32(draws))*roundingRoom*(stay+b.of(r)) >= stay {
			return false
		}
		f.here *= float64(float32(n-repeat) + r.prior)
		f.anywhere *= float64(r.total) * share
	}
	m.rng = rng
	if u := m.rng.uniform(); u < m.leastChance || m.looks(u, f) {
		m.propose(t, words, u)
	}
	return true
}
