// Package tabular makes the rows of a table the items of a mixture: it scales
// them, chooses a prior and looks after the missing numbers.
package tabular

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/empirical"
	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/internal/draw"
	"github.com/hdptopics/hdptopics/internal/table"
)

// Model is a table as items of a family.
type Model struct {
	RNG     *rand.Rand
	Rows    []family.Row // scaled, with the missing numbers filled in
	Holes   []Hole
	Numeric []Scaling
	Levels  []int           // of each categorical column
	Prior   empirical.Prior // on the scaled numbers
	Family  *family.Mixed
	// LevelCount is the prior weight of each category. By default it is Jeffreys' 1/2.
	LevelCount float64
	smoothed   []string // the columns that were jittered
}

// Hole is a row that lacks some numbers.
type Hole struct {
	Row   int
	Known []float64 // NaN where missing
}

// Scaling is how a numeric column became coordinates.
type Scaling struct {
	Name           string
	Centre, Spread float64
}

// Scale returns the coordinate of x.
func (s Scaling) Scale(x float64) float64 {
	const farthest = 1e6 // an outlier is no less one for being nearer, and its square then spares the other rows' digits
	return min(max((x-s.Centre)/s.Spread, -farthest), farthest)
}

// mostNumeric bounds the covariance matrices, which cost d² for a row and d³ for a cluster.
const mostNumeric = 200

// New scales the columns of t. The model has no Family before [Model.Pilot].
func New(rng *rand.Rand, t *table.Table) (*Model, error) {
	m := &Model{RNG: rng, LevelCount: 0.5, Rows: make([]family.Row, len(t.IDs))}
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
		if x := m.Rows[i].Numbers; slices.ContainsFunc(x, math.IsNaN) {
			m.Holes = append(m.Holes, Hole{i, slices.Clone(x)})
		}
	}
	m.borrow(numbers)
	return m, nil
}

func across[T any](columns [][]T, row int) []T {
	cells := make([]T, len(columns))
	for j, column := range columns {
		cells[j] = column[row]
	}
	return cells
}

// scale centres a column on its median, and divides it by a standard deviation
// that outliers do not sway.
//
// Where few values are shared by many rows, each value would be a cluster of no
// width. Such a column is taken to be rounded, and the rounding is undone by
// noise as wide as its smallest step.
func (m *Model) scale(c table.Column) []float64 {
	const rowsPerValue = 10
	s := Scaling{Name: c.Name}
	s.Centre, s.Spread = c.Robust()
	step := 0.0
	if distinct := c.Distinct(); len(c.Numbers)-len(c.Absent()) >= rowsPerValue*len(distinct) {
		step = math.Inf(1)
		for i, x := range distinct[1:] {
			step = min(step, x-distinct[i])
		}
		if step > s.Spread/20 {
			m.smoothed = append(m.smoothed, c.Name)
		}
	}
	m.Numeric = append(m.Numeric, s)
	scaled := slices.Clone(c.Numbers)
	for i, x := range scaled {
		if step > 0 {
			x += float64(step * (m.RNG.Float64() - 0.5))
		}
		scaled[i] = s.Scale(x)
	}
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
			for try := 0; try < donors && math.IsNaN(h.Known[j]); try++ {
				donor, distance := have[m.RNG.IntN(len(have))], 0.0
				for k, x := range h.Known {
					if delta := x - columns[k][donor]; !math.IsNaN(delta) {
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

// Impute draws the missing numbers of a row given its cluster.
func (m *Model) Impute(h Hole, cluster family.RowModel) {
	missing, _ := cluster.Numbers.Given(h.Known)
	drawn := missing.Draw(m.RNG)
	for j, x := range h.Known {
		if math.IsNaN(x) {
			m.Rows[h.Row].Numbers[j], drawn = drawn[0], drawn[1:]
		}
	}
}

// LogJoints returns, for each cluster, the log of its size times the density
// of the cells that a row has.
func LogJoints(numbers []float64, levels []int, clusters []dpmm.Cluster[family.RowModel]) []float64 {
	logs := make([]float64, len(clusters))
	for k, c := range clusters {
		logs[k] = math.Log(float64(c.Size)) + LogKnown(numbers, levels, c.Parameter)
	}
	return logs
}

// LogKnown returns the log density of the cells that a row has.
func LogKnown(numbers []float64, levels []int, cluster family.RowModel) float64 {
	_, sum := cluster.Numbers.Given(numbers)
	for j, level := range levels {
		if level != family.Missing {
			sum += cluster.Levels[j][level]
		}
	}
	return sum
}

// Reseat draws the cluster of a row with holes given only the cells that it has.
// The row is now in cluster k, where it stays if it is alone.
func (m *Model) Reseat(h Hole, k int, clusters []dpmm.Cluster[family.RowModel]) int {
	if clusters[k].Size == 1 {
		return k
	}
	clusters[k].Size--
	k = draw.FromLogs(m.RNG, LogJoints(h.Known, m.Rows[h.Row].Levels, clusters))
	clusters[k].Size++
	return k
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

// State is a chain on the rows.
type State interface {
	Labels() []int
	Clusters() []dpmm.Cluster[family.RowModel]
}

// Notes says what was decided.
func (m *Model) Notes() []string {
	if len(m.smoothed) == 0 {
		return nil
	}
	return []string{"spread the tied values of " + strings.Join(m.smoothed, ", ") + " over their rounding step"}
}

// FillHoles is the Gibbs step on the missing numbers.
func (m *Model) FillHoles(s State) {
	if len(m.Holes) == 0 {
		return
	}
	labels, clusters := s.Labels(), s.Clusters()
	for _, h := range m.Holes {
		m.Impute(h, clusters[labels[h.Row]].Parameter)
	}
}
