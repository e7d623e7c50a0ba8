// Package summary turns the draws of a Markov chain into answers and checks:
// convergence diagnostics for traces of numbers, and point estimates and
// comparisons for partitions. It knows no sampler.
package summary

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
)

// AutocorrelationTime returns τ = 1 + 2 Σ ρ(lag): the number of draws of the
// chain that are worth one independent draw. The sum is cut by Geyer's (1992)
// initial monotone sequence. It is NaN for a chain that is constant or has
// fewer than four draws, of whose mixing nothing can be said.
func AutocorrelationTime(chain []float64) float64 {
	n := len(chain)
	if n < 4 || slices.Min(chain) == slices.Max(chain) {
		return math.NaN()
	}
	cov := autocovariance(chain)
	tau, previous := -1.0, math.Inf(1)
	for lag := 0; lag+1 < n; lag += 2 {
		pair := min((cov[lag]+cov[lag+1])/cov[0], previous)
		if pair <= 0 {
			break
		}
		tau, previous = tau+2*pair, pair
	}
	// An alternating chain would otherwise claim unbounded precision.
	return max(tau, 1/max(1, math.Log10(float64(n))))
}

// EffectiveSize returns the number of independent draws that would estimate
// the mean as well as the chain does. It is NaN where [AutocorrelationTime] is.
func EffectiveSize(chain []float64) float64 {
	return float64(len(chain)) / AutocorrelationTime(chain)
}

// autocovariance returns the autocovariances by lag, up to a common factor.
func autocovariance(chain []float64) []float64 {
	padded := make([]float64, 2<<bits.Len(uint(len(chain)-1)))
	mean, _ := moments(chain)
	for i, x := range chain {
		padded[i] = x - mean
	}
	fft := fourier.NewFFT(len(padded))
	spectrum := fft.Coefficients(nil, padded)
	for i, z := range spectrum {
		spectrum[i] = complex(real(z)*real(z)+imag(z)*imag(z), 0)
	}
	return fft.Sequence(padded, spectrum)[:len(chain)]
}

// RHat returns the split potential scale reduction of Gelman and Rubin. It is
// near 1 if the halves of all chains agree, and above about 1.1 if they do not.
// One chain is enough. Chains of unequal length are cut to their last draws.
// It is 1 if all draws are equal, +Inf if the halves are constant but differ,
// and NaN with no chain or fewer than four draws in one.
func RHat(chains [][]float64) float64 {
	if len(chains) == 0 {
		return math.NaN()
	}
	half := len(slices.MinFunc(chains, func(a, b []float64) int { return len(a) - len(b) })) / 2
	if half < 2 {
		return math.NaN()
	}
	var means, variances []float64
	for _, chain := range chains {
		for part := range slices.Chunk(chain[len(chain)-2*half:], half) {
			mean, variance := moments(part)
			means, variances = append(means, mean), append(variances, variance)
		}
	}
	within, _ := moments(variances)
	_, between := moments(means)
	if within == 0 && between == 0 {
		return 1
	}
	return math.Sqrt(float64(half-1)/float64(half) + between/within)
}

// moments returns the mean and the unbiased variance, which is exactly 0 for
// equal values.
func moments(xs []float64) (mean, variance float64) {
	for i, x := range xs {
		delta := x - mean
		mean += delta / float64(i+1)
		variance += delta * (x - mean)
	}
	return mean, variance / float64(len(xs)-1)
}
