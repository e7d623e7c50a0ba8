package classify

import (
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/internal/table"
)

// column is how a covariate is read: by Levels, or else as (x - Centre)/Spread.
type column struct {
	Name   string   `json:"name"`
	Levels []string `json:"levels,omitempty"`
	Centre float64  `json:"centre,omitempty"`
	Spread float64  `json:"spread,omitempty"`
}

// newColumn takes the scale from the rows that are used.
func newColumn(c table.Column, used func(row int) bool) column {
	if c.Kind == table.Categorical {
		return column{Name: c.Name, Levels: c.Levels}
	}
	var known table.Column
	for row, x := range c.Numbers {
		if used(row) && !math.IsNaN(x) {
			known.Numbers = append(known.Numbers, x)
		}
	}
	if known.Numbers == nil {
		return column{Name: c.Name, Spread: 1}
	}
	centre, spread := known.Robust()
	return column{Name: c.Name, Centre: centre, Spread: spread}
}

// farthest bounds a scaled number. Beyond it one row would steer a logit alone.
const farthest = 20

// item is a row of the table. Its missing cells hold values that were drawn.
type item struct {
	numbers                 []float64
	levels                  []int
	class                   int   // or table.Missing
	numberHoles, levelHoles []int // the places of the missing cells, rising
	offsets                 []float64
}

func newItem(columns []column, cells []table.Column, row, class int) *item {
	x := &item{class: class}
	for j, c := range columns {
		missing := cells[j].IsMissing(row)
		switch {
		case c.Levels != nil && missing:
			x.levelHoles, x.levels = append(x.levelHoles, len(x.levels)), append(x.levels, 0)
		case c.Levels != nil:
			x.levels = append(x.levels, cells[j].Codes[row])
		case missing:
			x.numberHoles, x.numbers = append(x.numberHoles, len(x.numbers)), append(x.numbers, 0)
		default:
			x.numbers = append(x.numbers, min(max((cells[j].Numbers[row]-c.Centre)/c.Spread, -farthest), farthest))
		}
	}
	return x
}

func (x *item) hasHoles() bool { return len(x.numberHoles)+len(x.levelHoles) > 0 }

// copy returns an item whose cells and offsets are its own.
func (x *item) copy() *item {
	y := *x
	y.numbers, y.levels, y.offsets = slices.Clone(x.numbers), slices.Clone(x.levels), slices.Clone(x.offsets)
	return &y
}

// layout places the coefficients of a logit in one slice. Each feature has a
// run with one for every class. The features are the constant, the numbers, and
// then every level of every categorical column.
type layout struct {
	classes, numbers int
	levels           []int // by categorical column
	size             int
}

func newLayout(columns []column, classes int) layout {
	l := layout{classes: classes, size: classes}
	for _, c := range columns {
		if c.Levels == nil {
			l.numbers++
		} else {
			l.levels = append(l.levels, len(c.Levels))
		}
		l.size += classes * max(len(c.Levels), 1)
	}
	return l
}

// addLogits adds to each class's logit its features of x times the coefficients.
func (l *layout) addLogits(logits []float64, x *item, coefficients []float64) {
	n := len(logits)
	for k, b := range coefficients[:n] {
		logits[k] += b
	}
	rest, v := coefficients[n:], x.numbers
	for ; len(v) >= 4; rest, v = rest[4*n:], v[4:] { // four at a time keep a sum in its register
		a, b, c, d := rest[:n], rest[n:][:n], rest[2*n:][:n], rest[3*n:][:n]
		va, vb, vc, vd := v[0], v[1], v[2], v[3]
		for k, sum := range logits {
			logits[k] = sum + va*a[k] + vb*b[k] + vc*c[k] + vd*d[k]
		}
	}
	for _, number := range v {
		for k, b := range rest[:n] {
			logits[k] += number * b
		}
		rest = rest[n:]
	}
	for j, level := range x.levels {
		for k, b := range rest[level*n:][:n] {
			logits[k] += b
		}
		rest = rest[l.levels[j]*n:]
	}
}

// addFeatures is the transpose of addLogits: it adds to each class's
// coefficients the features of x times that class's weight.
func (l *layout) addFeatures(coefficients []float64, x *item, weights []float64) {
	n := len(weights)
	add := func(run []float64, feature float64) {
		run = run[:n]
		for k, w := range weights {
			run[k] += feature * w
		}
	}
	add(coefficients, 1)
	rest, v := coefficients[n:], x.numbers
	for ; len(v) >= 4; rest, v = rest[4*n:], v[4:] {
		a, b, c, d := rest[:n], rest[n:][:n], rest[2*n:][:n], rest[3*n:][:n]
		va, vb, vc, vd := v[0], v[1], v[2], v[3]
		for k, w := range weights {
			a[k], b[k], c[k], d[k] = a[k]+va*w, b[k]+vb*w, c[k]+vc*w, d[k]+vd*w
		}
	}
	for _, number := range v {
		add(rest, number)
		rest = rest[n:]
	}
	for j, level := range x.levels {
		add(rest[level*n:], 1)
		rest = rest[l.levels[j]*n:]
	}
}
