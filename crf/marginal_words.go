package crf

import "github.com/hdptopics/hdptopics/internal/vec"

// moveWords draws a table for each word of the open restaurant (Thornton eq.
// 34 and 35). The weights are laid end to end:
//
//	| own dish | the restaurant's other dishes | a new table | slack |
//
// The last two together are a bound that takes constant time, and only a draw
// that lands there pays for the sum over all dishes. One that proves to be in
// the slack is drawn again without it, so the move is exact. Most words stay
// where they are, so nothing is written until one moves.
func (m *marginal) moveWords() (changed bool) {
	first, u := m.firstInDoubt()
	if first == len(m.words) {
		return false
	}
	m.takeOrders()
	m.allPull = 0
	for _, k := range m.served {
		m.pull[k] = float32(m.orders[k].guests) / (m.size[k] + m.mass)
		m.allPull += float64(m.pull[k])
	}
	perCount, perPrior := m.newTableBound()
	for i := first; i < len(m.words); i, u = i+1, m.rng.uniform() {
		r, t := &m.rows[m.words[i]], m.seats[i]
		k := m.tables[t].dish
		guests := m.orders[k].guests
		n, others := m.weighServed(r, k)
		own := float32(float32(guests-1)*(float32(n-1)+r.prior)) / (m.size[k] - 1 + m.mass)
		seated := own + others
		u = float32(u * (seated + (float32(perCount*r.total) + float32(perPrior*r.prior))))

		switch {
		case u < own:
			if m.tables[t].size == guests {
				continue
			}
			m.changeTable(i, k)
		case u < seated:
			to := m.otherDish(r, k, u-own)
			m.unseat(r, t)
			m.seat(i, r, m.tableFor(to, &m.rng))
		default:
			m.unseat(r, t)
			m.seat(i, r, m.anyTable(r, k, u, own, seated))
		}
		changed = true
		m.note(m.words[i], k, m.tables[m.seats[i]].dish)
		perCount, perPrior = m.newTableBound()
	}
	for _, k := range m.served {
		m.pull[k] = 0
	}
	m.clearOrders()
	return changed
}

// firstInDoubt draws for the words of a restaurant with one table, as long as
// each stays even if its count in the dish were 0, which needs no look at the
// counts. It returns the first word that may move, with its draw.
func (m *marginal) firstInDoubt() (i int, u float32) {
	if len(m.tables) > 1 {
		return 0, m.rng.uniform()
	}
	perCount, perPrior := m.newTableBound()
	pull := float32(len(m.words)-1) / (m.size[m.tables[0].dish] - 1 + m.mass)
	for i, word := range m.words {
		r := &m.rows[word]
		own := float32(pull * r.prior)
		if u = m.rng.uniform(); float32(u*(own+(float32(perCount*r.total)+float32(perPrior*r.prior)))) >= own {
			return i, u
		}
	}
	return len(m.words), 0
}

// newTableBound bounds the weight of a new table for word w, which is
// α/(m+γ) Σ_k appeal_k (n_kw + η_w), by perCount·n_w + perPrior·η_w. It holds
// with the word still seated, since standing up lowers each term, and it
// allows for the word's own table closing.
func (m *marginal) newTableBound() (perCount, perPrior float32) {
	const roundingRoom = 1.001
	opening := m.opening(m.allTables-1) * roundingRoom
	return opening * m.topAppeal, opening * (float32(m.allAppeal) + m.gamma/m.mass)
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
	var counts []vec.Small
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

// changeTable draws again among the tables that have word i's own dish.
func (m *marginal) changeTable(i int, k uint16) {
	closed := m.stand(m.seats[i])
	m.sit(i, m.tableFor(k, &m.rng))
	if closed {
		m.removeTable(k)
		m.resize(k, 0)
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
