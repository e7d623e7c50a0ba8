package cluster

import (
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/dpmm/empirical"
	"github.com/hdptopics/hdptopics/dpmm/internal/tabular"
	"github.com/hdptopics/hdptopics/dpmm/summary"
	"github.com/hdptopics/hdptopics/internal/numeric/round"
	"github.com/hdptopics/hdptopics/internal/table"
)

// Result is the clusters of a table. Its numbers are rounded, so that CPUs agree.
type Result struct {
	Table    string    `json:"table"`
	Columns  []Column  `json:"columns"` // those used, over all rows
	Fit      Run       `json:"fit"`
	Clusters []Cluster `json:"clusters"`
	Groups   []Group   `json:"groups,omitempty"` // sorted by name; nil without a GroupField
	Notes    []string  `json:"notes"`            // what was decided
	Rows     []Row     `json:"-"`                // in the table's order

	model *tabular.Model
}

// Row is the answer for one row: its ID (string), its Cluster (int), and the
// Probability (float64) that it is in that cluster.
type Row = tabular.Membership

// Cluster describes one cluster. They are numbered from 1 by falling size.
type Cluster struct {
	ID      int      `json:"id"`
	Size    int      `json:"size"`
	Share   float64  `json:"share"`
	Label   string   `json:"label"`   // how it differs most from the other rows
	Columns []Column `json:"columns"` // over its rows
	// Stability is how nearly each chain's own answer has this cluster: the mean
	// Jaccard index. From 0.75 the cluster Holds. Both are nil without several chains.
	Stability *float64 `json:"stability,omitempty"`
	Holds     *bool    `json:"holds,omitempty"`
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
	Gamma     float64 `json:"gamma,omitempty"` // the same of the franchise's γ; 0 without groups
	// Prior is the one chosen for the numeric columns, in the table's own units; nil without any.
	Prior *empirical.Prior `json:"prior,omitempty"`
	// Settled is false if only one chain reached the best level of the log posterior,
	// if those that did disagree or were still drifting, or if the variational bound was still rising.
	Settled bool `json:"settled"`

	// The rest describes Markov chains, and is zero for an approximation.

	// Draws is the number of partitions that were kept, and Clusters[k] the
	// share of them that have k clusters.
	Draws    int       `json:"draws,omitempty"`
	Clusters []float64 `json:"clusters,omitempty"`
	// RHat and EffectiveSize are those of the log partition posterior, or 0
	// if it varied too little to tell.
	RHat          float64 `json:"r_hat,omitempty"`
	EffectiveSize float64 `json:"effective_size,omitempty"`
	// Acceptance has the rate of each kind of Metropolis-Hastings move.
	Acceptance map[string]float64 `json:"acceptance,omitempty"`
	// Chains is the number of chains that were pooled, each of length Sweeps.
	Chains int `json:"chains,omitempty"`
	// Agreement is the mean adjusted Rand index between the answers of two
	// chains, or nil with fewer. Below 0.8 the fit has not Settled.
	Agreement *float64 `json:"agreement,omitempty"`
	// ChainsLeftOut is the number of other chains, which stayed far below the best in log posterior.
	ChainsLeftOut int `json:"chains_left_out,omitempty"`
}

func describe(t *table.Table, groups table.Column, m *tabular.Model, found finding, o Options) *Result {
	r := &Result{Table: t.Name, Fit: found.run, Notes: append(append([]string{}, t.Notes...), m.Notes()...), model: m}
	r.Notes = append(r.Notes, found.pool.Notes()...)
	r.Fit.Algorithm, r.Fit.Seed, r.Fit.Prior = o.Algorithm, o.Seed, describePrior(m)
	r.Fit.Alpha, r.Fit.Gamma = round.Digits(r.Fit.Alpha, 4), round.Digits(r.Fit.Gamma, 4)
	var members [][]int
	r.Rows, members = tabular.Memberships(t.IDs, found.pool.Labels, found.pool.Probabilities)
	all := make([]int, len(r.Rows))
	for i := range all {
		all[i] = i
	}
	r.Columns = describeColumns(t, all)
	for k, rows := range members {
		c := Cluster{ID: k + 1, Size: len(rows), Share: ratio(len(rows), len(all)), Label: t.Marks(rows), Columns: describeColumns(t, rows)}
		c.Stability, c.Holds = found.pool.Holds(k)
		r.Clusters = append(r.Clusters, c)
	}
	r.Groups = describeGroups(groups, r)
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
			described.Mean = new(round.Digits(mean, 10))
		}
		if len(known.Numbers) > 1 {
			if slices.Min(known.Numbers) == slices.Max(known.Numbers) {
				deviation = 0
			}
			described.Deviation = new(round.Digits(deviation, 6))
		}
		columns = append(columns, described)
	}
	return columns
}

func describePrior(m *tabular.Model) *empirical.Prior {
	if len(m.Numeric) == 0 {
		return nil
	}
	p := &empirical.Prior{Kappa: round.Digits(m.Prior.Kappa, 4), Nu: round.Digits(m.Prior.Nu, 4)}
	for j, s := range m.Numeric {
		p.Mean = append(p.Mean, round.Digits(s.Centre+s.Spread*m.Prior.Mean[j], 6))
		p.Scale = append(p.Scale, round.Digits(s.Spread*s.Spread*m.Prior.Scale[j], 4))
	}
	return p
}

func describeChains(pool tabular.Pool, kept []concentrations, sweeps int) Run {
	var traces [][]float64
	var alphas, gammas []float64
	var counts []int
	size := 0.0
	for k, c := range pool.Chains {
		traces, size = append(traces, c.Trace), size+summary.EffectiveSize(c.Trace)
		alphas, gammas = append(alphas, kept[k].alphas...), append(gammas, kept[k].gammas...)
		for _, labels := range c.Draws {
			n := slices.Max(labels) + 1
			counts = append(counts, make([]int, max(0, n+1-len(counts)))...)
			counts[n]++
		}
	}
	r := Run{Sweeps: sweeps, Alpha: summary.Credible(alphas).Mean, Settled: pool.Settled, Draws: len(alphas),
		Acceptance: pool.Acceptance, Chains: len(pool.Chains), Agreement: pool.Agreement, ChainsLeftOut: len(pool.Gaps)}
	if gammas != nil {
		r.Gamma = summary.Credible(gammas).Mean
	}
	for _, count := range counts {
		r.Clusters = append(r.Clusters, ratio(count, r.Draws))
	}
	if rHat := summary.RHat(traces); !math.IsNaN(rHat+size) && !math.IsInf(rHat, 0) {
		r.RHat, r.EffectiveSize = round.Digits(rHat, 3), round.Digits(size, 3)
	}
	return r
}

func ratio(part, whole int) float64 { return round.Digits(float64(part)/float64(max(whole, 1)), 6) }
