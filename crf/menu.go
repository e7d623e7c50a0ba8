package crf

import "slices"

// A Count is how often a word occurs in one topic.
type Count struct{ Topic, N int32 }

// A Menu holds the topics that all documents share, numbered from 0 in no
// particular order. None is empty. A Menu never changes, so any number of
// goroutines may use it.
type Menu struct {
	alpha, gamma, eta float64

	base   []float32 // η_w
	rows   [][]Count // n_kw: by word, the counts above 0 in order of topic
	tokens []int     // n_k
	tables []int     // m_k
}

// Topics returns the number of topics.
func (m *Menu) Topics() int { return len(m.tokens) }

// Vocabulary returns the number of words.
func (m *Menu) Vocabulary() int { return len(m.rows) }

// Tokens returns the number of tokens in a topic.
func (m *Menu) Tokens(topic int) int { return m.tokens[topic] }

// Word returns a word's counts above 0, in order of topic. The slice is the
// menu's own and must not be changed.
func (m *Menu) Word(word int) []Count { return m.rows[word] }

// Alpha returns the concentration of tables within a document.
func (m *Menu) Alpha() float64 { return m.alpha }

// Gamma returns the concentration of topics.
func (m *Menu) Gamma() float64 { return m.gamma }

// Eta returns the base's mean mass for a word.
func (m *Menu) Eta() float64 { return m.eta }

// Probability returns the posterior mean of a word's probability in a topic.
func (m *Menu) Probability(topic, word int) float64 {
	return (float64(m.count(topic, word)) + float64(m.base[word])) / (float64(m.tokens[topic]) + m.mass())
}

func (m *Menu) count(topic, word int) int32 {
	row := m.rows[word]
	if i, found := findTopic(row, topic); found {
		return row[i].N
	}
	return 0
}

func findTopic(row []Count, topic int) (int, bool) {
	return slices.BinarySearchFunc(row, topic, func(c Count, topic int) int { return int(c.Topic) - topic })
}

// mass is Vη.
func (m *Menu) mass() float64 { return float64(float64(len(m.rows)) * m.eta) }

func (m *Menu) allTables() int { return sum(m.tables) }

func sum[T int | float64](values []T) (total T) {
	for _, v := range values {
		total += v
	}
	return total
}

// addWords grows the vocabulary. New words get the base's mean mass.
func (m *Menu) addWords(vocabulary int) {
	more := vocabulary - len(m.rows)
	m.rows = append(m.rows, make([][]Count, more)...)
	m.base = append(m.base, slices.Repeat([]float32{float32(m.eta)}, more)...)
}

// addTopics appends empty topics. The next merge drops those that stay empty.
func (m *Menu) addTopics(more int) {
	m.tokens = append(m.tokens, make([]int, more)...)
	m.tables = append(m.tables, make([]int, more)...)
}

func (m *Menu) clone() *Menu {
	c := *m
	c.base, c.tokens, c.tables = slices.Clone(m.base), slices.Clone(m.tokens), slices.Clone(m.tables)
	c.rows = make([][]Count, len(m.rows))
	cells := slices.Concat(m.rows...)
	for w, row := range m.rows {
		c.rows[w], cells = cells[:len(row):len(row)], cells[len(row):]
	}
	return &c
}
