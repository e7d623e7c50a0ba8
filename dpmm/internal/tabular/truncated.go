package tabular

import (
	"math"
	"math/rand/v2"

	"github.com/hdptopics/hdptopics/internal/numeric/logmath"
)

// drawBetween returns a standard normal draw, given that it lies between low
// and high. It is rejection sampling from a normal, a uniform or an
// exponential (Robert 1995), which stays exact and quick however far out they are.
func drawBetween(rng *rand.Rand, low, high float64) float64 {
	if low+high < 0 {
		return -drawBetween(rng, -high, -low)
	}
	if !(low < high) {
		return low
	}
	peak := max(low, 0)
	switch {
	case (high-peak)*(high+peak) < 4:
		for {
			if x := low + (high-low)*rng.Float64(); 2*rng.ExpFloat64() >= (x-peak)*(x+peak) {
				return x
			}
		}
	case low < 0:
		for {
			if x := rng.NormFloat64(); low <= x && x <= high {
				return x
			}
		}
	}
	rate := (low + math.Hypot(low, 2)) / 2
	for {
		if x := low + rng.ExpFloat64()/rate; x <= high && 2*rng.ExpFloat64() >= (x-rate)*(x-rate) {
			return x
		}
	}
}

// momentsBetween returns the log probability that a standard normal lies
// between low and high, and its mean and variance if it does.
func momentsBetween(low, high float64) (logProbability, mean, variance float64) {
	const far = 30 // beyond this the tail underflows, and is all but exponential
	if low+high < 0 {
		logProbability, mean, variance = momentsBetween(-high, -low)
		return logProbability, -mean, variance
	}
	p := (math.Erfc(low/math.Sqrt2) - math.Erfc(high/math.Sqrt2)) / 2
	if low > far || high-low < 1e-6 {
		return logmath.Normal(low, 0, 1) + math.Log(min(high-low, 1/max(low, 0))), low, 0
	}
	low, high = max(low, -2*far), min(high, 2*far)
	density := func(x float64) float64 { return math.Exp(-x*x/2) / (math.Sqrt2 * math.SqrtPi * p) }
	a, b := density(low), density(high)
	mean = a - b
	return math.Log(p), mean, min(max(1+low*a-high*b-mean*mean, 0), 1)
}
