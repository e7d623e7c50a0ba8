package cluster

import (
	"cmp"
	"context"
	"slices"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/dpmm/internal/tabular"
	"github.com/hdptopics/hdptopics/dpmm/summary"
	"github.com/hdptopics/hdptopics/internal/draw"
	"github.com/hdptopics/hdptopics/internal/relabel"
	"github.com/hdptopics/hdptopics/internal/round"
)

// model adds the ways to fit a table.
type model struct{ *tabular.Model }

// finding is what an algorithm found.
type finding struct {
	labels       []int // from 0, by falling size
	confidence   []float64
	sweeps       int
	alpha, gamma float64
	chain        *Chain // nil for an approximation
}

// mostDraws is the most partitions that are kept of a chain.
const mostDraws = 500

func (m *model) sample(ctx context.Context, start []int, o Options) (finding, error) {
	clusters := slices.Max(start) + 1
	s, err := dpmm.New(m.RNG, m.Family, m.Rows, dpmm.Options{
		Algorithm: samplers[slices.Index(Algorithms(), o.Algorithm)],
		Alpha:     dpmm.Concentration{Value: o.Alpha}, Start: start, Truncation: 2*clusters + 20,
	})
	if err != nil {
		return finding{}, err
	}
	found, err := m.follow(ctx, s, clusters, o, func() []int { return m.record(s) })
	if err == nil {
		for _, move := range s.Moves() {
			found.chain.Acceptance[move.Name] = round.Digits(move.Rate(), 3)
		}
	}
	return found, err
}

// sampler is a chain on the rows, grouped or not.
type sampler interface {
	tabular.State
	Alpha() float64
	Run(ctx context.Context, sweeps int, after func(sweep int)) error
}

// follow runs a chain that starts with some clusters, and sums up the labels that record gives.
func (m *model) follow(ctx context.Context, s sampler, clusters int, o Options, record func() []int) (found finding, err error) {
	found = finding{sweeps: cmp.Or(o.Sweeps, m.SweepsWithin(6e8, clusters, 20, 1000))}
	burnIn := found.sweeps / 4
	room := min(mostDraws, max(20, 2e7/len(m.Rows)))
	every := (found.sweeps-burnIn-1)/room + 1
	var draws [][]int
	var alphas []float64
	var trace []float64
	runErr := s.Run(ctx, found.sweeps, func(sweep int) {
		m.FillHoles(s)
		if sweep > burnIn && (found.sweeps-sweep)%every == 0 && err == nil {
			var logPosterior float64
			logPosterior, err = dpmm.LogPartitionPosterior(m.Family, m.Rows, s.Labels(), cmp.Or(o.Alpha, 1))
			draws, alphas, trace = append(draws, record()), append(alphas, s.Alpha()), append(trace, logPosterior)
		}
		o.Progress(sweep, found.sweeps)
	})
	if err := cmp.Or(runErr, err); err != nil {
		return found, err
	}
	for _, alpha := range alphas {
		found.alpha += alpha / float64(len(alphas))
	}
	found.chain = describeChain(draws, trace)
	if found.labels, err = summary.Optimal(draws); err != nil {
		return found, err
	}
	found.labels, found.confidence, err = summary.Assign(found.labels, draws)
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
	progress := func(done int) { o.Progress(done, o.Sweeps) }
	if o.Algorithm == variational {
		fit, err = dpmm.Variational(ctx, m.RNG, m.Family, m.Rows, dpmm.VariationalOptions{
			Alpha: dpmm.Concentration{Value: o.Alpha}, Start: start, Rounds: o.Sweeps, Progress: progress,
		})
	} else {
		options := dpmm.SUGSOptions{Orders: o.Sweeps, Progress: progress}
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
	return finding{labels: relabel.BySize(fit.Labels), confidence: confidence, sweeps: len(fit.Scores), alpha: fit.Alpha}, nil
}
