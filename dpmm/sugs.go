package dpmm

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hdptopics/hdptopics/internal/numeric/draw"
	"github.com/hdptopics/hdptopics/internal/numeric/relabel"
)

// SUGSOptions are the settings of [SUGS]. The zero value is the default.
type SUGSOptions struct {
	// Alphas are the values that α may take, all equally likely at first. One
	// value fixes it. By default they are the powers of 2 from 1/64 to 8.
	Alphas []float64
	// Orders is the number of random orders of the items to try; 10 by default.
	Orders int
	// Progress, unless nil, is called after each order.
	Progress func(done, total int)
}

// SUGS fits a mixture by sequential updating and greedy search (Wang and Dunson
// 2011): each item in turn joins for good its most probable cluster, given the
// items before it. This is an approximation, and depends on the order, so the
// most probable partition of several orders is kept.
func SUGS[X, P any](ctx context.Context, rng *rand.Rand, family Conjugate[X, P], data []X, o SUGSOptions) (*Approximation[X, P], error) {
	err := checkData(family, data)
	if o.Orders < 0 {
		err = errors.New("dpmm: Orders must not be negative")
	}
	if len(o.Alphas) == 0 {
		o.Alphas = []float64{1. / 64, 1. / 32, 1. / 16, 1. / 8, 1. / 4, 1. / 2, 1, 2, 4, 8}
	}
	for _, alpha := range o.Alphas {
		err = cmp.Or(err, checkAlpha(alpha))
	}
	if err != nil {
		return nil, err
	}
	var best Approximation[X, P]
	orders := cmp.Or(o.Orders, 10)
	for done := range orders {
		labels, err := greedyPass(ctx, family, data, rng.Perm(len(data)), o.Alphas)
		if err != nil {
			return nil, err
		}
		labels, sizes := relabel.ByAppearance(labels)
		alpha, logPrior := gridPosterior(sizes, o.Alphas)
		mixture := newMixture(family, data, labels, alpha)
		score := logPrior + mixture.logMarginal()
		if done == 0 || score > slices.Max(best.Scores) {
			best.Mixture, best.Labels, best.Alpha = mixture, labels, alpha
		}
		best.Scores = append(best.Scores, score)
		if o.Progress != nil {
			o.Progress(done+1, orders)
		}
	}
	return &best, nil
}

// greedyPass labels the items in the given order. After i items, the next one
// joins a cluster with prior probability size × E[1/(α+i)], and opens one with
// E[α/(α+i)], over what the labels so far say of α (Yang 2011, section 3.5.1).
func greedyPass[X, P any](ctx context.Context, family Conjugate[X, P], data []X, order []int, alphas []float64) ([]int, error) {
	labels := make([]int, len(data))
	belief := slices.Repeat([]float64{1 / float64(len(alphas))}, len(alphas))
	posteriors := []Posterior[X, P]{family.NewPosterior()} // the last is always empty
	var sizes, scores []float64
	for seen, i := range order {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var join, open float64
		for m, alpha := range alphas {
			join += belief[m] / (alpha + float64(seen))
			open += belief[m] * alpha / (alpha + float64(seen))
		}
		scores = scores[:0]
		for k, size := range sizes {
			scores = append(scores, math.Log(size*join)+posteriors[k].LogPredictive(data[i]))
		}
		scores = append(scores, math.Log(open)+posteriors[len(sizes)].LogPredictive(data[i]))
		k := largest(scores)
		for m, alpha := range alphas {
			if k == len(sizes) {
				belief[m] *= alpha / (alpha + float64(seen)) / open
			} else {
				belief[m] /= (alpha + float64(seen)) * join
			}
		}
		if k == len(sizes) {
			sizes, posteriors = append(sizes, 0), append(posteriors, family.NewPosterior())
		}
		labels[i] = k
		sizes[k]++
		posteriors[k].Add(data[i])
	}
	return labels, nil
}

// gridPosterior returns the mean of α given a partition, and the log prior
// probability of the partition, when α is one of alphas.
func gridPosterior(sizes []int, alphas []float64) (mean, logPrior float64) {
	weights := make([]float64, len(alphas))
	for m, alpha := range alphas {
		weights[m] = logPartitionPrior(sizes, alpha)
	}
	logPrior = draw.Normalise(weights) - math.Log(float64(len(alphas)))
	for m, alpha := range alphas {
		mean += weights[m] * alpha
	}
	return mean, logPrior
}
