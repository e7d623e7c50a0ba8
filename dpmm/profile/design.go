package profile

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/internal/table"
)

// design is how a table's response and fixed effects became numbers.
type design struct {
	response       string
	event          string // "" if the response is normal
	centre, spread float64
	covariates     []table.Column
	fixed          []table.Column
	effects        []effect
}

// effect is a numeric fixed effect, or a level of a categorical one but its first.
// It is centred, which frees β from θ in the chain.
type effect struct {
	column, level  int
	centre, spread float64
}

const mostEffects = 200

func (d *design) binary() bool { return d.event != "" }

// newDesign also returns the items, without their covariates.
func newDesign(t *table.Table, response string, o Options) (*design, []*item, error) {
	d := &design{covariates: t.Columns, spread: 1}
	y, err := d.readResponse(t, response, o)
	if err != nil {
		return nil, nil, err
	}
	for _, name := range o.FixedEffects {
		if err := d.addFixed(t, name, o.Selection); err != nil {
			return nil, nil, err
		}
	}
	if len(d.effects) > mostEffects {
		return nil, nil, fmt.Errorf("%s: the fixed effects have %d coefficients, and at most %d can be used", t.Name, len(d.effects), mostEffects)
	}
	items := make([]*item, len(y))
	for row := range items {
		items[row] = &item{y: y[row], w: d.fixedEffects(d.fixed, row)}
	}
	return d, items, nil
}

// read types a column as the selection says, or else as its cells suggest.
func read(t *table.Table, name string, s Selection) (c table.Column, told bool, err error) {
	if c, err = t.Column(name, table.Categorical); err != nil {
		return c, false, err
	}
	same := func(other string) bool {
		named, _ := t.Column(other, table.Categorical)
		return named.Name == c.Name
	}
	kind := table.Detect
	if slices.ContainsFunc(s.Numeric, same) {
		kind = table.Numeric
	} else if slices.ContainsFunc(s.Categorical, same) {
		kind = table.Categorical
	}
	c, err = t.Column(name, kind)
	return c, kind != table.Detect, err
}

// readResponse returns 0 and 1, or standardised numbers, with NaN where missing.
func (d *design) readResponse(t *table.Table, name string, o Options) ([]float64, error) {
	c, err := t.Column(name, table.Categorical)
	if err != nil {
		return nil, err
	}
	d.response = c.Name
	if len(c.Levels) < 2 {
		return nil, fmt.Errorf("%s: the response %q does not vary", t.Name, c.Name)
	}
	if rows := c.Absent(); len(rows) > 0 {
		t.Notes = append(t.Notes, fmt.Sprintf("rows without a response only shape the clusters: %d, such as %s", len(rows), t.Place(rows[0], c.Name)))
	}
	typed, told, err := read(t, name, o.Selection)
	switch {
	case o.Event != "", len(c.Levels) == 2 && !(told && typed.Kind == table.Numeric):
		return d.readEvents(t, c, o.Event)
	case err != nil:
		return nil, err
	case typed.Kind != table.Numeric:
		return nil, fmt.Errorf("%s: the response %q has %d categories (%s); name one with --event, give --numeric %[2]q if they are amounts, or use classify",
			t.Name, c.Name, len(c.Levels), listed(c.Levels))
	}
	d.centre, d.spread = typed.Moments()
	for row, y := range typed.Numbers {
		typed.Numbers[row] = (y - d.centre) / d.spread
	}
	return typed.Numbers, nil
}

func (d *design) readEvents(t *table.Table, c table.Column, event string) ([]float64, error) {
	level := 1
	if event != "" {
		if level = slices.Index(c.Levels, strings.TrimSpace(event)); level < 0 {
			return nil, fmt.Errorf("%s: the response %q is never %q; it has %s", t.Name, c.Name, event, listed(c.Levels))
		}
	}
	d.event = c.Levels[level]
	y := make([]float64, len(c.Codes))
	for row, code := range c.Codes {
		if y[row] = indicator(code == level); code == table.Missing {
			y[row] = math.NaN()
		}
	}
	return y, nil
}

func (d *design) addFixed(t *table.Table, name string, s Selection) error {
	c, _, err := read(t, name, s)
	switch {
	case err != nil:
		return err
	case c.Name == d.response || slices.ContainsFunc(d.fixed, func(f table.Column) bool { return f.Name == c.Name }):
		return fmt.Errorf("%s: column %q is named twice among the response and the fixed effects", t.Name, c.Name)
	case len(c.Levels)+len(c.Distinct()) < 2:
		return fmt.Errorf("%s: the fixed effect %q does not vary", t.Name, c.Name)
	}
	if err := t.Complete(c); err != nil {
		return fmt.Errorf("%w, and a fixed effect needs them all", err)
	}
	if c.Kind == table.Numeric {
		centre, spread := c.Moments()
		d.effects = append(d.effects, effect{column: len(d.fixed), centre: centre, spread: spread})
	}
	for level, share := range c.Shares() {
		if level > 0 {
			d.effects = append(d.effects, effect{len(d.fixed), level, share, 1})
		}
	}
	d.fixed = append(d.fixed, c)
	return nil
}

// fixedEffects returns w for a row of columns that are like d.fixed.
func (d *design) fixedEffects(columns []table.Column, row int) []float64 {
	w := make([]float64, len(d.effects))
	for l, e := range d.effects {
		if c := &columns[e.column]; c.Kind == table.Numeric {
			w[l] = (c.Numbers[row] - e.centre) / e.spread
		} else {
			w[l] = indicator(c.Codes[row] == e.level) - e.centre
		}
	}
	return w
}

// expected returns the mean response, in the table's units, at a linear predictor.
func (d *design) expected(eta float64) float64 {
	if d.binary() {
		return logistic(eta)
	}
	return d.centre + d.spread*eta
}

func indicator(event bool) float64 {
	if event {
		return 1
	}
	return 0
}

func listed(levels []string) string {
	const most = 10
	if len(levels) > most {
		levels = append(levels[:most:most], "...")
	}
	return strings.Join(levels, ", ")
}
