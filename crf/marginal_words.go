package crf

import "github.com/hdptopics/hdptopics/internal/vec"

// moveWords draws a table for each word of the open restaurant (Thornton eq.
// 34 and 35). The weights are laid end to end:
//
//	| own dish | the restaurant's other dishes | a new table | slack |
//
// The last two together are a bound that takes constant time, and only a draw
// that lands there pays for the sum over all dishes. One that proves to be in
// the slack is drawn again without it, so the move is exact.
//
// Most words stay where they are. Two tight loops pass over those that surely
// do, and hand the others, with their draws, to moveWord.
func (m *marginal) moveWords() (changed bool) {
	m.fetch(m.words)
	i, u := 0, m.rng.uniform()
	if len(m.tables) == 1 {
		if i, u = m.skipAtOneTable(u); i == len(m.words) {
			return false
		}
	}
	m.takeOrders()
	m.allPull = 0
	for _, k := range m.served {
		m.resize(k, 0)
	}
	for i, u = m.skip(i, u); i < len(m.words); i, u = m.skip(i+1, m.rng.uniform()) {
		m.moveWord(i, u)
		changed = true
	}
	for _, k := range m.served {
		m.pull[k] = 0
	}
	m.clearOrders()
	return changed
}

// roundingRoom widens a bound beyond the error of float32 sums.
const roundingRoom = 1.0001

// newTableBound bounds the weight of a new table for word w, which is
// α/(m+γ) Σ_k appeal_k (n_kw + η_w), by perCount·n_w + perPrior·η_w. It holds
// with the word still seated, since standing up lowers each term, and it
// allows for the word's own table closing.
func (m *marginal) newTableBound() (perCount, perPrior float32) {
	opening := m.opening(m.allTables-1) * roundingRoom
	return opening * m.topAppeal, opening * (float32(m.allAppeal) + m.gamma/m.mass)
}

// skipAtOneTable passes over the words that stay even if their count in the
// dish were 0, which needs no look at the counts. u is the first word's draw.
func (m *marginal) skipAtOneTable(u float32) (int, float32) {
	perCount, perPrior := m.newTableBound()
	pull := float32(len(m.words)-1) / (m.size[m.tables[0].dish] - 1 + m.mass)
	rows, rng := m.rows, m.rng
	for i, word := range m.words {
		r := &rows[word]
		own := float32(pull * r.prior)
		if float32(u*(own+(float32(perCount*r.total)+float32(perPrior*r.prior)))) >= own {
			m.rng = rng
			return i, u
		}
		u = rng.uniform()
	}
	m.rng = rng
	return len(m.words), u
}

// skip passes over the words from i on that stay at their tables. It sums over
// all the served dishes and takes the word's own away, which is quicker than
// leaving that out, and errs on the side of stopping.
func (m *marginal) skip(i int, u float32) (int, float32) {
	perCount, perPrior := m.newTableBound()
	perPrior += float32(float32(m.allPull) * roundingRoom)
	words, pull, rng := m.words, m.pull, m.rng
	seats := m.seats[:len(words)]
	for ; i < len(words); i++ {
		r, t := &m.rows[words[i]], &m.tables[seats[i]]
		k := t.dish
		n, all := int32(0), float32(0)
		for _, c := range m.cellsOf(r) {
			all += float32(pull[c.Topic] * float32(c.N))
			if c.Topic == int32(k) {
				n = c.N
			}
		}
		if r.isDense() {
			counts := m.denseRow(r)
			for _, dish := range m.served {
				all += float32(pull[dish] * float32(counts[dish]))
			}
			n += int32(counts[k])
		}
		each := float32(m.inverseWithout[k] * (float32(n-1) + r.prior))
		rest := float32(all*roundingRoom) + float32(perCount*r.total) + float32(perPrior*r.prior) - float32(pull[k]*(float32(n)+r.prior))
		if float32(u*(float32(each*float32(m.orders[k].guests-1))+rest)) >= float32(each*float32(t.size-1)) {
			break
		}
		u = rng.uniform()
	}
	m.rng = rng
	return i, u
}

// moveWord places the draw u for word i. Within its own dish, its own table
// comes first.
func (m *marginal) moveWord(i int, u float32) {
	r, t := &m.rows[m.words[i]], m.seats[i]
	from := m.tables[t].dish
	n, others := m.weighServed(r, from)
	each := float32(m.inverseWithout[from] * (float32(n-1) + r.prior))
	own := float32(each * float32(m.orders[from].guests-1))
	seated := own + others
	perCount, perPrior := m.newTableBound()
	u = float32(u * (seated + (float32(perCount*r.total) + float32(perPrior*r.prior))))

	switch {
	case u < float32(each*float32(m.tables[t].size-1)):
		return
	case u < own:
		m.changeTable(i, m.otherTable(t, &m.rng))
		return
	case u < seated:
		to := m.otherDish(r, from, u-own)
		m.unseat(r, t)
		m.seat(i, r, m.tableFor(to, &m.rng))
	default:
		m.unseat(r, t)
		m.seat(i, r, m.anyTable(r, from, u, own, seated))
	}
	m.note(m.words[i], from, m.tables[m.seats[i]].dish)
}

// weighServed returns the word's count in its own dish, and its weight at the
// tables that have any other.
func (m *marginal) weighServed(r *row, own uint16) (n int32, others float32) {
	pull := m.pull
	kept := pull[own]
	pull[own] = 0
	for _, c := range m.cellsOf(r) {
		others += float32(pull[c.Topic] * float32(c.N))
		if c.Topic == int32(own) {
			n = c.N
		}
	}
	if r.isDense() {
		counts := m.denseRow(r)
		for _, k := range m.served {
			others += float32(pull[k] * float32(counts[k]))
		}
		n += int32(counts[own])
	}
	if len(m.served) > 1 {
		others += float32(r.prior * float32(m.allPull-float64(kept)))
	}
	pull[own] = kept
	return n, others
}

// otherDish returns the dish on which u falls among weighServed's others.
func (m *marginal) otherDish(r *row, own uint16, u float32) uint16 {
	for _, c := range m.cellsOf(r) {
		if c.Topic != int32(own) {
			if u -= float32(m.pull[c.Topic] * float32(c.N)); u < 0 {
				return uint16(c.Topic)
			}
		}
	}
	var counts []uint8
	if r.isDense() {
		counts = m.denseRow(r)
	}
	last := own
	for _, k := range m.served {
		if k == own {
			continue
		}
		weight := r.prior
		if last = k; counts != nil {
			weight += float32(counts[k])
		}
		if u -= float32(m.pull[k] * weight); u < 0 {
			break
		}
	}
	return last
}

// anyTable finishes a draw u that fell under the bound, for a word that stands.
func (m *marginal) anyTable(r *row, from uint16, u, own, seated float32) uint16 {
	copy(m.ratios, m.ones)
	m.boost(r, 1/r.prior, from)
	m.appeal[m.blank] = m.popularity[m.blank] / m.mass
	vec.Weigh(m.weights, m.ratios, m.appeal, &m.sums)
	unit := float32(m.opening(m.allTables) * r.prior)
	fresh := float32(m.sums.Total() * unit)
	if m.restaurant.full() {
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
		dish = m.dishAt((u - seated) / unit)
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
