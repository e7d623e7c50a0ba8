package crf

import (
	"math"

	"github.com/hdptopics/hdptopics/internal/vec"
)

// A ratio may be multiplied up to maxGain and divided down by maxLossBits before
// its exponent is set aside. The rest of float32's range is room for m_k.
const (
	maxGain     = 0x1p85
	maxLossBits = 90
)

// weighDishes sets the weights of the dishes for a table (Thornton eq. 36).
// Relative to a new dish, the likelihood of its words w_0, w_1, ... under dish k is
//
//	Π_i (1 + n_kw/(η_w + r_i)) / (1 + n_k/(Vη + i)),
//
// where w is w_i and r_i counts its earlier repeats. The table's words stay in
// the counts unless it moves, so its own dish is worked out on the side, and that
// weight is returned instead of set.
func (m *marginal) weighDishes(from uint16, tableWords []int32) (own float32) {
	size, dishPrior := m.size[from], m.dishPrior[from]
	m.size[from], m.dishPrior[from] = float32(m.dishes[from].tokens-len(tableWords)), 0
	scaled := m.multiplyWords(tableWords, from)
	if scaled = m.divideSizes(len(tableWords)) || scaled; scaled {
		vec.Normalise(m.ratios, m.exponents)
		vec.Restore(m.ratios, m.exponents)
	}
	vec.Weigh(m.weights, m.ratios, m.dishPrior, &m.sums)
	m.size[from], m.dishPrior[from] = size, dishPrior
	return float32(m.ratios[from] * float32(m.tableCounts[from]-1))
}

func (m *marginal) moveTable(t *table, tableWords []int32) {
	from := t.dish
	own := m.weighDishes(from, tableWords)
	others := m.sums.Total()
	if others == 0 || float32(m.rng.uniform()*(own+others)) < own {
		return
	}
	to := m.dishAt(float32(m.rng.uniform() * others))
	m.serve(t, tableWords, to)
	for _, word := range tableWords {
		r := &m.rows[word]
		m.remove(r, from)
		m.add(r, to)
	}
	m.addTable(to)
	m.removeTable(from)
	m.resize(from, -len(tableWords))
	m.resize(to, len(tableWords))
}

// multiplyWords sets the ratios to the numerators, and reports whether any
// exponent was set aside.
func (m *marginal) multiplyWords(tableWords []int32, from uint16) (scaled bool) {
	copy(m.ratios, m.ones)
	own, gain := float32(1), float32(1)
	for i := 0; i < len(tableWords); {
		r, repeats := &m.rows[tableWords[i]], 1
		for i+repeats < len(tableWords) && tableWords[i+repeats] == tableWords[i] {
			repeats++
		}
		for repeat := range repeats {
			scale := 1 / (r.prior + float32(repeat))
			most := float32(r.total*scale) + 1
			if gain *= most; gain > maxGain {
				m.applyFactors()
				m.ratios[from] = own
				vec.Normalise(m.ratios, m.exponents)
				own, gain, scaled = m.ratios[from], most, true
			}
			own *= float32(float32(m.boost(r, scale, from)-int32(repeats))*scale) + 1
		}
		i += repeats
	}
	m.applyFactors()
	m.ratios[from] = own
	return scaled
}

// divideSizes divides the ratios by the denominators of n words, and reports
// whether any exponent was set aside. Each run of terms is known only up to a
// factor common to all dishes.
func (m *marginal) divideSizes(n int) (scaled bool) {
	largest := (m.topSize+vec.MaxTerms)/m.mass + 1
	bits := int(math.Float32bits(largest)>>23) - 126
	terms := min(max(maxLossBits/bits, 1), vec.MaxTerms)
	vec.Divide(m.ratios, m.size, &m.firstRisings[min(terms, n)])
	for i := terms; i < n; i += terms {
		vec.Normalise(m.ratios, m.exponents)
		m.rising.Set(min(terms, n-i), 1/(m.mass+float32(i)))
		vec.Divide(m.ratios, m.size, &m.rising)
	}
	return n > terms
}
