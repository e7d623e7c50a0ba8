package cluster

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/summary"
	"github.com/hdptopics/hdptopics/internal/table"
)

// Result is the clusters of a table. Its numbers are rounded, so that CPUs agree.
type Result struct {
	Table    string    `json:"table"`
	Columns  []Column  `json:"columns"` // those used, over all rows
	Fit      Run       `json:"fit"`
	Clusters []Cluster `json:"clusters"`
	Notes    []string  `json:"notes"` // what was decided
	Rows     []Row     `json:"-"`     // in the table's order

	model *model
}

// Row is the answer for one row.
type Row struct {
	ID      string
	Cluster int
	// Probability is that of the row being in this cluster.
	Probability float64
}

// Cluster describes one cluster. They are numbered from 1 by falling size.
type Cluster struct {
	ID      int      `json:"id"`
	Size    int      `json:"size"`
	Share   float64  `json:"share"`
	Label   string   `json:"label"`   // how it differs most from the other rows
	Columns []Column `json:"columns"` // over its rows
}

// Column describes the cells of a column in some rows, in the table's own units.
type Column struct {
	Name    string `json:"name"`
	Missing int    `json:"missing"`
	// Mean and Deviation are nil for a categorical column, and if too few cells are known.
	Mean      *float64 `json:"mean,omitempty"`
	Deviation *float64 `json:"deviation,omitempty"`
	Levels    []Level  `json:"levels,omitempty"`
}

// Level is a category's share of the known cells.
type Level struct {
	Name  string  `json:"name"`
	Share float64 `json:"share"`
}

// Run says how the clusters were found.
type Run struct {
	Algorithm string  `json:"algorithm"`
	Seed      uint64  `json:"seed"`
	Sweeps    int     `json:"sweeps"`
	Alpha     float64 `json:"alpha"`           // the posterior mean
	Prior     *Prior  `json:"prior,omitempty"` // nil without numeric columns
	Chain     *Chain  `json:"chain,omitempty"` // nil for an approximation
}

// Prior is the normal-inverse-Wishart prior that was chosen for the numeric
// columns, in the table's own units.
type Prior struct {
	Mean  []float64 `json:"mean"`
	Kappa float64   `json:"kappa"`
	Nu    float64   `json:"nu"`
	Scale []float64 `json:"scale"` // the diagonal
}

// Chain describes the draws that were kept of a Markov chain.
type Chain struct {
	Draws int `json:"draws"`
	// Clusters[k] is the share of the draws that have k clusters.
	Clusters []float64 `json:"clusters"`
	// RHat and EffectiveSize are those of the log partition posterior, or 0
	// if it varied too little to tell.
	RHat          float64 `json:"r_hat,omitempty"`
	EffectiveSize float64 `json:"effective_size,omitempty"`
	// Settled is false if the chain was still moving: R-hat is over 1.2, and
	// the first and last draws differ more than neighbouring ones do.
	Settled bool `json:"settled"`
	// Acceptance has the rate of each kind of Metropolis-Hastings move.
	Acceptance map[string]float64 `json:"acceptance,omitempty"`
}

func describe(t *table.Table, m *model, found finding, o Options) *Result {
	r := &Result{Table: t.Name, Notes: append([]string{}, t.Notes...), model: m}
	r.Fit = Run{Algorithm: o.Algorithm, Seed: o.Seed, Sweeps: found.sweeps, Alpha: rounded(found.alpha, 4), Prior: m.describePrior(), Chain: found.chain}
	if len(m.smoothed) > 0 {
		r.Notes = append(r.Notes, "spread the tied values of "+strings.Join(m.smoothed, ", ")+" over their rounding step")
	}
	var all []int
	members := make([][]int, slices.Max(found.labels)+1)
	for i, k := range found.labels {
		r.Rows = append(r.Rows, Row{t.IDs[i], k + 1, math.Round(1000*found.confidence[i]) / 1000})
		all, members[k] = append(all, i), append(members[k], i)
	}
	r.Columns = describeColumns(t, all)
	for k, rows := range members {
		c := Cluster{ID: k + 1, Size: len(rows), Share: ratio(len(rows), len(all)), Columns: describeColumns(t, rows)}
		c.Label = label(c, r.Columns)
		r.Clusters = append(r.Clusters, c)
	}
	return r
}

func describeColumns(t *table.Table, rows []int) []Column {
	columns := []Column{}
	for _, c := range t.Columns {
		described, known, counts := Column{Name: c.Name}, table.Column{}, make([]int, len(c.Levels))
		for _, row := range rows {
			switch {
			case c.IsMissing(row):
				described.Missing++
			case c.Kind == table.Numeric:
				known.Numbers = append(known.Numbers, c.Numbers[row])
			default:
				counts[c.Codes[row]]++
			}
		}
		for level, count := range counts {
			described.Levels = append(described.Levels, Level{c.Levels[level], ratio(count, len(rows)-described.Missing)})
		}
		mean, deviation := known.Moments()
		if len(known.Numbers) > 0 {
			described.Mean = new(rounded(mean, 10))
		}
		if len(known.Numbers) > 1 {
			if slices.Min(known.Numbers) == slices.Max(known.Numbers) {
				deviation = 0
			}
			described.Deviation = new(rounded(deviation, 6))
		}
		columns = append(columns, described)
	}
	return columns
}

func (m *model) describePrior() *Prior {
	if len(m.numeric) == 0 {
		return nil
	}
	p := &Prior{Kappa: rounded(m.prior.Kappa, 4), Nu: rounded(m.prior.Nu, 4)}
	for j, s := range m.numeric {
		p.Mean = append(p.Mean, rounded(s.centre+s.spread*m.prior.Mean[j], 6))
		p.Scale = append(p.Scale, rounded(s.spread*s.spread*m.prior.Scale[j], 4))
	}
	return p
}

func describeChain(draws [][]int, trace []float64, moves []dpmm.Move) *Chain {
	c := &Chain{Draws: len(draws), Acceptance: map[string]float64{}}
	var counts []int
	for _, labels := range draws {
		k := slices.Max(labels) + 1
		counts = append(counts, make([]int, max(0, k+1-len(counts)))...)
		counts[k]++
	}
	for _, count := range counts {
		c.Clusters = append(c.Clusters, ratio(count, len(draws)))
	}
	if rHat, size := summary.RHat([][]float64{trace}), summary.EffectiveSize(trace); !math.IsNaN(rHat+size) && !math.IsInf(rHat, 0) {
		c.RHat, c.EffectiveSize = rounded(rHat, 3), rounded(size, 3)
	}
	const mostRHat, leastGain = 1.2, 0.01
	first, middle, last := draws[0], draws[len(draws)/2], draws[len(draws)-1]
	next := draws[min(len(draws)/2+1, len(draws)-1)]
	c.Settled = len(draws) >= 4 && (c.RHat <= mostRHat || summary.ARI(first, last) > summary.ARI(middle, next)-leastGain)
	for _, move := range moves {
		c.Acceptance[move.Name] = rounded(move.Rate(), 3)
	}
	return c
}

func ratio(part, whole int) float64 { return rounded(float64(part)/float64(max(whole, 1)), 6) }

// rounded keeps some significant digits of x.
func rounded(x float64, digits int) float64 {
	y, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	return y
}
