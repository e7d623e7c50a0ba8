package tabular

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/internal/numeric/draw"
)

// Hole is a row that lacks the numbers of some columns.
type Hole struct {
	Row     int
	Columns []int
}

// Tie is a cell of which only an interval is known.
type Tie struct {
	Row, Column int
	Low, High   float64
}

func (m *Model) hides() bool { return len(m.Holes)+len(m.Ties) > 0 }

// Redraw is the Gibbs step on the hidden numbers, those of ties and holes, given
// each row's cluster.
func (m *Model) Redraw(labels []int, clusters []dpmm.Cluster[family.RowModel]) {
	m.untie(labels, clusters)
	for _, h := range m.Holes {
		m.impute(h, clusters[labels[h.Row]].Parameter)
	}
}

// untie draws each tied number given the rest of its row. With precision P, it
// is normal with variance 1/Pⱼⱼ, about xⱼ - Pⱼ·(x-μ)/Pⱼⱼ.
func (m *Model) untie(labels []int, clusters []dpmm.Cluster[family.RowModel]) {
	type normal struct {
		precision         [][]float64
		pulls, deviations []float64 // P μ, and the roots of 1/Pⱼⱼ
	}
	if len(m.Ties) == 0 {
		return
	}
	normals := make([]normal, len(clusters))
	for k, c := range clusters {
		n, mean := normal{precision: c.Parameter.Numbers.Precision()}, c.Parameter.Numbers.Mean()
		for j, row := range n.precision {
			n.pulls, n.deviations = append(n.pulls, floats.Dot(row, mean)), append(n.deviations, 1/math.Sqrt(row[j]))
		}
		normals[k] = n
	}
	for _, t := range m.Ties {
		n, x, j := &normals[labels[t.Row]], m.Rows[t.Row].Numbers, t.Column
		deviation := n.deviations[j]
		mean := x[j] - (floats.Dot(n.precision[j], x)-n.pulls[j])*deviation*deviation
		z := drawBetween(m.RNG, (t.Low-mean)/deviation, (t.High-mean)/deviation)
		x[j] = min(max(mean+z*deviation, t.Low), t.High)
	}
}

// State is a chain on the rows.
type State interface {
	Labels() []int
	Clusters() []dpmm.Cluster[family.RowModel]
}

// RedrawFor is Redraw in the present state of a chain.
func (m *Model) RedrawFor(s State) {
	if m.hides() {
		m.Redraw(s.Labels(), s.Clusters())
	}
}

// Known returns the row of a hole, with NaN where it lacks a number.
func (m *Model) Known(h Hole) family.Row {
	x := m.Rows[h.Row]
	x.Numbers = slices.Clone(x.Numbers)
	for _, j := range h.Columns {
		x.Numbers[j] = math.NaN()
	}
	return x
}

// impute draws the missing numbers of a row given its cluster.
func (m *Model) impute(h Hole, cluster family.RowModel) {
	missing, _ := cluster.Numbers.Given(m.Known(h).Numbers)
	for at, x := range missing.Draw(m.RNG) {
		m.Rows[h.Row].Numbers[h.Columns[at]] = x
	}
}

// LogJoints returns, for each cluster, the log of its size times the density
// of the cells that a row has.
func LogJoints(x family.Row, clusters []dpmm.Cluster[family.RowModel]) []float64 {
	logs := make([]float64, len(clusters))
	for k, c := range clusters {
		logs[k] = math.Log(float64(c.Size)) + LogKnown(x, c.Parameter)
	}
	return logs
}

// LogKnown returns the log density of the cells that a row has.
func LogKnown(x family.Row, cluster family.RowModel) float64 {
	_, sum := cluster.Numbers.Given(x.Numbers)
	return sum + logLevels(x.Levels, cluster)
}

// LogLikely is LogKnown for a new row, whose tied values stand for their
// intervals. Their probability is approximate: each in turn is taken to leave
// the rest normal (Mendell and Elston 1974).
func LogLikely(x family.Row, scalings []Scaling, cluster family.RowModel) float64 {
	numbers, hidden := slices.Clone(x.Numbers), []interval(nil)
	for j, v := range numbers {
		if math.IsNaN(v) {
			hidden = append(hidden, interval{low: math.Inf(-1), high: math.Inf(1)})
		} else if i, tied := scalings[j].intervalOf(v); tied && i.wide() {
			hidden, numbers[j] = append(hidden, i), math.NaN()
		}
	}
	rest, sum := cluster.Numbers.Given(numbers)
	if slices.ContainsFunc(hidden, func(i interval) bool { return !math.IsInf(i.low, 0) }) {
		sum += logWithin(hidden, rest.Mean(), rest.Covariance())
	}
	return sum + logLevels(x.Levels, cluster)
}

// logWithin overwrites the moments of the normal.
func logWithin(box []interval, mean []float64, covariance [][]float64) (sum float64) {
	for j, i := range box {
		row := covariance[j]
		deviation := math.Sqrt(max(row[j], 1e-30))
		logProbability, shift, left := momentsBetween((i.low-mean[j])/deviation, (i.high-mean[j])/deviation)
		sum += logProbability
		for k := j + 1; k < len(box); k++ {
			mean[k] += row[k] / deviation * shift
			floats.AddScaled(covariance[k][k:], (left-1)*row[k]/(deviation*deviation), row[k:])
		}
	}
	return sum
}

func logLevels(levels []int, cluster family.RowModel) (sum float64) {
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
	k = draw.FromLogs(m.RNG, LogJoints(m.Known(h), clusters))
	clusters[k].Size++
	return k
}
