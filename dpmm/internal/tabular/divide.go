package tabular

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/internal/numeric/relabel"
	"github.com/hdptopics/hdptopics/internal/numeric/round"
)

// A cluster is cut into this many parts, which then have this many sweeps to
// merge again. Both were checked on planted tables of 50 and of 150 clusters.
const dividedParts, dividedSweeps = 4, 4

// divide splits the clusters that join several. A chain proposes a split only
// when two random rows share a cluster, which among many clusters is rare. So
// each cluster is started again on its own from too many (Hastie et al. 2014,
// section 3.1). If that is far better, its parts are kept and tried in turn.
func (m *Model) divide(ctx context.Context, labels []int) ([]int, error) {
	labels, sizes := relabel.ByAppearance(labels)
	queue := make([][]int, len(sizes))
	for i, k := range labels {
		queue[k] = append(queue[k], i)
	}
	for k := 0; k < len(queue); k++ {
		parts, err := m.partsOf(ctx, queue[k])
		if err != nil {
			return nil, err
		}
		for _, part := range parts {
			for _, i := range part {
				labels[i] = len(queue)
			}
			queue = append(queue, part)
		}
	}
	labels, _ = relabel.ByAppearance(labels)
	return labels, nil
}

// partsOf returns the rows of each part of a cluster, or nil if it is better whole.
func (m *Model) partsOf(ctx context.Context, rows []int) ([][]int, error) {
	if len(rows) < 2*dividedParts {
		return nil, nil
	}
	own := &Model{Family: m.Family, alpha: m.alpha, RNG: rand.New(rand.NewPCG(m.stream, uint64(rows[0])))}
	for _, i := range rows {
		own.Rows = append(own.Rows, m.Rows[i])
	}
	s, err := dpmm.New(own.RNG, own.Family, own.Rows, dpmm.Options{Alpha: dpmm.Concentration{Value: 1}, Start: own.scatter(dividedParts), Repeats: 1})
	if err != nil {
		return nil, err
	}
	if err := s.Run(ctx, dividedSweeps, nil); err != nil {
		return nil, err
	}
	labels := s.Labels()
	if gain := own.LogPosterior(labels) - own.LogPosterior(make([]int, len(rows))); !(round.Places(gain, 3) > leastGap) {
		return nil, nil
	}
	parts := make([][]int, slices.Max(labels)+1)
	for at, k := range labels {
		parts[k] = append(parts[k], rows[at])
	}
	return parts, nil
}
