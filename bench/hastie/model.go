package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/internal/numeric/draw"
)

const rows, covariates, categories, effects = 1000, 10, 5, 10

type row struct {
	levels    []int
	w         [effects]float64
	y, offset float64 // offset is β·w
}

func (x *row) logResponse(theta float64) float64 {
	return x.y*(theta+x.offset) - draw.LogAdd(0, theta+x.offset)
}

type cluster struct {
	logs  [][]float64 // by covariate and category
	theta float64
}

// regression is the model of package profile, as a family for the slice sampler.
type regression struct{ profiles *family.Categorical }

var model = regression{must(family.NewCategorical(slices.Repeat([]int{categories}, covariates), 1))}

// logPrior is that of θ and of each β, t₇(0, 2.5), but for a constant.
func logPrior(x float64) float64 { return -4 * math.Log1p(x*x/(7*2.5*2.5)) }

func (f regression) Draw(rng *rand.Rand) cluster {
	return cluster{f.profiles.Draw(rng), distuv.StudentsT{Sigma: 2.5, Nu: 7, Src: rng}.Rand()}
}

func (f regression) LogLikelihood(x *row, c cluster) float64 {
	return f.profiles.LogLikelihood(x.levels, c.logs) + x.logResponse(c.theta)
}

// Update draws the profile exactly, and takes a Metropolis step in θ.
func (f regression) Update(rng *rand.Rand, c cluster, members []*row) cluster {
	posterior, theta := f.profiles.NewPosterior(), c.theta+5*rng.NormFloat64()/math.Sqrt(float64(len(members)))
	logRatio := logPrior(theta) - logPrior(c.theta)
	for _, x := range members {
		posterior.Add(x.levels)
		logRatio += x.logResponse(theta) - x.logResponse(c.theta)
	}
	if !draw.Accept(rng, logRatio) {
		theta = c.theta
	}
	return cluster{posterior.Draw(rng), theta}
}

type table struct {
	alpha float64
	rows  []row
}

// simulate draws the clusters from the prior. The fixed effects are standard
// normal, and their coefficients run from -0.45 to 0.45.
func simulate(rng *rand.Rand, alpha float64) table {
	t := table{alpha: alpha}
	for _, c := range must(dpmm.Urn(rng, alpha, rows, model.Draw)) {
		x, eta := row{}, c.theta
		for _, logs := range c.logs {
			x.levels = append(x.levels, draw.FromLogs(rng, slices.Clone(logs)))
		}
		for l := range x.w {
			x.w[l] = rng.NormFloat64()
			eta += (float64(l) - 4.5) / 10 * x.w[l]
		}
		x.y = float64(draw.FromLogs(rng, []float64{0, eta}))
		t.rows = append(t.rows, x)
	}
	return t
}

// cells has the covariates, then the fixed effects, then y.
func (t table) cells() *source.Table {
	cells := &source.Table{Name: "simulated"}
	for j := range covariates + effects {
		cells.Header = append(cells.Header, fmt.Sprint("x", j))
	}
	cells.Header = append(cells.Header, "y")
	for _, x := range t.rows {
		var line []string
		for _, level := range x.levels {
			line = append(line, string(rune('a'+level)))
		}
		for _, w := range x.w {
			line = append(line, fmt.Sprintf("%.6f", w))
		}
		cells.Rows = append(cells.Rows, append(line, fmt.Sprint(x.y)))
	}
	return cells
}

// bySlices draws α with the paper's sampler. Each sweep also takes a Metropolis step in one β.
func bySlices(t table, sweeps int, twoMoves bool) (alphas []float64) {
	rng := rand.New(rand.NewPCG(2, math.Float64bits(t.alpha)))
	var items []*row
	for _, x := range t.rows {
		items = append(items, &x)
	}
	s := must(dpmm.New(rng, model, items, dpmm.Options{
		Algorithm: dpmm.Slice, Alpha: dpmm.Concentration{Prior: prior}, InitClusters: firstClusters, TwoLabelMoves: twoMoves,
	}))
	var beta [effects]float64
	for sweep := range sweeps {
		s.Sweep()
		l, step, clusters := sweep%effects, 0.2*rng.NormFloat64(), s.Clusters()
		logRatio := logPrior(beta[l]+step) - logPrior(beta[l])
		for i, k := range s.Labels() {
			x, theta := items[i], clusters[k].Parameter.theta
			logRatio += x.logResponse(theta+step*x.w[l]) - x.logResponse(theta)
		}
		if draw.Accept(rng, logRatio) {
			beta[l] += step
			for _, x := range items {
				x.offset += step * x.w[l]
			}
		}
		if sweep >= sweeps/2 {
			alphas = append(alphas, s.Alpha())
		}
	}
	return alphas
}
