package cluster

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/hdptopics/hdptopics/dpmm/internal/tabular"
	"github.com/hdptopics/hdptopics/internal/numeric/round"
)

// view is the rows as marks on a plane.
type view struct {
	marks  []mark
	x, y   string // the axes' titles
	stacks bool   // the marks have only an x, and are shown as a histogram
}

type mark struct {
	x, y float64
	row  Row
}

// mostMarks keeps the picture of a large table small.
const mostMarks = 4000

// view shows one or two numeric columns as they are, and otherwise the first
// two principal components. Tied numbers are shown shaken, and missing ones
// as in a row nearby.
func (r *Result) view() view {
	m := r.model
	if m == nil || len(m.Rows) != len(r.Rows) {
		return view{}
	}
	value := func(i, j int) float64 {
		return m.Numeric[j].Centre + float64(m.Numeric[j].Spread*m.Shown[i].Numbers[j])
	}
	var v view
	switch len(m.Numeric) {
	case 1:
		v = view{x: m.Numeric[0].Name, y: "rows", stacks: true}
		for i, row := range r.Rows {
			v.marks = append(v.marks, mark{x: value(i, 0), row: row})
		}
	case 2:
		v = view{x: m.Numeric[0].Name, y: m.Numeric[1].Name}
		for _, i := range r.shown() {
			v.marks = append(v.marks, mark{value(i, 0), value(i, 1), r.Rows[i]})
		}
	default:
		v = r.components(r.shown())
	}
	return v
}

// shown returns evenly spaced rows of each cluster, and all of a small one.
func (r *Result) shown() (rows []int) {
	const atLeast = 20
	seen := make([]int, len(r.Clusters))
	for i, row := range r.Rows {
		k := row.Cluster - 1
		if every := min(1+(len(r.Rows)-1)/mostMarks, 1+r.Clusters[k].Size/atLeast); seen[k]%every == 0 {
			rows = append(rows, i)
		}
		seen[k]++
	}
	return rows
}

func (r *Result) components(rows []int) view {
	rng := rand.New(rand.NewPCG(0, 0))
	var cells []float64
	for _, i := range rows {
		cells = append(cells, features(rng, r.model, i)...)
	}
	points := mat.NewDense(len(rows), len(cells)/len(rows), cells)
	var analysis stat.PC
	if !analysis.PrincipalComponents(points, nil) {
		return view{}
	}
	var directions mat.Dense
	analysis.VectorsTo(&directions)
	variances, total := analysis.VarsTo(nil), 0.0
	for _, variance := range variances {
		total += variance
	}
	var titles [2]string
	var places [2]mat.VecDense
	for a := range titles {
		direction := directions.ColView(a)
		places[a].MulVec(points, direction)
		if mat.Max(direction) < -mat.Min(direction) { // the sign is arbitrary
			places[a].ScaleVec(-1, &places[a])
		}
		titles[a] = fmt.Sprintf("principal component %d (%.0f%% of the variance)", a+1, 100*variances[a]/total)
	}
	v := view{x: titles[0], y: titles[1]}
	for at, i := range rows {
		v.marks = append(v.marks, mark{places[0].AtVec(at), places[1].AtVec(at), r.Rows[i]})
	}
	return v
}

// features returns a row's numbers, with outliers drawn in so that they do not
// take a component. A row without numbers gives an indicator for each category,
// shaken so that equal rows do not hide each other.
func features(rng *rand.Rand, m *tabular.Model, i int) (indicators []float64) {
	if len(m.Numeric) > 0 {
		return tabular.DrawnIn(m.Shown[i].Numbers)
	}
	for j, levels := range m.Levels {
		for level := range levels {
			x := 0.15 * (rng.Float64() - 0.5)
			if m.Rows[i].Levels[j] == level {
				x++
			}
			indicators = append(indicators, x)
		}
	}
	return indicators
}

// axis is a range of values between round ticks.
type axis struct{ low, high, step float64 }

// newAxis covers values, but for outliers that would squeeze the rest.
func newAxis(values []float64) axis {
	slices.Sort(values)
	n := len(values)
	low, high := values[0], values[n-1]
	if bulkLow, bulkHigh := values[n/50], values[n-1-n/50]; high-low > 8*(bulkHigh-bulkLow) && bulkHigh > bulkLow {
		low, high = max(low, bulkLow-(bulkHigh-bulkLow)/2), min(high, bulkHigh+(bulkHigh-bulkLow)/2)
	}
	return roundAxis(low, high)
}

func roundAxis(low, high float64) axis {
	const mostTicks = 8
	if !(high-low > 1e-12*math.Abs(high)) {
		low, high = low-max(1, math.Abs(low)/100), high+max(1, math.Abs(high)/100)
	}
	least := (high - low) / mostTicks
	step := math.Pow10(int(math.Floor(math.Log10(least))))
	for _, factor := range []float64{2, 2.5, 2} { // 1, 2, 5, 10
		if step < least {
			step *= factor
		}
	}
	return axis{math.Floor(low/step) * step, math.Ceil(high/step) * step, step}
}

// place returns how far along the axis x is, from 0 to 1, and whether it is on it.
func (a axis) place(x float64) (share float64, on bool) {
	share = (x - a.low) / (a.high - a.low)
	return min(max(share, 0), 1), math.Abs(share-0.5) < 0.5+1e-9
}

func (a axis) ticks() (ticks []float64) {
	for i := range int(math.Round((a.high-a.low)/a.step)) + 1 {
		ticks = append(ticks, round.Digits((math.Round(a.low/a.step)+float64(i))*a.step, 14))
	}
	return ticks
}
