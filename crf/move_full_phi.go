package crf

import (
	"fmt"

	"github.com/hdptopics/hdptopics/internal/numeric/vec"
)

// A phiMatrix holds the full sampler's word probabilities φ, with a row of topics
// for each word.
type phiMatrix struct {
	stride   int
	values   []float32
	weighted []float32 // by word, Σ_k m_k φ_kw
	totals   []float32 // scratch, by block of words and topic
}

// maxPhi limits topics × words for the full sampler, to 4 GB.
const maxPhi = 1 << 30

func checkPhi(topics, vocabulary int) error {
	if topics*vocabulary > maxPhi {
		return fmt.Errorf("the full sampler cannot hold %d topics × %d words; use the marginal sampler", topics, vocabulary)
	}
	return nil
}

func (p *phiMatrix) of(word int32) []float32 { return p.values[int(word)*p.stride:][:p.stride] }

// draw draws each topic's φ from Dirichlet(η_w + n_kw) (Thornton eq. 33), as
// Gamma draws over their sum. A topic has a count of at least 1, so its sum
// is far from underflow.
func (p *phiMatrix) draw(ws workers, m *Menu, s stream) {
	topics, n := m.Topics(), blocks(m.Vocabulary())
	p.stride = vec.Pad(topics)
	p.values, p.weighted = sized(p.values, p.stride*m.Vocabulary()), sized(p.weighted, m.Vocabulary())
	p.totals = zeroed(p.totals, n*p.stride)
	ws.each(n, func(_ *worker, block int) {
		g := newGammas(s.sub(block))
		from, to := blockRange(block, m.Vocabulary())
		for word := from; word < to; word++ {
			row, prior := p.of(int32(word)), float64(m.base[word])
			g.fill(row[:topics], prior)
			clear(row[topics:])
			for _, c := range m.rows[word] {
				row[c.Topic] += g.draw(float64(c.N)) // the shapes add up
			}
			vec.Add(p.totals[block*p.stride:][:p.stride], row)
		}
	})
	inverse, tables := make([]float32, p.stride), make([]float32, p.stride)
	for k := range topics {
		total := 0.0
		for block := range n {
			total += float64(p.totals[block*p.stride+k])
		}
		inverse[k], tables[k] = float32(1/total), float32(m.tables[k])
	}
	ws.each(n, func(w *worker, block int) {
		w.weights = sized(w.weights, p.stride)
		from, to := blockRange(block, m.Vocabulary())
		for word := int32(from); word < int32(to); word++ {
			vec.Weigh(p.of(word), p.of(word), inverse, &w.sums)
			vec.Weigh(w.weights, p.of(word), tables, &w.sums)
			p.weighted[word] = w.sums.Total()
		}
	})
}
