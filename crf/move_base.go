package crf

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// minBase keeps a word's mass within the range that the float32 products allow.
const minBase = minParameter / 1000

// drawBase draws the base's shape π, with η_w = Vη π_w and a flat Dirichlet
// prior. As the total mass is fixed, π meets the counts only in the rising
// factorials of η_w at n_kw. Each of those is Σ_t s(n_kw, t) η_w^t, with s the
// Stirling numbers. Given every t, which is the number of tables that n_kw
// customers fill at concentration η_w, π is Dirichlet(1 + Σ_k t_kw). A seed
// word's extra mass counts as customers who came before.
func (m *Menu) drawBase(ws workers, t tilt, s stream) {
	total := ws.sumBlocks(m.Vocabulary(), func(block, from, to int) (total float64) {
		source := s.sub(block).source()
		for word := from; word < to; word++ {
			tables := 0
			extra := t.extra[int32(word)]
			for _, cell := range m.rows[word] {
				if i, found := findTopic(extra, int(cell.Topic)); found {
					tables += drawTables(&source, m.base[word], int(extra[i].N), int(extra[i].N+cell.N))
				} else {
					tables += 1 + drawTables(&source, m.base[word], 1, int(cell.N))
				}
			}
			m.base[word] = float32(distuv.Gamma{Alpha: float64(1 + tables), Beta: 1, Src: &source}.Rand())
			total += float64(m.base[word])
		}
		return total
	})
	scale := m.mass() / total
	for word, weight := range m.base {
		m.base[word] = float32(max(float64(weight)*scale, minBase))
	}
}

// drawTables seats customers i ≥ 1 to n-1 at concentration a, and counts new tables.
// Customer i opens one with probability a/(a+i). Far into a large count that is
// rare, so it jumps to the next success at the current rate and thins.
func drawTables(source *source, a float32, i, n int) (tables int) {
	for ; i < n && float32(i) < float32(64*a)+32; i++ {
		if source.uniform()*(a+float32(i)) < a {
			tables++
		}
	}
	for ; i < n; i++ {
		rate := float64(a) / (float64(a) + float64(i))
		skip := math.Log(1-float64(source.uniform())) / math.Log1p(-rate)
		if skip >= float64(n-i) {
			break
		}
		i += int(skip)
		if float64(source.uniform())*rate < float64(a)/(float64(a)+float64(i)) {
			tables++
		}
	}
	return tables
}
