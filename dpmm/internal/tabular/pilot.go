package tabular

import (
	"context"
	"slices"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/empirical"
	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/dpmm/summary"
	"github.com/hdptopics/hdptopics/internal/numeric/relabel"
)

const (
	pilotRows   = 2000
	pilotRounds = 6
	gapClusters = 60 // the most clusters that k-means tries
)

// Pilot chooses the prior, and finds rough clusters. It works on a
// sample: from the clusters of the gap statistic it alternates between fitting
// the prior to the clusters and sampling the clusters under the prior.
func (m *Model) Pilot(ctx context.Context, alpha dpmm.Concentration) error {
	m.alpha = alpha
	p := m.subsample(pilotRows)
	labels, err := p.roughClusters(ctx)
	if err != nil {
		return err
	}
	for round := range pilotRounds {
		if err := p.choosePrior(labels); err != nil {
			return err
		}
		s, err := dpmm.New(m.RNG, p.Family, p.Rows, dpmm.Options{Alpha: alpha, Start: labels})
		if err != nil {
			return err
		}
		if labels, err = p.consensus(ctx, s); err != nil {
			return err
		}
		if round == 0 { // the rough clusters can be far too few, as they ignore categories
			if labels, err = p.divide(ctx, labels); err != nil {
				return err
			}
		}
	}
	m.Prior, m.Family = p.Prior, p.Family
	m.first, err = m.extend(p, labels)
	return err
}

// consensus runs a short chain and sums up its second half. Single draws split
// clusters by chance, and a prior fitted to them would grow ever narrower.
func (m *Model) consensus(ctx context.Context, s *dpmm.Sampler[family.Row, family.RowModel]) ([]int, error) {
	var draws [][]int
	err := s.Run(ctx, m.SweepsWithin(1e8, len(s.Sizes()), 5, 50), func(int) {
		m.RedrawFor(s)
		draws = append(draws, s.Labels())
	})
	if err != nil {
		return nil, err
	}
	return summary.Optimal(draws[len(draws)/2:])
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
		for j, s := range m.Numeric { // ties cannot show a cluster that is narrower than their intervals
			m.Prior.Scale[j] = max(m.Prior.Scale[j], float64(float32(float64(len(m.Numeric)+2)*s.coarseness*s.coarseness/2)))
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
