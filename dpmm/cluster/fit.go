package cluster

import (
	"cmp"
	"context"
	"slices"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/dpmm/internal/schedule"
	"github.com/hdptopics/hdptopics/dpmm/internal/tabular"
	"github.com/hdptopics/hdptopics/dpmm/summary"
	"github.com/hdptopics/hdptopics/internal/draw"
	"github.com/hdptopics/hdptopics/internal/relabel"
)

// model adds the ways to fit a table.
type model struct{ *tabular.Model }

// finding is what an algorithm found.
type finding struct {
	Run
	labels     []int // from 0, by falling size
	confidence []float64
}

// mostDraws is the most partitions that are kept of a chain.
const mostDraws = 500

// A truncated stick gives its last piece about exp(-pieces/α) of the weight, and
// with it the rows of all later ones: at a huge α, every row. So a fixed α is
// bounded, and the blocked sampler gets pieces in proportion.
const piecesPerAlpha, mostTruncatedAlpha = 10, 100

func (m *model) sample(ctx context.Context, start []int, o Options) (finding, error) {
	clusters := slices.Max(start) + 1
	options := dpmm.Options{Algorithm: samplers[slices.Index(Algorithms(), o.Algorithm)], Alpha: dpmm.Concentration{Value: o.Alpha}, Start: start}
	if options.Algorithm == dpmm.Blocked {
		options.Truncation = 2*clusters + 20 + int(piecesPerAlpha*o.Alpha)
	}
	s, err := dpmm.New(m.RNG, m.Family, m.Rows, options)
	if err != nil {
		return finding{}, err
	}
	found, err := m.follow(ctx, s, clusters, o, func() []int { return m.record(s) })
	found.Acceptance = tabular.Acceptance(s.Moves())
	return found, err
}

// sampler is a chain on the rows, grouped or not.
type sampler interface {
	tabular.State
	Alpha() float64
	Sweep()
}

// follow runs a chain that starts with some clusters, and sums up the labels that record gives.
func (m *model) follow(ctx context.Context, s sampler, clusters int, o Options, record func() []int) (found finding, err error) {
	sweeps := cmp.Or(o.Sweeps, m.SweepsWithin(6e8, clusters, 20, 1000))
	plan := schedule.Plan{Sweeps: sweeps, BurnIn: sweeps / 4, Draws: min(mostDraws, max(20, 2e7/len(m.Rows))), Progress: o.Progress}
	var draws [][]int
	var alphas, trace []float64
	sweep := func() {
		s.Sweep()
		m.FillHoles(s)
	}
	err = plan.Run(ctx, sweep, func(int) {
		logPosterior, _ := dpmm.LogPartitionPosterior(m.Family, m.Rows, s.Labels(), cmp.Or(o.Alpha, 1)) // the sampler checked the rows
		draws, alphas, trace = append(draws, record()), append(alphas, s.Alpha()), append(trace, logPosterior)
	})
	if err != nil {
		return found, err
	}
	found.Run = describeChain(draws, trace)
	found.Sweeps, found.Alpha = sweeps, summary.Credible(alphas).Mean
	found.labels, found.confidence, err = tabular.SumUp(draws)
	return found, err
}

// record returns a draw of the labels. A filled-in number holds its row in one
// cluster for many sweeps, so such rows take one more Gibbs step without it.
func (m *model) record(s *dpmm.Sampler[family.Row, family.RowModel]) []int {
	labels := s.Labels()
	if len(m.Holes) > 0 {
		clusters := s.Clusters()
		for _, h := range m.Holes {
			labels[h.Row] = m.Reseat(h, labels[h.Row], clusters)
		}
	}
	return labels
}

// approximate fits the rows as the pilot filled them in, and then places those
// with holes by the cells that they have.
func (m *model) approximate(ctx context.Context, start []int, o Options) (finding, error) {
	var fit *dpmm.Approximation[family.Row, family.RowModel]
	var err error
	rounds := cmp.Or(o.Sweeps, 1000)
	if o.Algorithm == variational {
		fit, err = dpmm.Variational(ctx, m.RNG, m.Family, m.Rows, dpmm.VariationalOptions{
			Alpha: dpmm.Concentration{Value: o.Alpha}, Start: start, Rounds: rounds, Progress: o.Progress,
		})
	} else {
		options := dpmm.SUGSOptions{Orders: o.Sweeps, Progress: o.Progress}
		if o.Alpha > 0 {
			options.Alphas = []float64{o.Alpha}
		}
		fit, err = dpmm.SUGS(ctx, m.RNG, m.Family, m.Rows, options)
	}
	if err != nil {
		return finding{}, err
	}
	confidence := make([]float64, len(m.Rows))
	for i, row := range m.Rows {
		confidence[i] = fit.Membership(row)[fit.Labels[i]]
	}
	clusters := tabular.Typical(fit.Mixture, len(m.Rows))
	for _, h := range m.Holes {
		p := tabular.LogJoints(h.Known, m.Rows[h.Row].Levels, clusters)
		draw.Normalise(p)
		confidence[h.Row] = slices.Max(p)
		fit.Labels[h.Row] = max(0, slices.Index(p, confidence[h.Row]))
	}
	run := Run{Sweeps: len(fit.Scores), Alpha: fit.Alpha, Settled: o.Algorithm == sugs || len(fit.Scores) < rounds}
	return finding{run, relabel.BySize(fit.Labels), confidence}, nil
}
