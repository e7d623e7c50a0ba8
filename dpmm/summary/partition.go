package summary

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/internal/numeric/relabel"
)

// Similarity returns the posterior similarity matrix of some draws of the
// items' labels: the share of draws in which each pair of items is together.
// It takes n² memory for n items, which [Optimal] does not.
func Similarity(draws [][]int) ([][]float64, error) {
	n, err := countItems(draws)
	if err != nil {
		return nil, err
	}
	matrix := slices.Collect(slices.Chunk(make([]float64, n*n), n))
	for _, labels := range draws {
		for i, row := range matrix {
			for j, label := range labels[:i+1] {
				if label == labels[i] {
					row[j]++
				}
			}
		}
	}
	for i, row := range matrix {
		for j := range i + 1 {
			row[j] /= float64(len(draws))
			matrix[j][i] = row[j]
		}
	}
	return matrix, nil
}

// Optimal returns one partition that stands for the draws: it minimises the
// mean variation of information to them (Wade and Ghahramani 2018). Clusters
// are numbered from 0 by falling size.
//
// The search is greedy, so the minimum is local. It starts from the best of a
// few draws, moves items and merges clusters, and works on each draw's table of
// counts against the estimate (Rastelli and Friel 2018). A pass takes time in
// proportion to items × draws × clusters.
func Optimal(draws [][]int) ([]int, error) {
	n, err := countItems(draws)
	if err != nil {
		return nil, err
	}
	const starts, passes = 10, 50
	e := newEstimate(draws, n)
	best, least := draws[0], math.Inf(1)
	for s := 0; s < len(draws); s += (len(draws) + starts - 1) / starts {
		if e.set(draws[s]); e.loss() < least-tolerance {
			best, least = draws[s], e.loss()
		}
	}
	e.set(best)
	for range passes {
		if !e.moveItems() && !e.mergeClusters() {
			break
		}
	}
	return relabel.BySize(e.labels), nil
}

// tolerance keeps rounding, which differs between CPUs, from breaking ties.
const tolerance = 1e-7

// estimate is a partition and its counts against every cluster of every draw.
// With f(m) = m log m, its loss is, but for a constant and a factor,
//
//	Σ f(size) - 2/draws Σ f(cell).
type estimate struct {
	labels []int
	sizes  []int
	homes  [][]int32 // by item and draw: a row of cells
	cells  [][]int32 // by cluster of a draw, and cluster of the estimate
	f      []float64
	weight float64 // 2/draws
}

func newEstimate(draws [][]int, n int) *estimate {
	e := &estimate{weight: 2 / float64(len(draws)), f: make([]float64, n+2)}
	for m := 1; m < len(e.f); m++ {
		e.f[m] = float64(m) * math.Log(float64(m))
	}
	e.homes = slices.Collect(slices.Chunk(make([]int32, n*len(draws)), len(draws)))
	rows := 0
	for s, labels := range draws {
		codes, sizes := relabel.ByAppearance(labels)
		for i, code := range codes {
			e.homes[i][s] = int32(rows + code)
		}
		rows += len(sizes)
	}
	e.cells = make([][]int32, rows)
	return e
}

// set makes labels the estimate, with one more cluster that is empty.
func (e *estimate) set(labels []int) {
	var sizes []int
	e.labels, sizes = relabel.ByAppearance(labels)
	e.sizes = make([]int, len(sizes)+1)
	for row := range e.cells {
		e.cells[row] = make([]int32, len(e.sizes))
	}
	for i := range e.labels {
		e.count(i, 1)
	}
}

func (e *estimate) count(item int, change int32) {
	k := e.labels[item]
	e.sizes[k] += int(change)
	for _, row := range e.homes[item] {
		e.cells[row][k] += change
	}
}

func (e *estimate) loss() (sum float64) {
	for _, row := range e.cells {
		for _, m := range row {
			sum -= e.weight * e.f[m]
		}
	}
	for _, m := range e.sizes {
		sum += e.f[m]
	}
	return sum
}

// moveItems puts each item where it costs least, and reports whether any moved.
func (e *estimate) moveItems() (moved bool) {
	costs := make([]float64, len(e.sizes))
	for i, was := range e.labels {
		e.count(i, -1)
		for k, m := range e.sizes {
			costs[k] = e.f[m+1] - e.f[m]
		}
		for _, row := range e.homes[i] {
			for k, m := range e.cells[row] {
				costs[k] -= e.weight * (e.f[m+1] - e.f[m])
			}
		}
		for k, cost := range costs {
			if cost < costs[e.labels[i]]-tolerance {
				e.labels[i] = k
			}
		}
		e.count(i, 1)
		moved = moved || e.labels[i] != was
	}
	if moved {
		e.set(e.labels)
	}
	return moved
}

// mergeClusters makes the merge that saves most, and reports whether any does.
func (e *estimate) mergeClusters() bool {
	into, from, least := 0, 0, 0.0
	for a, m := range e.sizes {
		for b, n := range e.sizes[:a] {
			change := e.f[m+n] - e.f[m] - e.f[n]
			for _, row := range e.cells {
				change -= e.weight * (e.f[row[a]+row[b]] - e.f[row[a]] - e.f[row[b]])
			}
			if change < least-tolerance {
				into, from, least = b, a, change
			}
		}
	}
	for i, k := range e.labels {
		if k == from {
			e.labels[i] = into
		}
	}
	e.set(e.labels)
	return into != from
}

// Assign gives each item the cluster of pivot, such as the partition from
// [Optimal], that the draws put it in most often, and the share of draws that
// do. For this the clusters of each draw are matched one to one with those of
// pivot, largest overlap first. Clusters are numbered from 0 by falling size.
//
// An item that wavers between two clusters can be alone in the optimal
// partition. Here it goes to the likelier one.
func Assign(pivot []int, draws [][]int) (labels []int, probability []float64, err error) {
	n, err := countItems(draws)
	if err != nil {
		return nil, nil, err
	}
	if len(pivot) != n {
		return nil, nil, fmt.Errorf("summary: %d labels for %d items", len(pivot), n)
	}
	labels, sizes := relabel.ByAppearance(pivot)
	votes := slices.Collect(slices.Chunk(make([]int32, n*len(sizes)), len(sizes)))
	for _, drawn := range draws {
		match := matchClusters(drawn, labels)
		for i, label := range drawn {
			if k, ok := match[label]; ok {
				votes[i][k]++
			}
		}
	}
	probability = make([]float64, n)
	for i, row := range votes {
		most := slices.Max(row)
		if row[labels[i]] < most {
			labels[i] = slices.Index(row, most)
		}
		probability[i] = float64(most) / float64(len(draws))
	}
	return relabel.BySize(labels), probability, nil
}

// matchClusters gives clusters of a their own clusters of b.
func matchClusters(a, b []int) map[int]int {
	overlap := map[[2]int]int{}
	for i := range a {
		overlap[[2]int{a[i], b[i]}]++
	}
	match, taken := map[int]int{}, map[int]bool{}
	for _, pair := range slices.SortedFunc(maps.Keys(overlap), func(p, q [2]int) int {
		return cmp.Or(overlap[q]-overlap[p], slices.Compare(p[:], q[:]))
	}) {
		if _, matched := match[pair[0]]; !matched && !taken[pair[1]] {
			match[pair[0]], taken[pair[1]] = pair[1], true
		}
	}
	return match
}

func countItems(draws [][]int) (int, error) {
	if len(draws) == 0 || len(draws[0]) == 0 {
		return 0, errors.New("summary: no draws, or no items")
	}
	for s, labels := range draws {
		if len(labels) != len(draws[0]) {
			return 0, fmt.Errorf("summary: draw %d has %d items, but the first has %d", s, len(labels), len(draws[0]))
		}
	}
	return len(draws[0]), nil
}
