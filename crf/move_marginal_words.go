package crf

import (
	"math/bits"

	"github.com/hdptopics/hdptopics/internal/numeric/vec"
)

// moveWords draws a table for each word of the open restaurant (Thornton eq.
// 34 and 35). The weights are laid end to end:
//
//	| own dish | the restaurant's other dishes | a new table | slack |
//
// The last two together are a bound that takes constant time, and only a draw
// that lands there pays for the sum over all dishes. One that proves to be in
// the slack is drawn again without it, so the move is exact.
//
// Most words stay where they are, and the screen spares those a visit.
func (m *marginal) moveWords() (changed bool) {
	for start := 0; start < len(m.words); start += batchWords {
		end := min(start+batchWords, len(m.words))
		m.bound = m.newTableBound(end - start)
		m.screen.drawBatch(&m.rng, end-start)
		if unsure := m.unsure(m.words[start:end], m.seats[start:end]); unsure != 0 {
			changed = m.visit(start, end, unsure) || changed
		}
	}
	for _, k := range m.served {
		m.dishes[k].localWeight = 0
	}
	m.ungroup()
	return changed
}

// visit draws for the words from start to end that have a bit in unsure, and
// for those on which a move has outdated the screen.
func (m *marginal) visit(start, end int, unsure uint64) (changed bool) {
	if len(m.served) == 0 {
		m.groupByDish()
		for _, k := range m.served {
			m.resize(k, 0)
		}
	}
	words, seats, moved := m.words[start:end], m.seats[start:end], int32(-1)
	for i := bits.TrailingZeros64(unsure); i < len(words); i = bits.TrailingZeros64(unsure) {
		bit, from := unsure&-unsure, seats[i]
		unsure ^= bit
		if m.moveWord(start+i, m.screen.uniform(i), len(words)-i-1) {
			changed, moved = true, words[i]
			if m.bound != m.screen.bound || !m.screen.holds(m.tables, from, seats[i]) {
				unsure = -(bit << 1) // all that follow
			}
		}
		if withNext := unsure | bit<<1; words[min(i+1, len(words)-1)] == moved {
			unsure = withNext
		}
	}
	return changed
}

// A bound says that a new table for word w, whose weight is
// α/(m+γ) Σ_k appeal_k (n_kw + η_w), has at most perCount·n_w + perPrior·η_w.
type bound struct{ perCount, perPrior float32 }

func (b bound) of(r *row) float32 { return float32(b.perCount*r.total) + float32(b.perPrior*r.prior) }

// roundingRoom widens a bound beyond the error of float32 sums.
const roundingRoom = 1.0001

// newTableBound returns a bound that holds while no table opens and at most n
// words move, each of which may shrink a dish and close a table.
func (m *marginal) newTableBound(n int) bound {
	scale := m.newTableScale(max(m.allTables-n, 0)) * (float32(float32(n)*m.inverseMass) + roundingRoom)
	return bound{scale * m.topWeight, scale * (float32(m.allWeight) + float32(m.gamma*m.inverseMass))}
}

// moveWord places the draw u for word i, after which the bound must serve some
// more words. Within its own dish, its own table comes first.
func (m *marginal) moveWord(i int, u float32, more int) (moved bool) {
	r, t := &m.rows[m.words[i]], m.seats[i]
	from := m.tables[t].dish
	n, others := m.weighServed(r, from)
	each := float32(m.dishes[from].inverseWithout * (float32(n-1) + r.prior))
	own := float32(each * float32(m.servings[from].tokens-1))
	seated := own + others
	u = float32(u * (seated + m.bound.of(r)))

	switch {
	case u < float32(each*float32(m.tables[t].size-1)), m.mustKeep(from) && m.tables[t].size == 1:
		return false
	case u < own:
		m.changeTable(i, m.otherTable(t, &m.rng))
		return true
	case u < seated:
		to := m.otherDish(r, from, u-own)
		m.unseat(r, t)
		m.seat(i, r, m.tableFor(to, &m.rng))
	default:
		m.unseat(r, t)
		m.seat(i, r, m.anyTable(r, from, u, own, seated))
		b := m.newTableBound(more)
		m.bound = bound{max(m.bound.perCount, b.perCount), max(m.bound.perPrior, b.perPrior)}
	}
	m.note(m.words[i], from, m.tables[m.seats[i]].dish)
	return true
}

// weighServed returns the word's count in its own dish, and its weight at the
// tables that have any other.
func (m *marginal) weighServed(r *row, own uint16) (n int32, others float32) {
	at, kept := m.dense.start(r.dense), m.dishes[own].localWeight
	n, m.dishes[own].localWeight = m.dense.get(at, own), 0
	for _, k := range m.served {
		others += float32(m.dishes[k].localWeight * (float32(m.dense.get(at, k)) + r.prior))
	}
	if r.used > 0 {
		inCell := int32(0)
		for _, c := range m.cellsOf(r) {
			others += float32(m.dishes[uint16(c.Topic)].localWeight * float32(c.N))
			if c.Topic == int32(own) {
				inCell = c.N
			}
		}
		n += inCell
	}
	m.dishes[own].localWeight = kept
	return n, others
}

// otherDish returns the dish on which u falls among weighServed's others.
func (m *marginal) otherDish(r *row, own uint16, u float32) uint16 {
	if len(m.served) == 2 && m.servings[own].tokens > 0 {
		return m.served[0] ^ m.served[1] ^ own
	}
	for _, c := range m.cellsOf(r) {
		if c.Topic != int32(own) {
			if u -= float32(m.dishes[uint16(c.Topic)].localWeight * float32(c.N)); u < 0 {
				return uint16(c.Topic)
			}
		}
	}
	at, last := m.dense.start(r.dense), own
	for _, k := range m.served {
		if k == own {
			continue
		}
		last = k
		if u -= float32(m.dishes[k].localWeight * (float32(m.dense.get(at, k)) + r.prior)); u < 0 {
			break
		}
	}
	return last
}

// anyTable finishes a draw u that fell under the bound, for a word that stands.
func (m *marginal) anyTable(r *row, from uint16, u, own, seated float32) uint16 {
	copy(m.ratios, m.ones)
	m.boost(r, 1/r.prior, from)
	m.applyFactors()
	m.weight[m.newDish] = m.dishPrior[m.newDish] / m.mass
	vec.Weigh(m.weights, m.ratios, m.weight, &m.sums)
	unit := float32(m.newTableScale(m.allTables) * r.prior)
	fresh := float32(m.sums.Total() * unit)
	if m.outOfTables() {
		fresh = 0
	}
	if u >= seated+fresh {
		u = float32(m.rng.uniform() * (seated + fresh))
	}
	dish := from
	switch {
	case u < own:
		return m.tableFor(from, &m.rng)
	case u < seated:
		return m.tableFor(m.otherDish(r, from, u-own), &m.rng)
	case fresh > 0:
		dish = m.take(uint16(m.sums.Pick(m.weights, (u-seated)/unit)))
	}
	m.addTable(dish)
	return m.open(dish)
}

// changeTable moves word i to another table with the same dish.
func (m *marginal) changeTable(i int, to uint16) {
	closed := m.stand(m.seats[i])
	if m.sit(i, to); closed {
		m.removeTable(m.tables[to].dish)
		m.resize(m.tables[to].dish, 0)
	}
}

func (m *marginal) unseat(r *row, t uint16) {
	k := m.tables[t].dish
	if m.stand(t) {
		m.removeTable(k)
	}
	m.remove(r, k)
	m.resize(k, -1)
}

func (m *marginal) seat(i int, r *row, t uint16) {
	k := m.tables[t].dish
	m.sit(i, t)
	m.add(r, k)
	m.resize(k, 1)
}
