// Hastie runs the second simulation of Hastie, Liverani and Richardson (2014,
// section 2.2.3): is α's distribution recovered, with and without their third
// label-switching move? Their supplement is not followed. Each table takes its
// α from Gamma(9, 0.5), read as shape and rate, and the rest from the model. So
// a right sampler's draws of α, pooled over many tables, follow that Gamma.
//
//	go run ./bench/hastie [-tables 10] [-sweeps 2000]
package main

import (
	"bytes"
	"context"
	"encoding/csv"
	"flag"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/profile"
	"github.com/hdptopics/hdptopics/dpmm/summary"
)

const firstClusters = 100 // as in the paper

var (
	prior      = dpmm.GammaPrior{Shape: 9, Rate: 0.5}
	generating = distuv.Gamma{Alpha: prior.Shape, Beta: prior.Rate}
)

func main() {
	count := flag.Int("tables", 10, "simulate this many tables")
	sweeps := flag.Int("sweeps", 2000, "of each slice sampler, and ten times those of profile; the first half is left out")
	flag.Parse()
	if *count < 2 || *sweeps < 100 {
		log.Fatal("need at least 2 tables and 100 sweeps")
	}
	var tables []table
	var alphas []float64
	for k := range *count { // evenly spaced quantiles stand for the Gamma better than a few draws do
		alphas = append(alphas, generating.Quantile((float64(k)+0.5)/float64(*count)))
		tables = append(tables, simulate(rand.New(rand.NewPCG(1, uint64(k))), alphas[k]))
	}
	fmt.Println("| α | Mean | Deviation | Largest gap between distribution functions | 95% intervals that hold the true α | τ |\n|---|---|---|---|---|---|")
	fmt.Printf("| Gamma(9, 0.5) | %.1f | %.1f | | | |\n", generating.Mean(), generating.StdDev())
	report("slice, moves 1 and 2", tables, func(t table) []float64 { return bySlices(t, *sweeps, true) })
	report("slice, all three", tables, func(t table) []float64 { return bySlices(t, *sweeps, false) })
	report("`profile`", tables, func(t table) []float64 { return byProfile(t, *sweeps/10) })
}

// report prints a line on the draws of α from all tables. τ is their mean autocorrelation time.
func report(name string, tables []table, sample func(table) []float64) {
	var pooled, times []float64
	held := 0
	for _, t := range tables {
		draws := sample(t)
		if summary.Credible(draws).Contains(t.alpha) {
			held++
		}
		pooled, times = append(pooled, draws...), append(times, summary.AutocorrelationTime(draws))
	}
	slices.Sort(pooled)
	gap := 0.0
	for i, alpha := range pooled {
		gap = max(gap, math.Abs(generating.CDF(alpha)-(float64(i)+0.5)/float64(len(pooled))))
	}
	mean, deviation := stat.MeanStdDev(pooled, nil)
	fmt.Printf("| %s | %.1f | %.1f | %.2f | %d of %d | %.0f |\n", name, mean, deviation, gap, held, len(tables), stat.Mean(times, nil))
}

// byProfile draws α with the product's own sampler, which has no order of labels to switch.
func byProfile(t table, sweeps int) (alphas []float64) {
	cells := t.cells()
	r := must(profile.Fit(context.Background(), cells, "y", profile.Options{
		FixedEffects: cells.Header[covariates : covariates+effects], AlphaPrior: prior, InitClusters: firstClusters, Sweeps: sweeps, Chains: 1,
	}))
	var trace bytes.Buffer
	if err := r.WriteTrace(&trace); err != nil {
		log.Fatal(err)
	}
	lines := must(csv.NewReader(&trace).ReadAll())
	for _, line := range lines[1:] {
		alphas = append(alphas, must(strconv.ParseFloat(line[slices.Index(lines[0], "alpha")], 64)))
	}
	return alphas
}

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}
