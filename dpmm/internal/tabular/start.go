package tabular

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/internal/numeric/draw"
	"github.com/hdptopics/hdptopics/internal/numeric/round"
)

// Fork returns a copy of the model for one chain, with its own random numbers
// and hidden numbers.
func (m *Model) Fork(seed uint64, chain int) *Model {
	fork := m.clone()
	fork.RNG = rand.New(rand.NewPCG(seed, uint64(chain)+1))
	fork.stream = rand.NewPCG(seed, uint64(chain)+1).Uint64()
	return fork
}

// clone shares the rows' numbers only if none is hidden.
func (m *Model) clone() *Model {
	c := *m
	if m.hides() {
		c.Rows = slices.Clone(m.Rows)
		for i, row := range m.Rows {
			c.Rows[i].Numbers = slices.Clone(row.Numbers)
		}
	}
	return &c
}

// First returns the pilot's labels, which suit the hidden numbers of a new fork.
func (m *Model) First() []int { return slices.Clone(m.first) }

// start returns first labels for a chain of the given length, and draws the
// hidden numbers to suit them. A chain seldom leaves a mode that is far from
// others, however poor it is. So it makes a few short trials on a sample of the
// rows, and goes on from the best. They begin at random, but the first may begin
// at the pilot's clusters. Last, it divides the clusters that join several.
func (m *Model) start(ctx context.Context, sweeps int, fromPilot bool) (labels []int, err error) {
	sample := m.subsample(pilotRows)
	trials := sample.SweepsWithin(2e7, m.Clusters(), 2, min(4, 2+sweeps/100))
	sweeps = min(1+sweeps/2, sample.SweepsWithin(1e8, m.Clusters(), 10, 25))
	var best *Model
	highest := 0.0
	for trial := range trials {
		own, first := sample.clone(), sample.first
		if k := m.Clusters(); trial > 0 || !fromPilot {
			first = own.scatter(k + 1 + m.RNG.IntN(k+2)) // too many, as clusters merge more easily than they split
		}
		found, score, err := own.try(ctx, first, sweeps)
		if err != nil {
			return nil, err
		}
		if best == nil || score > highest {
			best, labels, highest = own, found, score
		}
	}
	for i := 0; i < len(best.Rows) && m.hides(); i++ {
		copy(sample.Rows[i].Numbers, best.Rows[i].Numbers)
	}
	if labels, err = m.extend(sample, labels); err != nil {
		return nil, err
	}
	return m.divide(ctx, labels)
}

// try runs a short split-merge chain. Its score is the sum of the log posteriors of the last third.
func (m *Model) try(ctx context.Context, first []int, sweeps int) (labels []int, score float64, err error) {
	s, err := dpmm.New(m.RNG, m.Family, m.Rows, dpmm.Options{Alpha: m.alpha, Start: first, Repeats: min(m.Clusters()+1, 50)})
	if err != nil {
		return nil, 0, err
	}
	err = s.Run(ctx, sweeps, func(done int) {
		if m.RedrawFor(s); 3*done > 2*sweeps {
			score += m.LogPosterior(s.Labels())
		}
	})
	return s.Labels(), round.Digits(score, 9), err
}

// LogPosterior returns that of a partition, given the hidden numbers, at the pilot's α or else at 1.
func (m *Model) LogPosterior(labels []int) float64 {
	logPosterior, _ := dpmm.LogPartitionPosterior(m.Family, m.Rows, labels, cmp.Or(m.alpha.Value, 1)) // the pilot checked the rows
	return logPosterior
}

// Clusters returns how many the pilot found.
func (m *Model) Clusters() int { return slices.Max(m.first) + 1 }

// scatter gives each row the nearest of some centres. They are rows, drawn by
// their squared distance from the centres before, as in k-means++.
func (m *Model) scatter(centres int) []int {
	labels, least := make([]int, len(m.Rows)), slices.Repeat([]float64{math.Inf(1)}, len(m.Rows))
	logs := make([]float64, len(m.Rows))
	for k := range centres {
		centre := m.Rows[draw.FromLogs(m.RNG, logs)]
		for i, row := range m.Rows {
			if d := distance(row, centre); d < least[i] {
				labels[i], least[i] = k, d
			}
			logs[i] = math.Log(least[i] + 1e-9)
		}
	}
	return labels
}

// distance is squared. No column counts for more than a few deviations, lest outliers take every centre.
func distance(a, b family.Row) (sum float64) {
	for j, x := range a.Numbers {
		sum += min((x-b.Numbers[j])*(x-b.Numbers[j]), 16)
	}
	for j, level := range a.Levels {
		if level != b.Levels[j] {
			sum += 2
		}
	}
	return sum
}

// subsample returns a model of at most n of the rows, which it shares with m.
func (m *Model) subsample(n int) *Model {
	if len(m.Rows) <= n {
		return m
	}
	p := *m
	p.Rows, p.Holes, p.Ties, p.first = nil, nil, nil, nil
	chosen := m.RNG.Perm(len(m.Rows))[:n]
	slices.Sort(chosen)
	for _, i := range chosen {
		if p.Rows = append(p.Rows, m.Rows[i]); m.first != nil {
			p.first = append(p.first, m.first[i])
		}
	}
	for _, h := range m.Holes {
		if at, found := slices.BinarySearch(chosen, h.Row); found {
			p.Holes = append(p.Holes, Hole{at, h.Columns})
		}
	}
	for _, t := range m.Ties {
		if at, found := slices.BinarySearch(chosen, t.Row); found {
			p.Ties = append(p.Ties, Tie{at, t.Column, t.Low, t.High})
		}
	}
	return &p
}

// extend takes the labels of a subsample. It draws a cluster for every row, and
// the hidden numbers to suit it.
func (m *Model) extend(sample *Model, labels []int) ([]int, error) {
	if sample == m {
		return labels, nil
	}
	mixture, err := dpmm.NewMixture(m.Family, sample.Rows, labels, 1)
	if err != nil {
		return nil, err
	}
	clusters := Typical(mixture, len(sample.Rows))
	labels = make([]int, len(m.Rows))
	for i, row := range m.Rows {
		labels[i] = draw.FromLogs(m.RNG, LogJoints(row, clusters))
	}
	for _, h := range m.Holes {
		labels[h.Row] = draw.FromLogs(m.RNG, LogJoints(m.Known(h), clusters))
	}
	m.Redraw(labels, clusters)
	return labels, nil
}
