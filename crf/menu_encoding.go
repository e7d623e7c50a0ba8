package crf

import (
	"math"

	"github.com/hdptopics/hdptopics/internal/sys/wire"
)

const menuVersion = 1

// MarshalBinary encodes the menu. Whole numbers are unsigned varints and floats
// are little-endian. The fields are: the version, 1; α, γ and η as float64; the
// number of topics, and each topic's tables; the number of words, and for each
// its η_w as float32, its number of counts, and for each count the number of
// topics skipped since the previous one, and the count.
func (m *Menu) MarshalBinary() ([]byte, error) {
	var e wire.Encoder
	e.Int(menuVersion)
	m.encode(&e)
	return e, nil
}

// UnmarshalBinary decodes and checks what MarshalBinary wrote.
func (m *Menu) UnmarshalBinary(data []byte) error {
	d := &wire.Decoder{Data: data}
	expectVersion(d, menuVersion)
	menu := decodeMenu(d)
	for k, tables := range menu.tables {
		d.Require(0 < tables && tables <= menu.tokens[k])
	}
	d.Require(menu.Topics() > 0)
	if err := d.Finish(); err != nil {
		return err
	}
	*m = *menu
	return nil
}

func (m *Menu) encode(e *wire.Encoder) {
	e.Float(m.alpha, m.gamma, m.eta)
	e.Int(m.Topics())
	e.Int(m.tables...)
	e.Int(m.Vocabulary())
	for word, row := range m.rows {
		e.Float32(m.base[word])
		e.Int(len(row))
		next := int32(0)
		for _, c := range row {
			e.Int(int(c.Topic-next), int(c.N))
			next = c.Topic + 1
		}
	}
}

func decodeMenu(d *wire.Decoder) *Menu {
	m := &Menu{alpha: decodeParameter(d), gamma: decodeParameter(d), eta: decodeParameter(d)}
	m.addTopics(d.UpTo(maxSlots - 1))
	for k := range m.tables {
		m.tables[k] = d.Int()
	}
	vocabulary := d.UpTo(len(d.Data) / 5)
	m.base, m.rows = make([]float32, vocabulary), make([][]Count, vocabulary)
	cells := make([]Count, 0, 1024)
	for word := range m.rows {
		m.base[word] = decodeBaseMass(d)
		n := d.UpTo(m.Topics())
		if cells = cells[len(cells):]; cap(cells) < n {
			cells = make([]Count, 0, n+1024)
		}
		for topic := 0; len(cells) < n; topic++ {
			topic += d.UpTo(m.Topics() - 1 - topic)
			count := d.UpTo(math.MaxInt32)
			if !d.Require(count > 0) {
				return m
			}
			cells = append(cells, Count{int32(topic), int32(count)})
			m.tokens[topic] += count
		}
		m.rows[word] = cells[:n:n]
	}
	return m
}
