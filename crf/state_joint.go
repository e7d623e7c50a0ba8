package crf

import (
	"math"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/internal/numeric/logmath"
)

// logWords is log p(words | dishes, base):
//
//	Σ_k log Γ(Vη)/Γ(Vη + n_k) + Σ_kw log Γ(η_w + n_kw)/Γ(η_w).
func (m *Menu) logWords(ws workers) float64 {
	total := ws.sumBlocks(m.Vocabulary(), func(_, from, to int) float64 {
		p := product{value: 1}
		for word := from; word < to; word++ {
			p.timesRising(float64(m.base[word]), m.rows[word])
		}
		return p.log()
	})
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
func franchise(tables int) []dpmm.SizeCount { return []dpmm.SizeCount{{Size: tables, Count: 1}} }

// logRising is log x(x+1)...(x+n-1).
func logRising(x float64, n int) float64 { return logmath.Gamma(x+float64(n)) - logmath.Gamma(x) }

// A product is value·e^shift. It takes a logarithm only as value nears the end
// of its range.
type product struct{ value, shift float64 }

const productRange = 0x1p200

func (p *product) times(x float64) {
	if p.value *= x; p.value > productRange || p.value < 1/productRange {
		p.value, p.shift = 1, p.log()
	}
}

func (p *product) log() float64 { return math.Log(p.value) + p.shift }

// timesRising multiplies by the rising factorial of x at each count.
func (p *product) timesRising(x float64, counts []Count) {
	var small [16]float64 // even at the largest x these stay in range
	rising, term := 1.0, x
	for n := 1; n < len(small); n++ {
		rising *= term
		small[n], term = rising, term+1
	}
	value, large := p.value, 0
	for _, c := range counts {
		if uint(c.N) >= uint(len(small)) {
			p.shift, large = p.shift+logmath.Gamma(x+float64(c.N)), large+1
		} else if value *= small[c.N]; value > productRange || value < 1/productRange {
			value, p.shift = 1, p.shift+math.Log(value)
		}
	}
	if p.value = value; large > 0 {
		p.shift -= float64(large) * logmath.Gamma(x)
	}
}
