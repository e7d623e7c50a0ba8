package tabular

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
	gapClusters = 60 // the most clusters that k-means tries
)

// Pilot chooses the prior, and returns first labels for all rows. It works on a
// sample: from the clusters of the gap statistic it alternates between fitting
// the prior to the clusters and sampling the clusters under the prior.
func (m *Model) Pilot(ctx context.Context, alpha dpmm.Concentration) ([]int, error) {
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
		if s, err = dpmm.New(m.RNG, p.Family, p.Rows, dpmm.Options{Alpha: alpha, Start: labels}); err != nil {
			return nil, err
		}
		if labels, err = p.consensus(ctx, s); err != nil {
			return nil, err
		}
	}
	m.Prior, m.Family = p.Prior, p.Family
	if len(p.Rows) == len(m.Rows) {
		return labels, nil
	}
	mixture, err := dpmm.NewMixture(p.Family, p.Rows, labels, s.Alpha())
	if err != nil {
		return nil, err
	}
	return m.seatAll(Typical(mixture, len(p.Rows))), nil
}

// consensus runs a short chain and sums up its second half. Single draws split
// clusters by chance, and a prior fitted to them would grow ever narrower.
func (m *Model) consensus(ctx context.Context, s *dpmm.Sampler[family.Row, family.RowModel]) ([]int, error) {
	var draws [][]int
	err := s.Run(ctx, m.SweepsWithin(1e8, len(s.Sizes()), 5, 100), func(int) {
		m.FillHoles(s)
		draws = append(draws, s.Labels())
	})
	if err != nil {
		return nil, err
	}
	return summary.Optimal(draws[len(draws)/2:])
}

// subsample returns a model of at most n of the rows, which it shares with m.
func (m *Model) subsample(n int) *Model {
	if len(m.Rows) <= n {
		return m
	}
	p := &Model{RNG: m.RNG, Numeric: m.Numeric, Levels: m.Levels, LevelCount: m.LevelCount}
	chosen := m.RNG.Perm(len(m.Rows))[:n]
	slices.Sort(chosen)
	for _, i := range chosen {
		p.Rows = append(p.Rows, m.Rows[i])
	}
	for _, h := range m.Holes {
		if at, found := slices.BinarySearch(chosen, h.Row); found {
			p.Holes = append(p.Holes, Hole{at, h.Known})
		}
	}
	return p
}

// roughClusters returns nil if there are no numbers to go by.
func (m *Model) roughClusters(ctx context.Context) ([]int, error) {
	if len(m.Numeric) == 0 {
		return nil, nil
	}
	points := make([][]float64, len(m.Rows))
	for i, row := range m.Rows {
		points[i] = DrawnIn(row.Numbers) // outliers would stretch the gap statistic's box
	}
	return empirical.Gap(ctx, m.RNG, points, gapClusters)
}

// DrawnIn returns scaled numbers, kept within a few standard deviations.
func DrawnIn(numbers []float64) (near []float64) {
	const reach = 4
	for _, x := range numbers {
		near = append(near, min(max(x, -reach), reach))
	}
	return near
}

// bulk returns the numbers and labels of the largest clusters that hold four
// fifths of the rows. The rest are outliers, or small clusters that formed
// because they happen to be tight, and a prior fitted to those breeds more.
func (m *Model) bulk(labels []int) (points [][]float64, kept []int) {
	labels = relabel.BySize(labels)
	last := slices.Sorted(slices.Values(labels))[len(labels)*4/5]
	for i, k := range labels {
		if k <= last {
			points, kept = append(points, m.Rows[i].Numbers), append(kept, k)
		}
	}
	return points, kept
}

func (m *Model) choosePrior(labels []int) (err error) {
	var numbers *family.NormalInvWishart
	var levels *family.Categorical
	if len(m.Numeric) > 0 {
		if m.Prior, err = empirical.Estimate(m.bulk(labels)); err != nil {
			return err
		}
		if numbers, err = m.Prior.Family(); err != nil {
			return err
		}
	}
	if len(m.Levels) > 0 {
		levels, err = family.NewCategorical(m.Levels, m.LevelCount)
	}
	m.Family = family.NewMixed(numbers, levels)
	return err
}

// seatAll draws a cluster for every row, and the missing numbers to suit it.
func (m *Model) seatAll(clusters []dpmm.Cluster[family.RowModel]) []int {
	labels := make([]int, len(m.Rows))
	for i, row := range m.Rows {
		labels[i] = draw.FromLogs(m.RNG, LogJoints(row.Numbers, row.Levels, clusters))
	}
	for _, h := range m.Holes {
		labels[h.Row] = draw.FromLogs(m.RNG, LogJoints(h.Known, m.Rows[h.Row].Levels, clusters))
		m.Impute(h, clusters[labels[h.Row]].Parameter)
	}
	return labels
}
