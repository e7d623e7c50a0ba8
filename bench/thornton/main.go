// Command thornton repeats tables 3 and 4 of Thornton (2015), Markov Chain
// Monte Carlo for Bayesian Non-parametric Mixture Models, and prints them in
// Markdown with his figures in brackets:
//
//	go run ./bench/thornton
//
// Each figure is the median of several chains of his length.
package main

import (
	"cmp"
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/dpmm/summary"
	"github.com/hdptopics/hdptopics/internal/testkit/exact"
)

// The figures as printed: for the number of clusters, then for the first item's mean.
var rows = []struct {
	name           string
	options        dpmm.Options
	table3, table4 string
}{
	{"1", dpmm.Options{Algorithm: dpmm.Neal1}, "∞ 27.2", ""},
	{"2", dpmm.Options{Algorithm: dpmm.Neal2}, "1.7 2.0", ""},
	{"3", dpmm.Options{Algorithm: dpmm.Neal3}, "", ""},
	{"4", dpmm.Options{Algorithm: dpmm.Neal4}, "", ""},
	{"5, R = 4", dpmm.Options{Algorithm: dpmm.Neal5}, "8.3 9.2", "2.8 2.0 2.5"},
	{"6, R = 4", dpmm.Options{Algorithm: dpmm.Neal6}, "17.8 71.8", "14.6 14.2 5.4"},
	{"7", dpmm.Options{Algorithm: dpmm.Neal7}, "6.9 5.2", "0.5 2.0 1.8"},
	{"8, M = 1", dpmm.Options{Algorithm: dpmm.Neal8, Auxiliary: 1}, "4.1 7.0", ""},
	{"8, M = 2", dpmm.Options{Algorithm: dpmm.Neal8, Auxiliary: 2}, "3.1 5.1", "1.8 2.0 1.9"},
	{"8, M = 30", dpmm.Options{Algorithm: dpmm.Neal8, Auxiliary: 30}, "1.9 2.6", ""},
	{"split-merge", dpmm.Options{Algorithm: dpmm.SplitMerge}, "", ""},
	{"slice", dpmm.Options{Algorithm: dpmm.Slice}, "", ""},
	{"blocked", dpmm.Options{Algorithm: dpmm.Blocked}, "", ""},
}

func main() {
	chains := flag.Int("chains", 9, "the number of chains for each figure")
	settings := flag.Bool("settings", false, "repeat his rows of table 4 under other settings")
	if flag.Parse(); *settings {
		otherSettings(*chains)
		return
	}

	fmt.Println("| Algorithm | τ of clusters | τ of θ₁ | Effective draws a second |\n|---|---|---|---|")
	line := must(family.NewKnownVariance(0.01, 0, 1))
	for _, row := range rows {
		report(row.name, row.table3, *chains, func(rng *rand.Rand) []float64 {
			return measure(rng, line, exact.NinePoints, row.options, 20_000, func(mean float64) []float64 { return []float64{mean} })
		})
	}

	fmt.Println("\n| Algorithm | τ of clusters | τ of μ₁ | τ of μ₂ | Effective draws a second |\n|---|---|---|---|---|")
	plane := wishart(1, inverseScale)
	for _, row := range rows {
		if row.options.Auxiliary > 2 { // slow here, and not in his table
			continue
		}
		report(row.name, row.table4, *chains, func(rng *rand.Rand) []float64 {
			return measure(rng, plane, thirtyPoints(rng), row.options, 10_000, (*family.Gaussian).Mean)
		})
	}
}

// His precision is Wishart with scale [[1, 0.5], [0.5, 1]]; this is the inverse.
var inverseScale = [][]float64{{4. / 3, -2. / 3}, {-2. / 3, 4. / 3}}

func wishart(kappa float64, scale [][]float64) *family.NormalInvWishart {
	return must(family.NewNormalInvWishart([]float64{0, 0}, kappa, 2, scale))
}

// otherSettings prints, for each of his four algorithms, τ of the number of clusters and of each mean.
func otherSettings(chains int) {
	for _, setting := range []struct {
		name   string
		family *family.NormalInvWishart
		alpha  float64
	}{
		{"α = 0.1", wishart(1, inverseScale), 0.1},
		{"α = 10", wishart(1, inverseScale), 10},
		{"the scale 30 times as large", wishart(1, [][]float64{{40, -20}, {-20, 40}}), 1},
	} {
		for _, row := range rows {
			if row.options.Alpha.Value = setting.alpha; row.table4 != "" {
				report(setting.name+" | "+row.name, row.table4, chains, func(rng *rand.Rand) []float64 {
					return measure(rng, setting.family, thirtyPoints(rng), row.options, 10_000, (*family.Gaussian).Mean)
				})
			}
		}
	}
}

// thirtyPoints follows his recipe, as he does not print the points.
func thirtyPoints(rng *rand.Rand) (points [][]float64) {
	for _, mean := range [][]float64{{2, -2}, {0, 0}, {2, 2}} {
		group := must(family.NewGaussian(mean, [][]float64{{1, 0.5}, {0.5, 1}}))
		for range 10 {
			points = append(points, group.Draw(rng))
		}
	}
	return points
}

// measure returns the autocorrelation times of the number of clusters and of
// each of the first item's means, then the effective draws of the number of
// clusters for each second spent in sweeps.
func measure[X, P any](rng *rand.Rand, f dpmm.Family[X, P], data []X, o dpmm.Options, sweeps int, means func(P) []float64) (figures []float64) {
	o.Alpha.Value = cmp.Or(o.Alpha.Value, 1)
	s := must(dpmm.New(rng, f, data, o))
	for range 100 {
		s.Sweep()
	}
	traces := make([][]float64, 1+len(means(f.Draw(rng))))
	var spent time.Duration
	for range sweeps {
		start := time.Now()
		s.Sweep()
		spent += time.Since(start)
		clusters := s.Clusters()
		for i, x := range append([]float64{float64(len(clusters))}, means(clusters[0].Parameter)...) {
			traces[i] = append(traces[i], x)
		}
	}
	for _, trace := range traces {
		figures = append(figures, summary.AutocorrelationTime(trace))
	}
	return append(figures, float64(sweeps)/figures[0]/spent.Seconds())
}

func report(name, printed string, chains int, chain func(*rand.Rand) []float64) {
	var results [][]float64
	for seed := range uint64(max(chains, 1)) {
		results = append(results, chain(rand.New(rand.NewPCG(seed, 2015))))
	}
	cells, his := []string{name}, strings.Fields(printed)
	for i := range results[0] {
		var column []float64
		for _, figures := range results {
			column = append(column, figures[i])
		}
		slices.Sort(column)
		switch median := column[len(column)/2]; {
		case i == len(results[0])-1:
			cells = append(cells, fmt.Sprintf("%.0f", median))
		case i < len(his):
			cells = append(cells, fmt.Sprintf("%.1f (%s)", median, his[i]))
		default:
			cells = append(cells, fmt.Sprintf("%.1f", median))
		}
	}
	fmt.Println("|", strings.Join(cells, " | "), "|")
}

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}
