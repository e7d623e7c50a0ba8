package empirical

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hdptopics/hdptopics/internal/numeric/relabel"
)

// Gap clusters points by k-means, with the k that the gap
// statistic chooses (Tibshirani, Walther and Hastie 2001), and returns their
// labels from 0. The gap is how much tighter the clusters are, in logs, than
// those of uniform points in the same box. The choice is the least k whose gap
// is within a standard error of the largest. Large k are tried in wider steps,
// and none beyond most, the root of the number of points, or far beyond the best so far.
//
// Distances are Euclidean, so the coordinates should be on one scale. The cost
// is in proportion to the points: of very many, pass a sample.
func Gap(ctx context.Context, rng *rand.Rand, points [][]float64, most int) ([]int, error) {
	const references, restarts = 5, 4
	if err := checkPoints(points); err != nil {
		return nil, err
	}
	if most < 1 {
		return nil, errors.New("empirical: most must be at least 1")
	}
	var uniforms [references][][]float64
	for b := range uniforms {
		uniforms[b] = uniformLike(rng, points)
	}
	var fits [][]int
	var gaps, errs []float64
	top, topK := 0, 1 // the place of the largest gap, and its k
	for k := 1; k <= most && k*k <= len(points) && k <= 2*topK+10; k += 1 + k/12 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		labels, spread := kMeans(rng, points, k)
		for range restarts - 1 {
			if other, less := kMeans(rng, points, k); less < spread*(1-1e-9) {
				labels, spread = other, less
			}
		}
		if spread == 0 { // as many clusters as distinct points
			return labels, nil
		}
		var sum, squares float64
		for _, uniform := range uniforms {
			_, w := kMeans(rng, uniform, k)
			gap := math.Log(w / spread)
			sum, squares = sum+gap/references, squares+gap*gap/references
		}
		fits, gaps = append(fits, labels), append(gaps, sum)
		errs = append(errs, math.Sqrt(max(0, squares-sum*sum)*(1+1.0/references)))
		if sum > gaps[top] {
			top, topK = len(gaps)-1, k
		}
	}
	return fits[slices.IndexFunc(gaps, func(gap float64) bool { return gap >= gaps[top]-errs[top] })], nil
}

func uniformLike(rng *rand.Rand, points [][]float64) [][]float64 {
	low, high := slices.Clone(points[0]), slices.Clone(points[0])
	for _, x := range points {
		for j, v := range x {
			low[j], high[j] = min(low[j], v), max(high[j], v)
		}
	}
	uniform := matrix(len(points), len(low))
	for _, x := range uniform {
		for j := range x {
			x[j] = low[j] + (high[j]-low[j])*rng.Float64()
		}
	}
	return uniform
}

// kMeans is Lloyd's algorithm. It also returns the sum of squared distances to the centres.
func kMeans(rng *rand.Rand, points [][]float64, k int) (labels []int, spread float64) {
	const rounds, enough = 20, 0.998
	centres, labels := seedCentres(rng, points, k), make([]int, len(points))
	previous := math.Inf(1)
	for range rounds {
		sums, sizes := matrix(k, len(points[0])), make([]float64, k)
		spread = 0
		for i, x := range points {
			least := math.Inf(1)
			for c, centre := range centres {
				if d := distance(x, centre); d < least {
					labels[i], least = c, d
				}
			}
			spread += least
			sizes[labels[i]]++
			for j, v := range x {
				sums[labels[i]][j] += v
			}
		}
		if spread == 0 || spread >= enough*previous {
			break
		}
		previous = spread
		for c, sum := range sums {
			for j := range sum {
				sum[j] /= max(sizes[c], 1)
			}
		}
		centres = sums
	}
	labels, _ = relabel.ByAppearance(labels)
	return labels, spread
}

// seedCentres is k-means++: each centre is a point, drawn by its squared
// distance from the centres before.
func seedCentres(rng *rand.Rand, points [][]float64, k int) [][]float64 {
	centres := [][]float64{points[rng.IntN(len(points))]}
	nearest := slices.Repeat([]float64{math.Inf(1)}, len(points))
	for len(centres) < k {
		total := 0.0
		for i, x := range points {
			nearest[i] = min(nearest[i], distance(x, centres[len(centres)-1]))
			total += nearest[i]
		}
		i := 0
		for u := total * rng.Float64(); i < len(points)-1 && u >= nearest[i]; i++ {
			u -= nearest[i]
		}
		centres = append(centres, points[i])
	}
	return centres
}

func distance(a, b []float64) (squared float64) {
	for j, v := range b[:len(a)] {
		squared += (a[j] - v) * (a[j] - v)
	}
	return squared
}

func matrix(rows, columns int) [][]float64 {
	return slices.Collect(slices.Chunk(make([]float64, rows*columns), columns))
}
