// Package draw holds random draws that stay finite where the textbook ones
// underflow, most of them by working in log space.
package draw

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// LogGamma returns the log of a Gamma(shape, 1) draw. It is finite for tiny
// shapes, where the draw itself is 0, and -Inf if shape is not positive.
func LogGamma(rng *rand.Rand, shape float64) float64 {
	switch {
	case !(shape > 0):
		return math.Inf(-1)
	case shape < 1: // Gamma(a) is Gamma(a+1) U^(1/a)
		return LogGamma(rng, shape+1) - rng.ExpFloat64()/shape
	}
	return math.Log(distuv.Gamma{Alpha: shape, Beta: 1, Src: rng}.Rand())
}

// LogBeta returns log V and log(1-V) for one draw V from Beta(a, b).
func LogBeta(rng *rand.Rand, a, b float64) (logV, logRest float64) {
	x, y := LogGamma(rng, a), LogGamma(rng, b)
	total := LogAdd(x, y)
	return x - total, y - total
}

// negligible is a log ratio below which a weight cannot change a float64 sum.
const negligible = -40

// FromLogs returns an index with probability proportional to
// exp(logWeights[index]). It overwrites logWeights, which must not be empty.
func FromLogs(rng *rand.Rand, logWeights []float64) int {
	top := 0
	for i, w := range logWeights {
		if w > logWeights[top] {
			top = i
		}
	}
	peak, total := logWeights[top], 0.0
	for i, w := range logWeights {
		if i == top {
			total++
		} else if w-peak > negligible {
			total += math.Exp(w - peak)
		}
		logWeights[i] = total
	}
	u := rng.Float64() * total
	for i, cumulative := range logWeights {
		if u < cumulative {
			return i
		}
	}
	return top
}

// Accept reports whether a Metropolis-Hastings proposal with the given log
// ratio is taken. A ratio that is NaN is refused.
func Accept(rng *rand.Rand, logRatio float64) bool {
	return logRatio >= 0 || -rng.ExpFloat64() < logRatio
}

// LogAdd returns log(exp(a) + exp(b)).
func LogAdd(a, b float64) float64 {
	if a < b {
		a, b = b, a
	}
	if math.IsInf(b, -1) {
		return a
	}
	return a + math.Log1p(math.Exp(b-a))
}

// Normalise turns log weights into probabilities in place, and returns the
// log of their sum.
func Normalise(logWeights []float64) float64 {
	peak, total := slices.Max(logWeights), 0.0
	for i, w := range logWeights {
		logWeights[i] = 0
		if w-peak > negligible {
			logWeights[i] = math.Exp(w - peak)
			total += logWeights[i]
		}
	}
	for i := range logWeights {
		logWeights[i] /= total
	}
	return peak + math.Log(total)
}

// Slice takes one slice-sampling step from x (Neal 2003: stepping out by
// width, then shrinking). It leaves invariant the density exp(logDensity),
// which must be proper and positive at x.
func Slice(rng *rand.Rand, x, width float64, logDensity func(float64) float64) float64 {
	const maxSteps, maxShrinks = 200, 200
	level := logDensity(x) - rng.ExpFloat64()
	low := x - width*rng.Float64()
	high := low + width
	left := rng.IntN(maxSteps) // a random split of the steps keeps the move reversible
	for n := left; n > 0 && logDensity(low) >= level; n-- {
		low -= width
	}
	for n := maxSteps - 1 - left; n > 0 && logDensity(high) >= level; n-- {
		high += width
	}
	for range maxShrinks {
		y := low + (high-low)*rng.Float64()
		switch {
		case logDensity(y) >= level:
			return y
		case y < x:
			low = y
		default:
			high = y
		}
	}
	return x
}
