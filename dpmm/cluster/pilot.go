package cluster

import (
	"context"
	"slices"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/empirical"
	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/dpmm/summary"
	"github.com/hdptopics/hdptopics/internal/draw"
	"github.com/hdptopics/hdptopics/internal/relabel"
)

const (
	pilotRows   = 2000
	pilotRounds = 6
	gapClusters = 60  // the most clusters that k-means tries
	levelCount  = 0.5 // Jeffreys' prior on a column's categories
)

// pilot chooses the prior, and returns first labels for all rows. It works on a
// sample: from the clusters of the gap statistic it alternates between fitting
// the prior to the clusters and sampling the clusters under the prior.
func (m *model) pilot(ctx context.Context, alpha dpmm.Concentration) ([]int, error) {
	p := m.subsample(pilotRows)
	labels, err := p.roughClusters(ctx)
	if err != nil {
		return nil, err
	}
	var s *dpmm.Sampler[family.Row, family.RowModel]
	for range pilotRounds {
		if err := p.choosePrior(labels); err != nil {
			return nil, err
		}
		if s, err = dpmm.New(m.rng, p.family, p.rows, dpmm.Options{Alpha: alpha, Start: labels}); err != nil {
			return nil, err
		}
		if labels, err = p.consensus(ctx, s); err != nil {
			return nil, err
		}
	}
	m.prior, m.family = p.prior, p.family
	if len(p.rows) == len(m.rows) {
		return labels, nil
	}
	mixture, err := dpmm.NewMixture(p.family, p.rows, labels, s.Alpha())
	if err != nil {
		return nil, err
	}
	return m.seatAll(typical(mixture, len(p.rows))), nil
}

// consensus runs a short chain and sums up its second half. Single draws split
// clusters by chance, and a prior fitted to them would grow ever narrower.
func (m *model) consensus(ctx context.Context, s *dpmm.Sampler[family.Row, family.RowModel]) ([]int, error) {
	var draws [][]int
	err := s.Run(ctx, m.sweepsWithin(1e8, len(s.Sizes()), 5, 100), func(int) {
		m.fillHoles(s)
		draws = append(draws, s.Labels())
	})
	if err != nil {
		return nil, err
	}
	return summary.Optimal(draws[len(draws)/2:])
}

// subsample returns a model of at most n of the rows, which it shares with m.
func (m *model) subsample(n int) *model {
	if len(m.rows) <= n {
		return m
	}
	p := &model{rng: m.rng, numeric: m.numeric, levels: m.levels}
	chosen := m.rng.Perm(len(m.rows))[:n]
	slices.Sort(chosen)
	for _, i := range chosen {
		p.rows = append(p.rows, m.rows[i])
	}
	for _, h := range m.holes {
		if at, found := slices.BinarySearch(chosen, h.row); found {
			p.holes = append(p.holes, hole{at, h.known})
		}
	}
	return p
}

// roughClusters returns nil if there are no numbers to go by.
func (m *model) roughClusters(ctx context.Context) ([]int, error) {
	if len(m.numeric) == 0 {
		return nil, nil
	}
	points := make([][]float64, len(m.rows))
	for i, row := range m.rows {
		points[i] = drawnIn(row.Numbers) // outliers would stretch the gap statistic's box
	}
	return empirical.Gap(ctx, m.rng, points, gapClusters)
}

// drawnIn returns scaled numbers, kept within a few standard deviations.
func drawnIn(numbers []float64) (near []float64) {
	const reach = 4
	for _, x := range numbers {
		near = append(near, min(max(x, -reach), reach))
	}
	return near
}

// bulk returns the numbers and labels of the largest clusters that hold four
// fifths of the rows. The rest are outliers, or small clusters that formed
// because they happen to be tight, and a prior fitted to those breeds more.
func (m *model) bulk(labels []int) (points [][]float64, kept []int) {
	labels = relabel.BySize(labels)
	last := slices.Sorted(slices.Values(labels))[len(labels)*4/5]
	for i, k := range labels {
		if k <= last {
			points, kept = append(points, m.rows[i].Numbers), append(kept, k)
		}
	}
	return points, kept
}

func (m *model) choosePrior(labels []int) (err error) {
	var numbers *family.NormalInvWishart
	var levels *family.Categorical
	if len(m.numeric) > 0 {
		if m.prior, err = empirical.Estimate(m.bulk(labels)); err != nil {
			return err
		}
		if numbers, err = m.prior.Family(); err != nil {
			return err
		}
	}
	if len(m.levels) > 0 {
		levels, err = family.NewCategorical(m.levels, levelCount)
	}
	m.family = family.NewMixed(numbers, levels)
	return err
}

// seatAll draws a cluster for every row, and the missing numbers to suit it.
func (m *model) seatAll(clusters []dpmm.Cluster[family.RowModel]) []int {
	labels := make([]int, len(m.rows))
	for i, row := range m.rows {
		labels[i] = draw.FromLogs(m.rng, logJoints(row.Numbers, row.Levels, clusters))
	}
	for _, h := range m.holes {
		labels[h.row] = draw.FromLogs(m.rng, logJoints(h.known, m.rows[h.row].Levels, clusters))
		m.impute(h, clusters[labels[h.row]].Parameter)
	}
	return labels
}
