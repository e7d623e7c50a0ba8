package crf

import (
	"math"

	"github.com/hdptopics/hdptopics/internal/numeric/vec"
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
	n, size, dishPrior := len(tableWords), m.size[from], m.dishPrior[from]
	without, terms := float32(m.dishes[from].tokens-n), m.safeTerms()
	var scaled bool
	if factors := m.sizeFactors.of(n, m.size, m.mass); factors != nil && n <= terms {
		copy(m.ratios, factors)
		m.ratios[from] = sizeFactor(n, without, m.mass)
		scaled = m.multiplyWords(tableWords, from)
	} else {
		copy(m.ratios, m.ones)
		m.size[from] = without
		scaled = m.multiplyWords(tableWords, from) || n > terms
		m.divideSizes(n, terms)
	}
	if scaled {
		vec.Normalise(m.ratios, m.exponents)
		vec.Restore(m.ratios, m.exponents)
	}
	m.dishPrior[from] = 0
	prior, newPrior := float32(m.tableCounts[from]-1), m.dishPrior[m.newDish]
	if prior == 0 { // alone on its dish, the table has a new one already
		prior, m.dishPrior[m.newDish] = newPrior, 0
	}
	vec.Weigh(m.weights, m.ratios, m.dishPrior, &m.sums)
	m.size[from], m.dishPrior[from], m.dishPrior[m.newDish] = size, dishPrior, newPrior
	return float32(m.ratios[from] * prior)
}

// moveTable is a Metropolis-Hastings move that spends its time where tables move.
// A table on dish k is looked at with a chance v_k, which is small if k fits it
// well. It then proposes another dish l by weight, and with O_k the weight of all
// dishes but k, accepts with probability min(1, v_l O_k / (v_k O_l)). That is exact
// whatever v is. At v = 1 it is the Metropolised Gibbs move of Liu 1996.
func (m *marginal) moveTable(t *table, tableWords []int32) {
	if u := m.rng.uniform(); u < m.leastChance || m.looks(u, m.fit(t.dish, tableWords, 1)) {
		m.propose(t, tableWords, u)
	}
}

// looks reports whether u is below a table's chance. The first test is the second
// without its root, and nearly always decides.
func (m *marginal) looks(u float32, f tableFit) bool {
	return float64(u)*float64(u)*f.here <= roundingRoom*f.anywhere && u < m.chance(f)
}

// propose goes on from a draw u that was below the table's chance.
func (m *marginal) propose(t *table, tableWords []int32, u float32) {
	own := m.weighDishes(t.dish, tableWords)
	others := m.sums.Total()
	if m.greedy {
		if best := m.heaviest(own, others); best >= 0 {
			m.changeDish(t, tableWords, uint16(best))
		}
		return
	}
	if others == 0 || float32(u*own) >= others { // as O_l is at least own
		return
	}
	to := uint16(m.sums.Pick(m.weights, float32(m.rng.uniform()*others)))
	if own <= 0 || float32(u*(others-m.weights[to]+own)) < float32(m.chance(m.fit(to, tableWords, 0))*others) {
		m.changeDish(t, tableWords, to)
	}
}

// heaviest returns the dish that weighs most, or -1 if none weighs more than the table's own.
func (m *marginal) heaviest(own, others float32) int {
	best := -1
	if others > own {
		for k, weight := range m.weights {
			if weight > own {
				best, own = k, weight
			}
		}
	}
	return best
}

func (m *marginal) changeDish(t *table, tableWords []int32, dish uint16) {
	from, to := t.dish, m.take(dish)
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

// A tableFit is F = here/anywhere: a table's weight on a dish, over its weight if all
// dishes had the corpus's word frequencies.
type tableFit struct{ here, anywhere float64 }

// chance is v_k = 1/√F. On short texts that is well above the mean chance that a
// Gibbs move would leave k.
func (m *marginal) chance(f tableFit) float32 {
	return min(max(float32(math.Sqrt(f.anywhere/f.here)), m.leastChance), 1)
}

// fit is for a table that is on dish k if seated is 1, and elsewhere if it is 0; it
// is the same either way.
func (m *marginal) fit(k uint16, tableWords []int32, seated int) tableFit {
	tables := m.tableCounts[k] - seated
	if tables == 0 || len(tableWords) > smallTable {
		return tableFit{1, 1}
	}
	share := m.shareOf(k, seated*len(tableWords))
	here, anywhere := float64(tables), float64(m.allTables)
	// A word's repeats count down from n_kw - 1 if the table is on k, else up from n_kw.
	previous, repeat, down := int32(-1), int32(0), -int32(seated)
	for _, word := range tableWords {
		if repeat++; word != previous {
			repeat = 0
		}
		r := &m.rows[word]
		n := m.dense.get(m.dense.start(r.dense), k) + (repeat ^ down)
		if previous = word; r.used > 0 {
			n += inCells(m.cellsOf(r), k)
		}
		here *= float64(float32(n) + r.prior)
		anywhere *= float64(r.total) * share
	}
	return tableFit{here, anywhere}
}

// shareOf returns a dish's share of all tokens, without some of its own.
func (m *marginal) shareOf(k uint16, without int) float64 {
	return (float64(m.dishes[k].tokens-without) + float64(m.mass)) * m.perToken
}

// multiplyWords multiplies the ratios by the numerators, and reports whether any
// exponent was set aside.
func (m *marginal) multiplyWords(tableWords []int32, from uint16) (scaled bool) {
	own, gain := m.ratios[from], float32(1)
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

// safeTerms is how many words' denominators stay in range together.
func (m *marginal) safeTerms() int {
	largest := float32((m.topSize+vec.MaxTerms)*m.inverseMass) + 1
	bits := math.Float32bits(largest)>>23 - 126
	return min(max(int(maxLossBits/bits), 1), vec.MaxTerms)
}

// divideSizes divides the ratios by the denominators of n words, so many terms at a
// time. Each run of terms is known only up to a factor common to all dishes.
func (m *marginal) divideSizes(n, terms int) {
	vec.Divide(m.ratios, m.size, &m.firstRisings[min(terms, n)])
	for i := terms; i < n; i += terms {
		vec.Normalise(m.ratios, m.exponents)
		m.rising.Set(min(terms, n-i), 1/(m.mass+float32(i)))
		vec.Divide(m.ratios, m.size, &m.rising)
	}
}
