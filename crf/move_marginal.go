package crf

import "github.com/hdptopics/hdptopics/internal/numeric/vec"

// marginal is the sampler with the topics' word probabilities integrated out
// (Thornton 8.2). This file keeps its running quantities; the files
// beside it hold its moves of words and of tables.
type marginal struct {
	*worker
	counts
	moves             moveSet
	mass, inverseMass float32 // Vη, and 1 over it

	leastChance float32 // of a look at a table
	greedy      bool    // see schedule.greedy
	perToken    float64 // 1 over all tokens

	// By dish, for the kernels:
	size   []float32 // n_k
	weight []float32 // m_k / (n_k + Vη)

	allWeight          float64
	topWeight, topSize float32 // no dish has more

	ratios, ones []float32 // scratch for products over dishes
	exponents    []int32
	factors      []vec.Factor
	rising       vec.Rising
	firstRisings [vec.MaxTerms + 1]vec.Rising // by length, those that start at Vη

	sizeFactors sizeFactors

	bound  bound // on a new table, for the batch of words at hand
	screen screen
	dishes byDish[dishState]
}

// A dishState is what a word move needs to know of a dish.
type dishState struct {
	tokens         int     // n_k
	localWeight    float32 // the open restaurant's tokens / (n_k + Vη), if it serves the dish
	inverseWithout float32 // 1 / (n_k - 1 + Vη)
}

func (m *marginal) load(s *shard, r *sweepPlan) {
	m.counts.load(s, r.menu, m.slots)
	m.leastChance, m.greedy = r.leastChance, r.greedy
	m.moves, m.perToken = r.moves, 1/float64(sum(r.menu.tokens))
	if mass := float32(r.menu.mass()); mass != m.mass {
		m.mass, m.inverseMass = mass, 1/mass
		for n := range m.firstRisings {
			m.firstRisings[n].Set(n, 1/mass)
		}
	}
	m.size, m.weight = m.size[:0], m.weight[:0]
	m.sizeFactors.reset()
	m.widen()
	m.allWeight, m.topWeight, m.topSize = 0, 0, 0
	for k, n := range r.menu.tokens {
		m.resize(uint16(k), n)
	}
}

// widen fits all that is indexed by dish to the localMenu.
func (m *marginal) widen() {
	n := m.width()
	m.dense.widen(n)
	m.sizeFactors.widen(n)
	clear(m.dishes[len(m.size):min(n, len(m.dishes))])
	m.size, m.weight = padded(m.size, n), padded(m.weight, n)
	m.weights, m.ratios, m.exponents = sized(m.weights, n), sized(m.ratios, n), padded(m.exponents, n)
	for len(m.ones) < n {
		m.ones = append(m.ones, 1)
	}
}

// resize adds tokens to dish k, and brings all that depends on it up to date.
func (m *marginal) resize(k uint16, tokens int) {
	d := &m.dishes[k]
	if d.tokens += tokens; tokens != 0 {
		m.sizeFactors.outdate(k)
	}
	size := float32(d.tokens)
	inverse := 1 / (size + m.mass)
	weight, localWeight := float32(m.dishPrior[k]*inverse), float32(float32(m.servings[k].tokens)*inverse)
	d.localWeight, d.inverseWithout = localWeight, 1/(size-1+m.mass)
	m.allWeight += float64(weight) - float64(m.weight[k])
	m.size[k], m.weight[k] = size, weight
	if weight > m.topWeight {
		m.topWeight = weight
	}
	if size > m.topSize {
		m.topSize = size
	}
}

// take returns a dish that was drawn, or a slot for it if it is new.
func (m *marginal) take(dish uint16) uint16 {
	if dish != m.newDish {
		return dish
	}
	dish, wider := m.addDish()
	if wider {
		m.widen()
	}
	return dish
}

// boost multiplies each dish's ratio by 1 + n_kw·scale, and returns n_kw for one.
// A dense row waits among the factors until they are applied.
func (m *marginal) boost(r *row, scale float32, dish uint16) (n int32) {
	if r.isDense() {
		at := m.dense.start(r.dense)
		m.factors = append(m.factors, vec.Factor{Counts: m.dense.row(at), Scale: scale})
		if n = m.dense.get(at, dish); r.used == 0 {
			return n
		}
		scale /= float32(float32(m.dense.maxCount)*scale) + 1 // the cells add to a factor that has maxCount already
	}
	ratios, inCell := m.ratios, int32(0)
	for _, c := range m.cellsOf(r) {
		ratios[c.Topic] *= float32(float32(c.N)*scale) + 1
		if c.Topic == int32(dish) {
			inCell = c.N
		}
	}
	return n + inCell
}

func (m *marginal) applyFactors() {
	m.dense.boost(m.ratios, m.factors)
	m.factors = m.factors[:0]
}
