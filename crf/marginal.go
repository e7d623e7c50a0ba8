package crf

import "github.com/hdptopics/hdptopics/internal/vec"

// marginal is the sampler with the topics' word probabilities integrated out
// (Thornton 8.2). This file keeps its running quantities; marginal_words.go
// and marginal_tables.go hold its moves.
type marginal struct {
	*worker
	counts
	mass float32 // Vη

	// By dish:
	tokens         []int     // n_k
	size           []float32 // n_k again, for the kernels
	appeal         []float32 // m_k / (n_k + Vη)
	inverseWithout []float32 // 1 / (n_k - 1 + Vη)
	pull           []float32 // the open restaurant's guests / (n_k + Vη)

	allAppeal, allPull float64
	topAppeal, topSize float32 // no dish has more

	ratios, ones []float32 // scratch for products over dishes
	exponents    []int32
	rising       vec.Rising
}

func (m *marginal) load(s *shard, r *round) {
	m.counts.load(s, r.menu, m.width())
	m.mass = float32(r.menu.mass())
	m.tokens, m.size, m.appeal, m.pull = m.tokens[:0], m.size[:0], m.appeal[:0], m.pull[:0]
	m.widen()
	m.allAppeal, m.topAppeal, m.topSize = 0, 0, 0
	copy(m.tokens, r.menu.tokens)
	for k := range m.blank {
		m.resize(k, 0)
	}
}

func (m *marginal) widen() {
	n := m.width()
	m.worker.widen()
	m.counts.widen(n)
	m.tokens, m.size = padded(m.tokens, n), padded(m.size, n)
	m.appeal, m.pull = padded(m.appeal, n), padded(m.pull, n)
	m.inverseWithout = padded(m.inverseWithout, n)
	m.ratios, m.exponents = sized(m.ratios, n), padded(m.exponents, n)
	for len(m.ones) < n {
		m.ones = append(m.ones, 1)
	}
}

// resize adds tokens to dish k, and brings all that depends on it up to date.
func (m *marginal) resize(k uint16, tokens int) {
	m.tokens[k] += tokens
	size := float32(m.tokens[k])
	inverse := 1 / (size + m.mass)
	appeal, pull := float32(m.popularity[k]*inverse), float32(float32(m.orders[k].guests)*inverse)
	m.allAppeal += float64(appeal) - float64(m.appeal[k])
	m.allPull += float64(pull) - float64(m.pull[k])
	m.size[k], m.appeal[k], m.pull[k] = size, appeal, pull
	m.inverseWithout[k] = 1 / (size - 1 + m.mass)
	if appeal > m.topAppeal {
		m.topAppeal = appeal
	}
	if size > m.topSize {
		m.topSize = size
	}
}

// dishAt returns the dish on which u falls among the weights, inventing one if
// that is the blank.
func (m *marginal) dishAt(u float32) uint16 {
	dish := uint16(m.sums.Pick(m.weights, u))
	if dish != m.blank {
		return dish
	}
	dish, wider := m.invent()
	if wider {
		m.widen()
	}
	return dish
}

// boost multiplies each dish's ratio by 1 + n_kw·scale, and returns n_kw for one.
func (m *marginal) boost(r *row, scale float32, dish uint16) (n int32) {
	ratios := m.ratios
	if r.isDense() {
		counts := m.denseRow(r)
		vec.Boost(ratios, counts, scale)
		if n = int32(counts[dish]); r.used == 0 {
			return n
		}
		scale /= float32(brim*scale) + 1 // the cells add to a factor that has brim already
	}
	inCell := int32(0)
	for _, c := range m.cellsOf(r) {
		ratios[c.Topic] *= float32(float32(c.N)*scale) + 1
		if c.Topic == int32(dish) {
			inCell = c.N
		}
	}
	return n + inCell
}
