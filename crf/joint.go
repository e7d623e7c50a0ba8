package crf

import (
	"math"

	"github.com/hdptopics/hdptopics/dpmm"
)

// logWords is log p(words | dishes, base):
//
//	Σ_k log Γ(Vη)/Γ(Vη + n_k) + Σ_kw log Γ(η_w + n_kw)/Γ(η_w).
func (m *Menu) logWords(c crew) float64 {
	parts := make([]float64, blocks(m.Vocabulary()))
	c.each(len(parts), func(_ *worker, block int) {
		from, to := blockRange(block, m.Vocabulary())
		p := product{value: 1}
		for word := from; word < to; word++ {
			p.timesRising(float64(m.base[word]), m.rows[word])
		}
		parts[block] = p.log()
	})
	total := 0.0
	for _, part := range parts {
		total += part
	}
	for _, n := range m.tokens {
		total -= logRising(m.mass(), n)
	}
	return total
}

// logDishes is Σ log Γ(m_k), the part of the dishes' prior that is free of γ.
func (m *Menu) logDishes() (total float64) {
	for _, n := range m.tables {
		total += logGammaOf(n)
	}
	return total
}

// franchise describes the top level as one restaurant whose customers are tables.
func (m *Menu) franchise() []dpmm.SizeCount { return []dpmm.SizeCount{{Size: m.allTables(), Count: 1}} }

// logRising is log x(x+1)...(x+n-1).
func logRising(x float64, n int) float64 { return logGamma(x+float64(n)) - logGamma(x) }

// A product is value·e^shift. It takes a logarithm only as value nears the end
// of its range.
type product struct{ value, shift float64 }

func (p *product) times(x float64) {
	if p.value *= x; p.value > 0x1p500 || p.value < 0x1p-500 {
		p.value, p.shift = 1, p.log()
	}
}

func (p *product) log() float64 { return math.Log(p.value) + p.shift }

// timesRising multiplies by the rising factorial of x at each count.
func (p *product) timesRising(x float64, counts []Count) {
	var small [16]float64
	known := 1
	small[1] = x
	for _, c := range counts {
		if int(c.N) >= len(small) {
			p.shift += logRising(x, int(c.N))
			continue
		}
		for ; known < int(c.N); known++ {
			small[known+1] = small[known] * (x + float64(known))
		}
		p.times(small[c.N])
	}
}
