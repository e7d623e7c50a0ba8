package cluster

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/empirical"
	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/internal/draw"
	"github.com/hdptopics/hdptopics/internal/table"
)

// model is a table as items of a family.
type model struct {
	rng      *rand.Rand
	rows     []family.Row // scaled, with the missing numbers filled in
	holes    []hole
	numeric  []scaling
	levels   []int           // of each categorical column
	prior    empirical.Prior // on the scaled numbers
	family   *family.Mixed
	smoothed []string // the columns that were jittered
}

// hole is a row that lacks some numbers.
type hole struct {
	row   int
	known []float64 // NaN where missing
}

// scaling is how a numeric column became coordinates.
type scaling struct {
	name           string
	centre, spread float64
}

// mostNumeric bounds the covariance matrices, which cost d² for a row and d³ for a cluster.
const mostNumeric = 200

func newModel(rng *rand.Rand, t *table.Table) (*model, error) {
	m := &model{rng: rng, rows: make([]family.Row, len(t.IDs))}
	var numbers [][]float64
	var codes [][]int
	for _, c := range t.Columns {
		if c.Kind == table.Numeric {
			numbers = append(numbers, m.scale(c))
		} else {
			codes, m.levels = append(codes, c.Codes), append(m.levels, len(c.Levels))
		}
	}
	if len(numbers) > mostNumeric {
		return nil, fmt.Errorf("%s has %d numeric columns, and at most %d can be used; choose some with --columns", t.Name, len(numbers), mostNumeric)
	}
	for i := range m.rows {
		m.rows[i] = family.Row{Numbers: across(numbers, i), Levels: across(codes, i)}
		if x := m.rows[i].Numbers; slices.ContainsFunc(x, math.IsNaN) {
			m.holes = append(m.holes, hole{i, slices.Clone(x)})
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
func (m *model) scale(c table.Column) []float64 {
	const rowsPerValue, normalRange = 10, 3.29 // from the 5th to the 95th percentile
	sorted := slices.DeleteFunc(slices.Clone(c.Numbers), math.IsNaN)
	slices.Sort(sorted)
	n := len(sorted)
	s := scaling{c.Name, sorted[n/2], (sorted[n-1-n/20] - sorted[n/20]) / normalRange}
	if s.spread == 0 {
		s.spread = (sorted[n-1] - sorted[0]) / normalRange
	}
	step := 0.0
	if distinct := slices.Compact(sorted); n >= rowsPerValue*len(distinct) {
		step = math.Inf(1)
		for i, x := range distinct[1:] {
			step = min(step, x-distinct[i])
		}
		if step > s.spread/20 {
			m.smoothed = append(m.smoothed, c.Name)
		}
	}
	m.numeric = append(m.numeric, s)
	scaled := slices.Clone(c.Numbers)
	for i, x := range scaled {
		if step > 0 {
			x += float64(step * (m.rng.Float64() - 0.5))
		}
		const farthest = 1e6 // an outlier is no less one for being nearer, and its square then spares the other rows' digits
		scaled[i] = min(max((x-s.centre)/s.spread, -farthest), farthest)
	}
	return scaled
}

// borrow gives each missing number a first value: that of the nearest among
// some rows that have it. A column's mean would put the row between clusters.
func (m *model) borrow(columns [][]float64) {
	const donors = 50
	for j, column := range columns {
		var have []int
		for i, x := range column {
			if !math.IsNaN(x) {
				have = append(have, i)
			}
		}
		for _, h := range m.holes {
			least := math.Inf(1)
			for try := 0; try < donors && math.IsNaN(h.known[j]); try++ {
				donor, distance := have[m.rng.IntN(len(have))], 0.0
				for k, x := range h.known {
					if delta := x - columns[k][donor]; !math.IsNaN(delta) {
						distance += delta * delta
					} else {
						distance++
					}
				}
				if distance < least {
					m.rows[h.row].Numbers[j], least = column[donor], distance
				}
			}
		}
	}
}

// impute draws the missing numbers of a row given its cluster.
func (m *model) impute(h hole, cluster family.RowModel) {
	missing, _ := cluster.Numbers.Given(h.known)
	drawn := missing.Draw(m.rng)
	for j, x := range h.known {
		if math.IsNaN(x) {
			m.rows[h.row].Numbers[j], drawn = drawn[0], drawn[1:]
		}
	}
}

// logJoints returns, for each cluster, the log of its size times the density
// of the cells that a row has.
func logJoints(numbers []float64, levels []int, clusters []dpmm.Cluster[family.RowModel]) []float64 {
	logs := make([]float64, len(clusters))
	for k, c := range clusters {
		_, logs[k] = c.Parameter.Numbers.Given(numbers)
		logs[k] += math.Log(float64(c.Size))
		for j, level := range levels {
			if level != family.Missing {
				logs[k] += c.Parameter.Levels[j][level]
			}
		}
	}
	return logs
}

// reseat draws the cluster of a row with holes given only the cells that it has.
// The row is now in cluster k, where it stays if it is alone.
func (m *model) reseat(h hole, k int, clusters []dpmm.Cluster[family.RowModel]) int {
	if clusters[k].Size == 1 {
		return k
	}
	clusters[k].Size--
	k = draw.FromLogs(m.rng, logJoints(h.known, m.rows[h.row].Levels, clusters))
	clusters[k].Size++
	return k
}

// typical returns each cluster of a mixture at its mean parameter.
func typical(mixture dpmm.Mixture[family.Row, family.RowModel], rows int) (clusters []dpmm.Cluster[family.RowModel]) {
	for _, c := range mixture.Components {
		clusters = append(clusters, dpmm.Cluster[family.RowModel]{Size: max(1, int(c.Weight*float64(rows)+0.5)), Parameter: c.Posterior.Mean()})
	}
	return clusters
}

// sweepsWithin returns how many sweeps, from least to most, take about the
// given number of multiplications. It is a count and not a time, so that
// results do not depend on the machine.
func (m *model) sweepsWithin(work float64, clusters, least, most int) int {
	d := len(m.numeric)
	sweep := float64(len(m.rows)) * float64(2*clusters+12) * float64(30+d*d/2+10*len(m.levels))
	return int(min(max(work/sweep, float64(least)), float64(most)))
}
