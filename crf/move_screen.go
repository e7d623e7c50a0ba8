package crf

// A screen picks out, from a batch of words and their draws, the few that might
// leave their tables. Its bounds hold while the tables keep near their sizes, so
// it takes the whole batch at once. It only saves time: a word that it passes over
// would have stayed. So processors need not round alike in it.
type screen struct {
	draws  [batchWords / 2]uint64 // two in each, the low half first
	tables []tableBound           // by table
	bound  bound
}

// A tableBound bounds a table's weight for a word w, as a multiple of n_kw + η_w.
type tableBound struct {
	dish            uint16
	atMost, atLeast float32 // at most, for other tables' words; at least, for its own
	fewest, most    int32   // the sizes between which that is so
}

const (
	batchWords        = 64 // the bits of a mask
	maxScreenedTables = 12 // among more tables, few words stay
	maxLeeway         = 16
)

// drawBatch draws for a batch of n words.
func (s *screen) drawBatch(rng *source, n int) {
	local := *rng
	for i := range s.draws[:(n+1)/2] {
		s.draws[i] = local.Uint64()
	}
	*rng = local
}

// uniform returns word i's draw, from [0, 1).
func (s *screen) uniform(i int) float32 { return fraction(uint32(s.draws[i>>1] >> (i & 1 * 32))) }

// largest returns a number that none of the first n draws is above.
func (s *screen) largest(n int) float32 {
	var low, high uint32
	for _, two := range s.draws[:(n+1)/2] {
		low, high = max(low, uint32(two)), max(high, uint32(two>>32))
	}
	return fraction(max(low, high))
}

// unsure returns a bit for each word of a batch that might leave its table.
func (m *marginal) unsure(words []int32, seats []uint16) uint64 {
	s, all := &m.screen, ^uint64(0)>>(batchWords-len(words))
	if s.bound.perCount, s.bound.perPrior = m.bound.perCount, m.bound.perPrior; len(m.tables) > maxScreenedTables || m.moves.noScreen {
		s.tables = s.tables[:0]
		return all
	}
	// Fields are set one by one: a processor stalls on copying a struct that it has just filled.
	s.tables = sized(s.tables, len(m.tables))
	if t, b := &m.tables[0], &s.tables[0]; len(m.tables) == 1 { // what follows, with no leeway
		others, size := float32(t.size-1), m.size[t.dish]+m.mass
		if s.largest(len(words))*roundingRoom*(others+size*(s.bound.perCount*m.topRatio+s.bound.perPrior)) < others {
			return 0 // whichever words they are
		}
		b.dish, b.atMost, b.atLeast, b.fewest, b.most = t.dish, 0, others/size, t.size, t.size
		return all & screenWords(s, &m.counts, words, seats)
	}
	drift := int32(0) // of any dish's tokens
	for i, t := range m.tables {
		b, leeway := &s.tables[i], min(1+t.size/2, t.size, maxLeeway, int32(len(m.words))-t.size)
		b.dish, b.fewest, b.most = t.dish, t.size-leeway, t.size+leeway
		drift += leeway
	}
	for i := range s.tables {
		t := &s.tables[i]
		size := m.size[t.dish]
		t.atMost = float32(t.most) / (max(size-float32(drift+1), 0) + m.mass)
		t.atLeast = float32(max(t.fewest-1, 0)) / (size + float32(drift) + m.mass)
	}
	return all & screenWords(s, &m.counts, words, seats)
}

// holds reports whether the bounds survive a word's move between two tables.
func (s *screen) holds(tables []table, from, to uint16) bool {
	return int(max(from, to)) < len(s.tables) && tables[to].dish == s.tables[to].dish &&
		tables[to].size <= s.tables[to].most && tables[from].size >= s.tables[from].fewest
}

// screenWordsGo is the portable screenWords. It reads only dense rows: a count that
// they do not hold in full is at least what they show, and at most the word's total.
func screenWordsGo(s *screen, c *counts, words []int32, seats []uint16) (unsure uint64) {
	tables := s.tables
	for i, word := range words {
		r, seat := &c.rows[word], int(seats[i])
		if least := tables[0].atLeast * r.prior; len(tables) == 1 && s.uniform(i)*roundingRoom*(least+s.bound.of(r)) < least {
			continue // at a lone table, most words stay whatever their counts are
		}
		at := c.dense.start(r.dense)
		stay := tables[seat].atLeast * (float32(max(c.dense.get(at, tables[seat].dish)-1, 0)) + r.prior)
		total := stay + s.bound.of(r)
		for t := range len(tables) - 1 {
			other := &tables[t+1+(t-seat)>>63] // steps over seat without a branch
			n := float32(c.dense.get(at, other.dish))
			if n == float32(c.dense.maxCount) || !r.isDense() {
				n = r.total
			}
			total += other.atMost * (n + r.prior)
		}
		var bit uint64
		if s.uniform(i)*roundingRoom*total >= stay {
			bit = 1
		}
		unsure |= bit << (i & (batchWords - 1))
	}
	return unsure
}
