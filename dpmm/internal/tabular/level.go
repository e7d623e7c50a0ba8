package tabular

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/internal/numeric/draw"
	"github.com/hdptopics/hdptopics/internal/numeric/round"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// One log posterior is far below another if the gap is over leastGap, and over
// gapDeviations times the standard deviation within a chain. They were checked
// on the public tables of the benchmark and on planted ones.
const leastGap, gapDeviations = 20, 5

// level estimates the log of the posterior mass where a chain that has just run
// on m is, but for a constant. It is the log posterior plus the entropy of the
// labels and hidden numbers. Clusters that overlap spread their mass over many
// partitions, so without that a chain that wrongly joins them would seem the best.
func (m *Model) level(c Chain) (float64, error) {
	last := len(c.Draws) - 1
	mixture, err := dpmm.NewMixture(m.Family, m.Rows, c.Draws[last], 1)
	if err != nil {
		return 0, err
	}
	sum, clusters := stat.Mean(c.Trace, nil), Typical(mixture, len(m.Rows))
	if m.hides() { // only the last draw's hidden numbers are at hand
		sum = c.Trace[last]
	}
	observed := m.observed()
	for i, row := range m.Rows {
		p := LogJoints(row, clusters)
		logDensity := draw.Normalise(p)
		sum += stat.Entropy(p)
		if x, hides := observed[i]; hides {
			for k, c := range clusters {
				p[k] = math.Log(float64(c.Size)) + LogLikely(x, m.Numeric, c.Parameter)
			}
			sum += draw.Normalise(p) - logDensity
		}
	}
	return round.Places(sum, 2), nil
}

// observed returns the rows that have hidden numbers, by index, as the table has them.
func (m *Model) observed() map[int]family.Row {
	rows := map[int]family.Row{}
	for _, h := range m.Holes {
		rows[h.Row] = m.Known(h)
	}
	for _, t := range m.Ties {
		if _, copied := rows[t.Row]; !copied {
			rows[t.Row] = m.Known(Hole{Row: t.Row})
		}
		intervals := m.Numeric[t.Column].intervals
		at := slices.IndexFunc(intervals, func(i interval) bool { return i.low == t.Low && i.high == t.High })
		rows[t.Row].Numbers[t.Column] = intervals[at].value
	}
	return rows
}

// compare returns the chains that reach the best level, and how
// far below it each of the others is.
func compare(chains []Chain) (best []Chain, gaps []float64) {
	var levels, deviations []float64
	for _, c := range chains {
		levels, deviations = append(levels, c.level), append(deviations, stat.PopStdDev(c.Trace, nil))
	}
	slices.Sort(deviations) // for the median, as a chain that climbs has a wide one
	far := max(leastGap, round.Places(gapDeviations*deviations[(len(chains)-1)/2], 2))
	for k, level := range levels {
		if gap := slices.Max(levels) - level; gap > far {
			gaps = append(gaps, gap)
		} else {
			best = append(best, chains[k])
		}
	}
	return best, gaps
}

// Notes says which chains were left out.
func (p Pool) Notes() []string {
	if len(p.Gaps) == 0 {
		return nil
	}
	text := func(gap float64) string { return prose.Number(int(math.Round(gap))) }
	by := text(slices.Min(p.Gaps))
	if most := text(slices.Max(p.Gaps)); most != by {
		by += " to " + most
	}
	return []string{fmt.Sprintf("left out %d of %d chains, which stayed below the best by %s in log posterior", len(p.Gaps), len(p.Gaps)+len(p.Chains), by)}
}
