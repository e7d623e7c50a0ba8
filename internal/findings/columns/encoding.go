package columns

import (
	"math"

	"github.com/hdptopics/hdptopics/internal/sys/wire"
	"github.com/hdptopics/hdptopics/internal/text/value"
)

// How a row's unit is written.
const (
	alone = iota
	asBefore
	hashFollows
)

// Encode returns the table as the model file holds it.
func (t *Table) Encode() []byte {
	var e wire.Encoder
	e.Texts(t.By)
	e.Text(t.Period)
	e.Texts(t.Dropped)
	e.Bool(t.Units != nil)
	for row, unit := range t.Units {
		switch {
		case unit == 0:
			e.Int(alone)
		case row > 0 && unit == t.Units[row-1]:
			e.Int(asBefore)
		default:
			e.Int(hashFollows)
			e.Word(unit)
		}
	}
	e.Int(len(t.Columns))
	for _, c := range t.Columns {
		e.Text(c.Name)
		e.Int(int(c.Notation))
		e.Texts(c.Values)
		for _, code := range c.Codes {
			e.Int(int(code))
		}
		e.Float(c.Numbers...)
	}
	return e
}

// Decode undoes Encode, for a model of so many rows. It is safe on any bytes.
func Decode(data []byte, rows int) (*Table, error) {
	d := &wire.Decoder{Data: data}
	t := &Table{By: d.Texts(), Period: d.Text(), Dropped: d.Texts()}
	if d.Bool() {
		t.Units = make([]uint64, rows)
		for row := range t.Units {
			if how := d.UpTo(hashFollows); how == hashFollows {
				t.Units[row] = d.Word()
			} else if how == asBefore && d.Require(row > 0) {
				t.Units[row] = t.Units[row-1]
			}
		}
	}
	for n := d.Length(); n > 0 && d.Require(rows <= len(d.Data)); n-- {
		t.Columns = append(t.Columns, decodeColumn(d, rows))
	}
	return t, d.Finish()
}

func decodeColumn(d *wire.Decoder, rows int) Column {
	c := Column{Name: d.Text(), Notation: value.Notation(d.UpTo(int(value.DecimalComma))), Values: d.Texts()}
	if c.Notation != 0 {
		d.Require(c.Values == nil)
		c.Numbers = make([]float64, rows)
		for row := range c.Numbers {
			c.Numbers[row] = d.Float()
			d.Require(!(math.Abs(c.Numbers[row]) > value.Largest))
		}
		return c
	}
	d.Require(len(c.Values) > 0 && len(c.Values) <= maxNamedValues && len(newDictionary(c.Values).uses) == len(c.Values))
	c.Codes = make([]uint16, rows)
	for row := range c.Codes {
		c.Codes[row] = uint16(d.UpTo(len(c.Values)))
	}
	return c
}
