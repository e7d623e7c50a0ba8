package tabular

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/internal/table"
	"github.com/hdptopics/hdptopics/internal/testkit/geweke"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// Three rows of two ratings from 1 to 4, of which one is missing, by the sweep that cluster makes.
func TestGewekeOfRatings(t *testing.T) {
	if testing.Short() {
		t.Skip("a long chain")
	}
	rng, cuts := rand.New(rand.NewPCG(1, 3)), []float64{math.Inf(-1), -0.7, 0, 0.4, math.Inf(1)}
	f := family.NewMixed(must(family.NewNormalInvWishart([]float64{0, 0}, 1, 6, [][]float64{{3, 2}, {2, 3}})), nil)
	m := &Model{RNG: rng, Family: f, Holes: []Hole{{2, []int{1}}}}
	for range 3 {
		m.Rows = append(m.Rows, family.Row{Numbers: make([]float64, 2)})
	}
	drawRows := func(of func(row int) family.RowModel) {
		m.Ties = m.Ties[:0]
		for i, row := range m.Rows {
			copy(row.Numbers, of(i).Numbers.Draw(rng))
			for j, x := range row.Numbers[:2-i/2] {
				k, _ := slices.BinarySearch(cuts, x)
				m.Ties = append(m.Ties, Tie{i, j, cuts[k-1], cuts[k]})
			}
		}
	}
	figures := func(of func(row int) family.RowModel) geweke.Figures {
		f := geweke.Figures{"together": geweke.Indicator(of(0).Numbers == of(1).Numbers), "variance": math.Log(of(0).Numbers.Covariance()[0][0])}
		for i, row := range m.Rows {
			x := row.Numbers
			f[fmt.Sprint("density ", i)], f[fmt.Sprint("number ", i)] = of(i).Numbers.LogDensity(x), math.Tanh(x[0])
			f[fmt.Sprint("product ", i)], f[fmt.Sprint("square ", i)] = math.Tanh(x[0]*x[1]), math.Tanh(x[1]*x[1])
		}
		return f
	}
	s := must(dpmm.New(rng, f, m.Rows, dpmm.Options{Alpha: dpmm.Concentration{Value: 1}, Repeats: 1}))
	labels, clusters := s.Labels(), s.Clusters()
	err := geweke.Test{Draws: 30_000}.Compare(func() geweke.Figures {
		drawn := must(dpmm.Urn(rng, 1, len(m.Rows), f.Draw))
		of := func(row int) family.RowModel { return drawn[row] }
		drawRows(of)
		return figures(of)
	}, func() geweke.Figures {
		of := func(row int) family.RowModel { return clusters[labels[row]].Parameter }
		drawRows(of)
		for range 2 { // the second sweep sees only redrawn numbers
			s.Sweep()
			m.RedrawFor(s)
		}
		labels, clusters = s.Labels(), s.Clusters()
		return figures(of)
	})
	if err != nil {
		t.Error(err)
	}
}

// Each way to draw is held to the moments, which are computed without it.
func TestTruncatedNormal(t *testing.T) {
	rng, inf := rand.New(rand.NewPCG(2, 3)), math.Inf(1)
	for _, c := range [][2]float64{{-1, 1.5}, {0.5, 1.9}, {-0.3, 5}, {-inf, inf}, {0, inf}, {1, 2.5}, {-inf, -8}, {20, 20.05}} {
		draws := make([]float64, 20_000)
		for i := range draws {
			draws[i] = drawBetween(rng, c[0], c[1])
		}
		_, mean, variance := momentsBetween(c[0], c[1])
		m, v := stat.MeanVariance(draws, nil)
		if !(math.Abs(m-mean) < 0.03*math.Sqrt(variance) && math.Abs(v/variance-1) < 0.08 && slices.Min(draws) >= c[0] && slices.Max(draws) <= c[1]) {
			t.Errorf("%v: mean %v and variance %v, want %v and %v", c, m, v, mean, variance)
		}
	}
	if x := drawBetween(rng, 1e9, 1e9+1); !(x >= 1e9 && x < 1e9+1e-3) {
		t.Errorf("far out: %v", x)
	}
	if logProbability, _, _ := momentsBetween(50, inf); !(math.Abs(logProbability+1254.83) < 0.01) {
		t.Errorf("far out: log probability %v", logProbability)
	}
}

func TestABoxIsAboutAsLikelyAsDrawsSay(t *testing.T) {
	const draws = 50_000
	rng, box := rand.New(rand.NewPCG(3, 3)), []interval{{0, -4, 0}, {0, -0.5, 0.7}, {0, 0.2, 4}}
	g := must(family.NewGaussian([]float64{0.3, 0, 1}, [][]float64{{1, 0.6, 0.5}, {0.6, 1, 0.7}, {0.5, 0.7, 2}}))
	share := 0.0
	for range draws {
		if slices.EqualFunc(g.Draw(rng), box, func(x float64, i interval) bool { return i.low < x && x < i.high }) {
			share += 1.0 / draws
		}
	}
	if got := math.Exp(logWithin(box, g.Mean(), g.Covariance())); !(math.Abs(got/share-1) < 0.06) {
		t.Errorf("got %v, and the draws %v", got, share)
	}
}

func TestIntervals(t *testing.T) {
	for _, c := range []struct {
		name   string
		counts []int // of 1, 2, 3, ...
		value  float64
		want   string
	}{
		{"few ties", []int{1, 2, 1, 1, 2, 1, 1}, 2, "exact"},
		{"a rating", []int{3, 20, 40, 20, 3}, 3, "2.5 to 3.5"},
		{"a thin end", []int{3, 20, 40, 20, 3}, 1, "0.5 to 1.5"},
		{"a floor", []int{60, 20, 10, 5, 3}, 1, "-2.2 to 1.5"},
		{"a heap", []int{2, 2, 2, 2, 2, 2, 2, 16, 2, 2, 2, 2, 2, 2, 2}, 8, "3.5 to 12.5"},
	} {
		column := table.Column{Kind: table.Numeric}
		for k, n := range c.counts {
			column.Numbers = append(column.Numbers, slices.Repeat([]float64{float64(k + 1)}, n)...)
		}
		s, got := newScaling(column), "exact"
		if i, tied := s.intervalOf(s.Scale(c.value)); tied {
			got = fmt.Sprintf("%.1f to %.1f", s.Centre+s.Spread*i.low, s.Centre+s.Spread*i.high)
		}
		if got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}
