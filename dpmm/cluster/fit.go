package cluster

import (
	"cmp"
	"context"
	"slices"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/dpmm/summary"
	"github.com/hdptopics/hdptopics/internal/draw"
	"github.com/hdptopics/hdptopics/internal/relabel"
)

// finding is what an algorithm found.
type finding struct {
	labels     []int // from 0, by falling size
	confidence []float64
	sweeps     int
	alpha      float64
	chain      *Chain // nil for an approximation
}

// mostDraws is the most partitions that are kept of a chain.
const mostDraws = 500

func (m *model) sample(ctx context.Context, start []int, o Options) (finding, error) {
	clusters := slices.Max(start) + 1
	found := finding{sweeps: cmp.Or(o.Sweeps, m.sweepsWithin(6e8, clusters, 20, 1000))}
	s, err := dpmm.New(m.rng, m.family, m.rows, dpmm.Options{
		Algorithm: samplers[slices.Index(Algorithms(), o.Algorithm)],
		Alpha:     dpmm.Concentration{Value: o.Alpha}, Start: start, Truncation: 2*clusters + 20,
	})
	if err != nil {
		return found, err
	}
	burnIn := found.sweeps / 4
	room := min(mostDraws, max(20, 2e7/len(m.rows)))
	every := (found.sweeps-burnIn-1)/room + 1
	var draws [][]int
	var alphas []float64
	var trace []float64
	runErr := s.Run(ctx, found.sweeps, func(sweep int) {
		m.fillHoles(s)
		if sweep > burnIn && (found.sweeps-sweep)%every == 0 && err == nil {
			var logPosterior float64
			logPosterior, err = dpmm.LogPartitionPosterior(m.family, m.rows, s.Labels(), cmp.Or(o.Alpha, 1))
			draws, alphas, trace = append(draws, m.record(s)), append(alphas, s.Alpha()), append(trace, logPosterior)
		}
		o.Progress(sweep, found.sweeps)
	})
	if err := cmp.Or(runErr, err); err != nil {
		return found, err
	}
	for _, alpha := range alphas {
		found.alpha += alpha / float64(len(alphas))
	}
	found.chain = describeChain(draws, trace, s.Moves())
	if found.labels, err = summary.Optimal(draws); err != nil {
		return found, err
	}
	found.labels, found.confidence, err = summary.Assign(found.labels, draws)
	return found, err
}

// fillHoles is the Gibbs step on the missing numbers.
func (m *model) fillHoles(s *dpmm.Sampler[family.Row, family.RowModel]) {
	if len(m.holes) == 0 {
		return
	}
	labels, clusters := s.Labels(), s.Clusters()
	for _, h := range m.holes {
		m.impute(h, clusters[labels[h.row]].Parameter)
	}
}

// record returns a draw of the labels. A filled-in number holds its row in one
// cluster for many sweeps, so such rows take one more Gibbs step without it.
func (m *model) record(s *dpmm.Sampler[family.Row, family.RowModel]) []int {
	labels := s.Labels()
	if len(m.holes) > 0 {
		clusters := s.Clusters()
		for _, h := range m.holes {
			labels[h.row] = m.reseat(h, labels[h.row], clusters)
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
		fit, err = dpmm.Variational(ctx, m.rng, m.family, m.rows, dpmm.VariationalOptions{
			Alpha: dpmm.Concentration{Value: o.Alpha}, Start: start, Rounds: o.Sweeps, Progress: progress,
		})
	} else {
		options := dpmm.SUGSOptions{Orders: o.Sweeps, Progress: progress}
		if o.Alpha > 0 {
			options.Alphas = []float64{o.Alpha}
		}
		fit, err = dpmm.SUGS(ctx, m.rng, m.family, m.rows, options)
	}
	if err != nil {
		return finding{}, err
	}
	confidence := make([]float64, len(m.rows))
	for i, row := range m.rows {
		confidence[i] = fit.Membership(row)[fit.Labels[i]]
	}
	clusters := typical(fit.Mixture, len(m.rows))
	for _, h := range m.holes {
		p := logJoints(h.known, m.rows[h.row].Levels, clusters)
		draw.Normalise(p)
		confidence[h.row] = slices.Max(p)
		fit.Labels[h.row] = max(0, slices.Index(p, confidence[h.row]))
	}
	return finding{labels: relabel.BySize(fit.Labels), confidence: confidence, sweeps: len(fit.Scores), alpha: fit.Alpha}, nil
}
