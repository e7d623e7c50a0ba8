// Package tabular makes the rows of a table the items of a mixture: it scales
// them, chooses a prior, starts and pools chains, and looks after the numbers
// that are missing or tied.
package tabular

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/empirical"
	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/internal/table"
)

// Model is a table as items of a family. It depends on the table alone, so that
// the chains of every seed explore one posterior. Each has a [Model.Fork] of it.
type Model struct {
	RNG     *rand.Rand
	Rows    []family.Row // scaled, with the hidden numbers as they were last drawn
	Shown   []family.Row // Rows as they began, each tied number near its value
	Holes   []Hole
	Ties    []Tie
	Numeric []Scaling
	Levels  []int           // of each categorical column
	Prior   empirical.Prior // on the scaled numbers
	Family  *family.Mixed
	// LevelCount is the prior weight of each category. By default it is Jeffreys' 1/2.
	LevelCount float64

	alpha  dpmm.Concentration // of the pilot
	first  []int              // its labels
	stream uint64             // seeds the search for clusters to divide, which leaves RNG as it is
}

// mostNumeric bounds the covariance matrices, which cost d² for a row and d³ for a cluster.
const mostNumeric = 200

// New scales the columns of t. The model has no Family before [Model.Pilot].
func New(t *table.Table) (*Model, error) {
	m := &Model{RNG: rand.New(rand.NewPCG(1, 0)), LevelCount: 0.5, Rows: make([]family.Row, len(t.IDs))}
	var numbers [][]float64
	var codes [][]int
	for _, c := range t.Columns {
		if c.Kind == table.Numeric {
			numbers = append(numbers, m.scale(c))
		} else {
			codes, m.Levels = append(codes, c.Codes), append(m.Levels, len(c.Levels))
		}
	}
	if len(numbers) > mostNumeric {
		return nil, fmt.Errorf("%s has %d numeric columns, and at most %d can be used; choose some with --columns", t.Name, len(numbers), mostNumeric)
	}
	for i := range m.Rows {
		m.Rows[i] = family.Row{Numbers: across(numbers, i), Levels: across(codes, i)}
		h := Hole{Row: i}
		for j, x := range m.Rows[i].Numbers {
			if math.IsNaN(x) {
				h.Columns = append(h.Columns, j)
			}
		}
		if h.Columns != nil {
			m.Holes = append(m.Holes, h)
		}
	}
	m.borrow(numbers)
	m.Shown = m.clone().Rows
	return m, nil
}

func across[T any](columns [][]T, row int) []T {
	cells := make([]T, len(columns))
	for j, column := range columns {
		cells[j] = column[row]
	}
	return cells
}

// scale returns the coordinates of a column. A tied value is moved at random
// within its step. In a narrow interval it stays there; a wide one is a Tie.
func (m *Model) scale(c table.Column) []float64 {
	s, scaled := newScaling(c), make([]float64, len(c.Numbers))
	for row, x := range c.Numbers {
		scaled[row] = s.Scale(x)
		if i, tied := s.intervalOf(scaled[row]); tied {
			step := 2 * min(i.value-i.low, i.high-i.value)
			if scaled[row] += float64(step * (m.RNG.Float64() - 0.5)); i.wide() {
				m.Ties = append(m.Ties, Tie{row, len(m.Numeric), i.low, i.high})
			}
		}
	}
	m.Numeric = append(m.Numeric, s)
	return scaled
}

// borrow gives each missing number a first value: that of the nearest among
// some rows that have it. A column's mean would put the row between clusters.
func (m *Model) borrow(columns [][]float64) {
	const donors = 50
	for j, column := range columns {
		var have []int
		for i, x := range column {
			if !math.IsNaN(x) {
				have = append(have, i)
			}
		}
		for _, h := range m.Holes {
			least := math.Inf(1)
			for try := 0; try < donors && math.IsNaN(column[h.Row]); try++ {
				donor, distance := have[m.RNG.IntN(len(have))], 0.0
				for _, other := range columns {
					if delta := other[h.Row] - other[donor]; !math.IsNaN(delta) {
						distance += delta * delta
					} else {
						distance++
					}
				}
				if distance < least {
					m.Rows[h.Row].Numbers[j], least = column[donor], distance
				}
			}
		}
	}
}

// Typical returns each cluster of a mixture at its mean parameter.
func Typical(mixture dpmm.Mixture[family.Row, family.RowModel], rows int) (clusters []dpmm.Cluster[family.RowModel]) {
	for _, c := range mixture.Components {
		clusters = append(clusters, dpmm.Cluster[family.RowModel]{Size: max(1, int(c.Weight*float64(rows)+0.5)), Parameter: c.Posterior.Mean()})
	}
	return clusters
}

// SweepsWithin returns how many sweeps, from least to most, take about the
// given number of multiplications. It is a count and not a time, so that
// results do not depend on the machine.
func (m *Model) SweepsWithin(work float64, clusters, least, most int) int {
	d := len(m.Numeric)
	sweep := float64(len(m.Rows)) * float64(2*clusters+12) * float64(30+d*d/2+10*len(m.Levels))
	return int(min(max(work/sweep, float64(least)), float64(most)))
}

// Notes says what was decided.
func (m *Model) Notes() []string {
	var names []string
	for _, s := range m.Numeric {
		if s.intervals != nil {
			names = append(names, s.Name)
		}
	}
	if names == nil {
		return nil
	}
	return []string{"took the tied values of " + strings.Join(names, ", ") + " as rounded"}
}
