package dpmm

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/hdptopics/hdptopics/internal/numeric/draw"
	"github.com/hdptopics/hdptopics/internal/numeric/logmath"
)

// GammaPrior is the density proportional to a^(Shape-1) exp(-Rate a).
type GammaPrior struct{ Shape, Rate float64 }

// Concentration is the concentration of a Dirichlet process. It is learned if
// it has a Prior, and fixed at Value if Prior is zero.
type Concentration struct {
	Value float64
	Prior GammaPrior
}

// SizeCount stands for Count restaurants of Size customers each.
type SizeCount struct{ Size, Count int }

// A learned concentration stays within exp(±logLimit), about 1e±30, so that
// it is a positive float32 under priors that put their mass near 0.
const logLimit = 69

// WithDefaults returns the concentration that a sampler starts from, or an
// error if c cannot be used. The zero value is learned under a Gamma(1, 1)
// prior, and a learned one without a Value starts at its prior mean.
func (c Concentration) WithDefaults() (Concentration, error) {
	if c == (Concentration{}) {
		c.Prior = GammaPrior{Shape: 1, Rate: 1}
	}
	if c.learned() {
		if !positive(c.Prior.Shape) || !positive(c.Prior.Rate) {
			return c, fmt.Errorf("dpmm: the prior on alpha needs a positive shape and rate, not %v and %v", c.Prior.Shape, c.Prior.Rate)
		}
		c.Value = cmp.Or(c.Value, c.Prior.Shape/c.Prior.Rate)
	}
	return c, checkAlpha(c.Value)
}

func checkAlpha(alpha float64) error {
	if !positive(alpha) {
		return fmt.Errorf("dpmm: alpha must be positive and finite, not %v", alpha)
	}
	return nil
}

func positive(x float64) bool { return x > 0 && !math.IsInf(x, 1) }

// Resample updates a learned concentration a, given that restaurants which
// share it have the given number of tables in all. It leaves
//
//	p(a) a^tables Π Γ(a)/Γ(a+n)
//
// invariant by slice sampling on log a, at a cost in proportion to the number
// of distinct sizes. The result is rounded to a float32, so that CPUs agree.
func (c *Concentration) Resample(rng *rand.Rand, tables int, restaurants []SizeCount) {
	c.resample(rng, func(a float64) float64 {
		return Concentration{Value: a}.LogNormaliser(tables, restaurants)
	})
}

// resample updates a learned concentration under any likelihood.
func (c *Concentration) resample(rng *rand.Rand, logLikelihood func(a float64) float64) {
	if !c.learned() {
		return
	}
	start := c.Value
	if !(start > 0) {
		start = c.Prior.Shape / c.Prior.Rate
	}
	x := draw.Slice(rng, min(max(math.Log(start), -logLimit), logLimit), 2, func(x float64) float64 {
		if math.Abs(x) > logLimit {
			return math.Inf(-1)
		}
		a := math.Exp(x)
		return c.Prior.Shape*x - c.Prior.Rate*a + logLikelihood(a) // with the Jacobian da/dx = a
	})
	c.Value = float64(float32(math.Exp(x)))
}

func (c Concentration) learned() bool { return c.Prior != GammaPrior{} }

// LogNormaliser returns the log of a^tables Π Γ(a)/Γ(a+n) at a = c.Value: the
// part of a seating's probability that depends on the concentration.
func (c Concentration) LogNormaliser(tables int, restaurants []SizeCount) float64 {
	sum := float64(tables) * math.Log(c.Value)
	for _, r := range restaurants {
		sum -= float64(r.Count) * logRising(c.Value, r.Size)
	}
	return sum
}

// logRising returns log Γ(a+n)/Γ(a).
func logRising(a float64, n int) float64 {
	m := float64(n)
	if a < 1e4 {
		return logmath.Gamma(a+m) - logmath.Gamma(a)
	}
	// Stirling's series, as the difference above would cancel.
	return (a-0.5)*math.Log1p(m/a) + m*(math.Log(a+m)-1) + (1/(a+m)-1/a)/12
}
