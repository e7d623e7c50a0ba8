package classify

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/dpmm/internal/tabular"
	"github.com/hdptopics/hdptopics/internal/numeric/draw"
	"github.com/hdptopics/hdptopics/internal/numeric/round"
	"github.com/hdptopics/hdptopics/internal/table"
)

// Predictions are the answers for the rows of a table.
type Predictions struct {
	Classes []string
	Rows    []Prediction // in the table's order
	Notes   []string     // what was decided about the table
}

// Prediction is the answer for one row.
type Prediction struct {
	ID            string
	Label         string    // the most probable class
	Probabilities []float64 // by class, to six places
	Truth         string    // the table's own label, or ""
}

// Predict classifies the rows of a table that has the model's columns, in any
// order. Of the selection it heeds IDField and Decimal. A row's answer does not
// depend on the other rows.
func (m *Model) Predict(ctx context.Context, cells *source.Table, s Selection) (*Predictions, error) {
	var wanted []table.Column
	for _, c := range m.file.Columns {
		kind := table.Numeric
		if c.Levels != nil {
			kind = table.Categorical
		}
		wanted = append(wanted, table.Column{Name: c.Name, Kind: kind, Levels: c.Levels})
	}
	t, err := tabular.Like(cells, wanted, m.file.Label, s)
	if err != nil {
		return nil, err
	}
	truth, err := t.Column(m.file.Label, table.Categorical)
	labelled := err == nil && strings.EqualFold(truth.Name, m.file.Label) // a name such as "2" is not a column's number
	p := &Predictions{Classes: m.Classes(), Notes: t.Notes}
	for row, id := range t.IDs {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		p.Rows = append(p.Rows, m.predict(t.Columns, row, id))
		if labelled {
			p.Rows[row].Truth = levelAt(truth, row)
		}
	}
	return p, nil
}

func levelAt(c table.Column, row int) string {
	if c.IsMissing(row) {
		return ""
	}
	return c.Levels[c.Codes[row]]
}

// predict averages, over the draws, the clusters' logits weighed by the chance
// that the row is in each. Missing cells drop out of the weights, and are
// averaged over in the logits.
func (m *Model) predict(cells []table.Column, row int, id string) Prediction {
	const negligible, fillings = 1e-9, 8
	l := newLayout(m.file.Columns, len(m.file.Classes))
	x := newItem(m.file.Columns, cells, row, table.Missing)
	repeats := 1
	if x.hasHoles() {
		repeats = fillings
	}
	rng := rand.New(rand.NewPCG(0, 0)) // the same for every row
	sums, logits := make([]float64, l.classes), make([]float64, l.classes)
	var weights []float64
	for _, clusters := range m.file.Draws {
		weights = weights[:0]
		for _, e := range clusters {
			weights = append(weights, math.Log(e.Weight)+e.logKnownDensity(x))
		}
		draw.Normalise(weights)
		for c, e := range clusters {
			for range repeats {
				if weights[c] < negligible {
					break
				}
				e.fillHoles(rng, x)
				clear(logits)
				l.addLogits(logits, x, e.Coefficients)
				draw.Normalise(logits)
				for k, p := range logits {
					sums[k] += weights[c] * p
				}
			}
		}
	}
	for k, sum := range sums {
		sums[k] = round.Places(sum/float64(repeats*len(m.file.Draws)), 6)
	}
	return Prediction{ID: id, Label: m.file.Classes[max(0, slices.Index(sums, slices.Max(sums)))], Probabilities: sums}
}

// logKnownDensity is logDensity with the missing cells integrated out. It
// overwrites them.
func (e *expert) logKnownDensity(x *item) (sum float64) {
	for _, j := range x.numberHoles {
		x.numbers[j] = e.Means[j]
		sum += math.Log(e.Deviations[j])
	}
	for _, j := range x.levelHoles {
		sum -= e.LogLevels[j][x.levels[j]]
	}
	return sum + e.logDensity(x)
}
