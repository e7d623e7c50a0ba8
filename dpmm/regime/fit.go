package regime

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/internal/numeric/draw"
)

// fitMixture fits normals to draws, under a weak prior that each is as wide as
// a typical mode. The prior keeps covariances from becoming singular, which is
// how plain EM fails on the repeated points of a Markov chain.
func fitMixture(ctx context.Context, rng *rand.Rand, draws [][]float64, variances []float64, o Options) (Mixture, error) {
	d := len(variances)
	centre, scale, kappa := make([]float64, d), make([][]float64, d), 1.0
	column := make([]float64, len(draws))
	for j := range d {
		for i, x := range draws {
			column[i] = x[j]
		}
		mean, variance := stat.MeanVariance(column, nil)
		centre[j], kappa = mean, min(kappa, variances[j]/variance) // means may lie as far apart as the draws
		scale[j] = make([]float64, d)
		scale[j][j] = variances[j]
	}
	prior, err := family.NewNormalInvWishart(centre, kappa, float64(d+2), scale)
	if err != nil {
		return nil, fmt.Errorf("regime: no mixture fits the draws: %w", err)
	}
	if o.Fitter == SUGS {
		return fitSUGS(ctx, rng, prior, draws)
	}
	e := em{rng, prior, variances}
	if o.Components > 0 {
		return e.bestOf(3, draws, o.Components), ctx.Err()
	}
	return e.search(ctx, draws)
}

func fitSUGS(ctx context.Context, rng *rand.Rand, prior *family.NormalInvWishart, draws [][]float64) (m Mixture, err error) {
	fit, err := dpmm.SUGS(ctx, rng, prior, draws, dpmm.SUGSOptions{})
	if err != nil {
		return nil, err
	}
	for _, c := range fit.Components {
		m = append(m, Component{c.Weight / (1 - fit.Unseen.Weight), c.Posterior.Mean()})
	}
	return m, nil
}

type em struct {
	rng       *rand.Rand
	prior     *family.NormalInvWishart
	variances []float64 // the units of distance
}

// search adds components until three more have not predicted held-out draws
// better. Draws are held out in runs, because neighbours in a chain are alike.
func (e em) search(ctx context.Context, draws [][]float64) (Mixture, error) {
	const runs, patience, most, worthwhile = 30, 3, 30, 0.002
	var fitted, heldOut [][]float64
	for i, x := range draws {
		if i*runs/len(draws)%3 == 1 {
			heldOut = append(heldOut, x)
		} else {
			fitted = append(fitted, x)
		}
	}
	var best Mixture
	bestScore, bestK := 0.0, 0
	for k := 1; k <= min(bestK+patience, most); k++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		m, _ := e.climb(e.seed(fitted, k), fitted)
		score := 0.0
		for _, x := range heldOut {
			score += m.LogDensity(x) / float64(len(heldOut))
		}
		if k == 1 || score > bestScore+worthwhile {
			best, bestScore, bestK = m, score, k
		}
	}
	best, _ = e.climb(best, draws)
	return best, nil
}

// bestOf returns the likeliest of several fits of k components.
func (e em) bestOf(starts int, draws [][]float64, k int) (best Mixture) {
	bestScore := 0.0
	for range starts {
		if m, score := e.climb(e.seed(draws, k), draws); best == nil || score > bestScore {
			best, bestScore = m, score
		}
	}
	return best
}

// seed picks k centres, each by the cube of its distance from the earlier ones,
// and fits a component to the draws nearest to each.
func (e em) seed(draws [][]float64, k int) Mixture {
	nearest, distances := make([]int, len(draws)), slices.Repeat([]float64{math.MaxFloat64}, len(draws))
	weights := make([]float64, len(draws))
	for c := range k {
		centre := draws[draw.FromLogs(e.rng, weights)]
		for i, x := range draws {
			squared := 0.0
			for j, v := range x {
				squared += (v - centre[j]) * (v - centre[j]) / e.variances[j]
			}
			if squared < distances[i] {
				nearest[i], distances[i] = c, squared
			}
			weights[i] = 1.5 * math.Log(distances[i])
		}
	}
	return e.maximise(draws, k, func(i int, shares []float64) {
		clear(shares)
		shares[nearest[i]] = 1
	})
}

// climb alternates the E and M steps until the mean log density, which it
// returns, has all but stopped rising.
func (e em) climb(m Mixture, draws [][]float64) (Mixture, float64) {
	const mostRounds, tolerance = 100, 5e-4
	score := math.Inf(-1)
	for range mostRounds {
		before, last := m, score
		score = 0
		m = e.maximise(draws, len(before), func(i int, shares []float64) {
			score += draw.Normalise(before.appendLogJoints(shares[:0], draws[i])) / float64(len(draws))
		})
		if score < last+tolerance {
			break
		}
	}
	return m, score
}

// maximise is the M step: it fits each of k components to its shares of the
// draws, as expect gives them, and drops those that have none.
func (e em) maximise(draws [][]float64, k int, expect func(i int, shares []float64)) (m Mixture) {
	const negligible = 1e-6
	posteriors := make([]dpmm.SoftPosterior[[]float64, *family.Gaussian], k)
	for c := range posteriors {
		posteriors[c] = e.prior.NewPosterior().(dpmm.SoftPosterior[[]float64, *family.Gaussian])
	}
	shares, sizes, total := make([]float64, k), make([]float64, k), 0.0
	for i, x := range draws {
		expect(i, shares)
		for c, share := range shares {
			if share > negligible {
				posteriors[c].AddShare(x, share)
				sizes[c] += share
				total += share
			}
		}
	}
	for c, size := range sizes {
		if size > 0 {
			m = append(m, Component{size / total, posteriors[c].Mean()})
		}
	}
	return m
}
