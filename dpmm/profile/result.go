package profile

import (
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/dpmm/internal/tabular"
	"github.com/hdptopics/hdptopics/dpmm/summary"
	"github.com/hdptopics/hdptopics/internal/numeric/round"
	"github.com/hdptopics/hdptopics/internal/table"
)

// Result is a fitted regression, in the table's own units. Its numbers are
// rounded, so that CPUs agree.
type Result struct {
	Table    string `json:"table"`
	Response string `json:"response"`
	// Event is the value whose risk is given, or "" if the response is normal.
	Event    string    `json:"event,omitempty"`
	Fit      Run       `json:"fit"`
	Clusters []Cluster `json:"clusters"`
	// FixedEffects are changes in the log odds, or in the mean: for one unit of a
	// number, or for a level against the first of its column.
	FixedEffects []Estimate `json:"fixed_effects"`
	// Deviation is σ, or nil if the response is binary.
	Deviation *summary.Interval `json:"deviation,omitempty"`
	Notes     []string          `json:"notes"` // what was decided
	Rows      []Row             `json:"-"`     // in the table's order

	posterior *posterior
}

// Row is the answer for one row: its ID (string), its Cluster (int), and the
// Probability (float64) that it is in that cluster.
type Row = tabular.Membership

// Cluster is a cluster of the [summary.Optimal] partition. They are numbered
// from 1 by falling size. Its intervals are over all the chains: each draw
// gives the mean, over the cluster's rows, of the parameter that they have in it.
type Cluster struct {
	ID    int     `json:"id"`
	Size  int     `json:"size"`
	Share float64 `json:"share"`
	Label string  `json:"label"` // how its covariates differ most from the other rows'
	// Risk is the probability of the event, or the mean of a normal response,
	// with the fixed effects at their means.
	Risk summary.Interval `json:"risk"`
	// Profile has the mean of each numeric covariate, and the probability of
	// each level of the others.
	Profile []Estimate `json:"profile"`
	// Stability is how nearly each chain's own answer has this cluster: the mean
	// Jaccard index. From 0.75 the cluster Holds. Both are nil for one chain.
	Stability *float64 `json:"stability,omitempty"`
	Holds     *bool    `json:"holds,omitempty"`
}

// Estimate is a quantity that belongs to a column, or to one of its levels.
type Estimate struct {
	Column string `json:"column"`
	Level  string `json:"level,omitempty"`
	summary.Interval
}

// Run says how the chains went.
type Run struct {
	Seed   uint64           `json:"seed"`
	Sweeps int              `json:"sweeps"`
	Alpha  summary.Interval `json:"alpha"`
	// LogPosterior is the marginal partition posterior, but for a constant, at
	// the fixed α or else at 1. Of two runs, the higher found better partitions.
	LogPosterior summary.Interval `json:"log_posterior"`
	// Settled is false if only one chain reached the best level of the log
	// posterior, or if those that did disagree or were still drifting.
	Settled bool `json:"settled"`
	// Acceptance has the rate of each kind of Metropolis-Hastings move.
	Acceptance map[string]float64 `json:"acceptance"`
	// Chains is the number of chains that were pooled, each of length Sweeps.
	Chains int `json:"chains"`
	// Agreement is the mean adjusted Rand index between the answers of two
	// chains, or nil for one. Below 0.8 the fit has not Settled.
	Agreement *float64 `json:"agreement,omitempty"`
	// ChainsLeftOut is the number of other chains, which stayed far below the best in log posterior.
	ChainsLeftOut int `json:"chains_left_out"`
}

// posterior is the states that were kept, and how to read them.
type posterior struct {
	*design
	scalings []tabular.Scaling // of the numeric covariates
	states   []state
}

func (p *posterior) describe(t *table.Table, pool tabular.Pool, o Options) *Result {
	r := &Result{Table: t.Name, Response: p.response, Event: p.event, Notes: append([]string{}, t.Notes...), FixedEffects: []Estimate{}, posterior: p}
	r.Fit = Run{Seed: o.Seed, Sweeps: o.Sweeps, Alpha: p.interval(func(s state) float64 { return s.alpha }),
		LogPosterior: p.interval(func(s state) float64 { return s.logPosterior }),
		Settled:      pool.Settled, Acceptance: pool.Acceptance, Chains: len(pool.Chains), Agreement: pool.Agreement, ChainsLeftOut: len(pool.Gaps)}
	var members [][]int
	r.Rows, members = tabular.Memberships(t.IDs, pool.Labels, pool.Probabilities)
	for k, own := range members {
		c := Cluster{ID: k + 1, Size: len(own), Share: round.Digits(float64(len(own))/float64(len(r.Rows)), 6), Label: t.Marks(own)}
		c.Risk, c.Profile = p.describeCluster(own)
		c.Stability, c.Holds = pool.Holds(k)
		r.Clusters = append(r.Clusters, c)
	}
	for l, e := range p.effects {
		estimate := Estimate{Column: p.fixed[e.column].Name, Interval: p.interval(func(s state) float64 { return s.beta[l] * p.spread / e.spread })}
		if levels := p.fixed[e.column].Levels; levels != nil {
			estimate.Level = levels[e.level]
		}
		r.FixedEffects = append(r.FixedEffects, estimate)
	}
	if !p.binary() {
		r.Deviation = new(p.interval(func(s state) float64 { return s.deviation * p.spread }))
	}
	return r
}

func (p *posterior) describeCluster(members []int) (risk summary.Interval, profile []Estimate) {
	for _, c := range p.covariates {
		if c.Kind == table.Numeric {
			profile = append(profile, Estimate{Column: c.Name})
		}
		for _, level := range c.Levels {
			profile = append(profile, Estimate{Column: c.Name, Level: level})
		}
	}
	traces := slices.Collect(slices.Chunk(make([]float64, (1+len(profile))*len(p.states)), len(p.states)))
	for at, s := range p.states {
		counts := make([]int, len(s.thetas))
		for _, i := range members {
			counts[s.labels[i]]++
		}
		for k, count := range counts {
			if count > 0 {
				for j, value := range p.figures(s, k) {
					traces[j][at] += value * float64(count) / float64(len(members))
				}
			}
		}
	}
	for j := range profile {
		profile[j].Interval = credible(traces[j+1])
	}
	return credible(traces[0]), profile
}

// figures returns the risk of one cluster of a state, and then its profile.
func (p *posterior) figures(s state, k int) []float64 {
	figures := []float64{p.expected(s.thetas[k])}
	means, levels := tabular.Means(p.scalings, s.profiles[k].Numbers), s.profiles[k].Levels
	for _, c := range p.covariates {
		if c.Kind == table.Numeric {
			figures, means = append(figures, means[0]), means[1:]
			continue
		}
		for _, log := range levels[0] {
			figures = append(figures, math.Exp(log))
		}
		levels = levels[1:]
	}
	return figures
}

func (p *posterior) interval(of func(state) float64) summary.Interval {
	trace := make([]float64, len(p.states))
	for at, s := range p.states {
		trace[at] = of(s)
	}
	return credible(trace)
}

// credible rounds to a thousandth of the interval's width, or less.
func credible(trace []float64) summary.Interval {
	i := summary.Credible(trace)
	short := func(x float64) float64 { return round.Digits(x, 6) }
	if width := i.High - i.Low; width > 1e-9*math.Abs(i.Mean) && width > 1e-100 {
		short = func(x float64) float64 {
			return round.Digits(round.Places(x, 3-int(math.Floor(math.Log10(width)))), 14)
		}
	}
	return summary.Interval{Mean: short(i.Mean), Low: short(i.Low), High: short(i.High)}
}
