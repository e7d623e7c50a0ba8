package crf

// A sieve picks out, from a batch of words and their draws, the few that might
// leave their tables. Its bounds hold while the tables keep near their sizes, so
// it takes the whole batch at once. It only saves time: a word that it passes over
// would have stayed. So processors need not round alike in it.
type sieve struct {
	draws  [batchWords / 2]uint64 // two in each, the low half first
	meshes []mesh                 // by table
	bound  bound
}

// A mesh bounds a table's weight for a word w, as a multiple of n_kw + η_w.
type mesh struct {
	dish         uint16
	lure, hold   float32 // at most, for other tables' words; at least, for its own
	fewest, most int32   // the sizes between which that is so
}

const (
	batchWords = 64 // the bits of a mask
	maxMeshes  = 12 // among more tables, few words stay
	maxLeeway  = 16
)

// deal draws for a batch of n words.
func (s *sieve) deal(rng *source, n int) {
	local := *rng
	for i := range s.draws[:(n+1)/2] {
		s.draws[i] = local.Uint64()
	}
	*rng = local
}

// uniform returns word i's draw, from [0, 1).
func (s *sieve) uniform(i int) float32 { return fraction(uint32(s.draws[i>>1] >> (i & 1 * 32))) }

// suspects returns a bit for each word of a batch that might leave its table.
func (m *marginal) suspects(words []int32, seats []uint16) uint64 {
	s, all := &m.sieve, ^uint64(0)>>(batchWords-len(words))
	if s.meshes, s.bound = s.meshes[:0], m.bound; len(m.tables) > maxMeshes || m.moves.noSieve {
		return all
	}
	drift := int32(0) // of any dish's tokens
	for _, t := range m.tables {
		leeway := min(1+t.size/2, t.size, maxLeeway, int32(len(m.words))-t.size)
		s.meshes = append(s.meshes, mesh{dish: t.dish, fewest: t.size - leeway, most: t.size + leeway})
		drift += leeway
	}
	for i := range s.meshes {
		t := &s.meshes[i]
		size := m.size[t.dish]
		t.lure = float32(t.most) / (max(size-float32(drift+1), 0) + m.mass)
		t.hold = float32(max(t.fewest-1, 0)) / (size + float32(drift) + m.mass)
	}
	return all & sift(s, &m.counts, words, seats)
}

// holds reports whether the meshes survive a word's move between two tables.
func (s *sieve) holds(tables []table, from, to uint16) bool {
	return int(max(from, to)) < len(s.meshes) && tables[to].dish == s.meshes[to].dish &&
		tables[to].size <= s.meshes[to].most && tables[from].size >= s.meshes[from].fewest
}

// siftGo is the portable sift. It reads only dense rows: a count that they do not
// hold in full is at least what they show, and at most the word's total.
func siftGo(s *sieve, c *counts, words []int32, seats []uint16) (suspects uint64) {
	meshes := s.meshes
	for i, word := range words {
		r, seat := &c.rows[word], int(seats[i])
		if least := meshes[0].hold * r.prior; len(meshes) == 1 && s.uniform(i)*roundingRoom*(least+s.bound.of(r)) < least {
			continue // at a lone table, most words stay whatever their counts are
		}
		at := c.dense.start(r.dense)
		stay := meshes[seat].hold * (float32(max(c.dense.get(at, meshes[seat].dish)-1, 0)) + r.prior)
		total := stay + s.bound.of(r)
		for t := range len(meshes) - 1 {
			other := &meshes[t+1+(t-seat)>>63] // steps over seat without a branch
			n := float32(c.dense.get(at, other.dish))
			if n == float32(c.dense.brim) || !r.isDense() {
				n = r.total
			}
			total += other.lure * (n + r.prior)
		}
		var bit uint64
		if s.uniform(i)*roundingRoom*total >= stay {
			bit = 1
		}
		suspects |= bit << (i & (batchWords - 1))
	}
	return suspects
}
