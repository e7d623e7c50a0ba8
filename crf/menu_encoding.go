package crf

import "math"

const menuVersion = 1

// MarshalBinary encodes the menu. Whole numbers are unsigned varints and floats
// are little-endian. The fields are: the version, 1; α, γ and η as float64; the
// number of topics, and each topic's tables; the number of words, and for each
// its η_w as float32, its number of counts, and for each count the number of
// topics skipped since the previous one, and the count.
func (m *Menu) MarshalBinary() ([]byte, error) {
	var e encoder
	e.int(menuVersion)
	m.encode(&e)
	return e, nil
}

// UnmarshalBinary decodes and checks what MarshalBinary wrote.
func (m *Menu) UnmarshalBinary(data []byte) error {
	d := decoder{data: data}
	if err := d.version(menuVersion); err != nil {
		return err
	}
	menu := decodeMenu(&d)
	for k, tables := range menu.tables {
		d.require(0 < tables && tables <= menu.tokens[k])
	}
	d.require(menu.Topics() > 0)
	if err := d.finish(); err != nil {
		return err
	}
	*m = *menu
	return nil
}

func (m *Menu) encode(e *encoder) {
	e.float(m.alpha, m.gamma, m.eta)
	e.int(m.Topics())
	e.int(m.tables...)
	e.int(m.Vocabulary())
	for word, row := range m.rows {
		e.float32(m.base[word])
		e.int(len(row))
		next := int32(0)
		for _, c := range row {
			e.int(int(c.Topic-next), int(c.N))
			next = c.Topic + 1
		}
	}
}

func decodeMenu(d *decoder) *Menu {
	m := &Menu{alpha: d.parameter(), gamma: d.parameter(), eta: d.parameter()}
	m.addTopics(d.upTo(maxSlots - 1))
	for k := range m.tables {
		m.tables[k] = d.int()
	}
	vocabulary := d.upTo(len(d.data) / 5)
	m.base, m.rows = make([]float32, vocabulary), make([][]Count, vocabulary)
	cells := make([]Count, 0, 1024)
	for word := range m.rows {
		m.base[word] = d.baseMass()
		n := d.upTo(m.Topics())
		if cells = cells[len(cells):]; cap(cells) < n {
			cells = make([]Count, 0, n+1024)
		}
		for topic := 0; len(cells) < n; topic++ {
			topic += d.upTo(m.Topics() - 1 - topic)
			count := d.upTo(math.MaxInt32)
			if !d.require(count > 0) {
				return m
			}
			cells = append(cells, Count{int32(topic), int32(count)})
			m.tokens[topic] += count
		}
		m.rows[word] = cells[:n:n]
	}
	return m
}

func (d *decoder) baseMass() float32 {
	v := d.float32()
	d.require(minBase <= v && v <= maxParameter*math.MaxInt32)
	return v
}
