package profile

import (
	"context"
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/dpmm/internal/schedule"
	"github.com/hdptopics/hdptopics/dpmm/internal/tabular"
	"github.com/hdptopics/hdptopics/internal/numeric/draw"
	"github.com/hdptopics/hdptopics/internal/numeric/round"
)

// chain is the mixture's sampler, and the Gibbs steps on what its clusters share.
type chain struct {
	*profiles
	rows    *tabular.Model
	mixture *dpmm.Sampler[*item, parameter]
	items   []*item
	beta    []float64

	labels   []int // as of the mixture's last sweep
	clusters []dpmm.Cluster[parameter]
}

// newChain copies the items and gives them their covariates, which they then share with the model.
func newChain(covariates *tabular.Model, items []*item, binary bool, o dpmm.Options) (c *chain, err error) {
	items = slices.Clone(items)
	for i, x := range items {
		items[i] = &item{Row: covariates.Rows[i], y: x.y, w: x.w}
	}
	c = &chain{profiles: &profiles{covariates.Family, outcome{binary, 1}}, rows: covariates, items: items, beta: make([]float64, len(items[0].w))}
	c.mixture, err = dpmm.New(covariates.RNG, c.profiles, items, o)
	return c, err
}

func (c *chain) run(ctx context.Context, plan schedule.Plan) (kept tabular.Chain, states []state, err error) {
	err = plan.Run(ctx, c.sweep, func(sweep int) {
		s := c.record(sweep)
		states, kept.Draws, kept.Trace = append(states, s), append(kept.Draws, s.labels), append(kept.Trace, s.logPosterior)
	})
	kept.Moves = c.mixture.Moves()
	return kept, states, err
}

func (c *chain) sweep() {
	c.mixture.Sweep()
	c.labels, c.clusters = c.mixture.Labels(), c.mixture.Clusters()
	var profiles []dpmm.Cluster[family.RowModel]
	for _, cluster := range c.clusters {
		profiles = append(profiles, dpmm.Cluster[family.RowModel]{Size: cluster.Size, Parameter: cluster.Parameter.profile})
	}
	c.rows.Redraw(c.labels, profiles)
	for l := range c.beta {
		c.updateBeta(l)
	}
	if !c.binary {
		c.updateDeviation()
	}
}

// eta returns an item's linear predictor.
func (c *chain) eta(i int) float64 {
	return c.clusters[c.labels[i]].Parameter.theta + c.items[i].offset
}

func (c *chain) updateBeta(l int) {
	old := c.beta[l]
	c.beta[l] = draw.Slice(c.rows.RNG, old, c.sliceWidth(len(c.items)), func(beta float64) float64 {
		sum := logT(beta, 0, priorScale)
		for i, x := range c.items {
			sum += c.logDensity(x.y, c.eta(i)+(beta-old)*x.w[l])
		}
		return sum
	})
	for _, x := range c.items {
		x.offset += (c.beta[l] - old) * x.w[l]
	}
}

func (c *chain) updateDeviation() {
	shape, scale := float64(varianceShape), varianceScale
	for i, x := range c.items {
		if noise := x.y - c.eta(i); !math.IsNaN(noise) {
			shape, scale = shape+0.5, scale+noise*noise/2
		}
	}
	c.deviation = math.Sqrt(scale / math.Exp(draw.LogGamma(c.rows.RNG, shape)))
}

// state is what is kept of a sweep.
type state struct {
	chain, sweep int // from 1
	labels       []int
	// weights, profiles and thetas are by label. Last comes a draw from the
	// base, of weight α, which stands for the clusters that no row is in.
	weights          []float64
	profiles         []family.RowModel
	thetas           []float64
	beta             []float64
	alpha, deviation float64
	logPosterior     float64
}

func (c *chain) record(sweep int) state {
	s := state{sweep: sweep, labels: c.labels, beta: slices.Clone(c.beta), alpha: c.mixture.Alpha(), deviation: c.deviation}
	add := func(weight float64, p parameter) {
		s.weights, s.profiles, s.thetas = append(s.weights, weight), append(s.profiles, p.profile), append(s.thetas, p.theta)
	}
	for _, cluster := range c.clusters {
		add(float64(cluster.Size), cluster.Parameter)
	}
	s.logPosterior = round.Places(c.rows.LogPosterior(c.labels)+logMarginal(c.items, c.labels, c.outcome, s.thetas, s.beta), 2)
	add(s.alpha, c.Draw(c.rows.RNG))
	return s
}
