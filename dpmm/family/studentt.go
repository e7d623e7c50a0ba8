package family

import (
	"cmp"
	"math"
	"math/rand/v2"

	"github.com/hdptopics/hdptopics/internal/numeric/draw"
	"github.com/hdptopics/hdptopics/internal/numeric/logmath"
)

// StudentT is the family of Student's t distributions with ν degrees of
// freedom, whose heavy tails let a cluster keep its outliers. The location and
// the log of the scale have independent normal priors. It is not conjugate:
// Draw, LogLikelihood and Update are all that a family needs.
type StudentT struct {
	nu, logPeak        float64
	location, logScale LocationScale
}

// NewStudentT returns the family whose location and log scale have normal
// priors with the given means and standard deviations.
func NewStudentT(nu float64, location, logScale LocationScale) (*StudentT, error) {
	err := cmp.Or(checkPositive("nu", nu), checkNumbers(location.Location, logScale.Location),
		checkPositive("the spread of the location", location.Scale), checkPositive("the spread of the log scale", logScale.Scale))
	if err != nil {
		return nil, err
	}
	return &StudentT{nu, logmath.Gamma((nu+1)/2) - logmath.Gamma(nu/2) - math.Log(nu*math.Pi)/2, location, logScale}, nil
}

// Check refuses an item that is not finite.
func (f *StudentT) Check(x float64) error { return checkNumbers(x) }

// Draw returns a parameter from the base distribution.
func (f *StudentT) Draw(rng *rand.Rand) LocationScale {
	return LocationScale{
		Location: f.location.Location + f.location.Scale*rng.NormFloat64(),
		Scale:    math.Exp(f.logScale.Location + f.logScale.Scale*rng.NormFloat64()),
	}
}

// LogLikelihood returns the log density of x under p.
func (f *StudentT) LogLikelihood(x float64, p LocationScale) float64 {
	z := (x - p.Location) / p.Scale
	return f.logPeak - math.Log(p.Scale) - (f.nu+1)/2*math.Log1p(z*z/f.nu)
}

// Update takes a slice-sampling step on the location, then one on the log
// scale. Any step that leaves the posterior invariant would do; these need no tuning.
func (f *StudentT) Update(rng *rand.Rand, p LocationScale, items []float64) LocationScale {
	logPosterior := func(location, logScale float64) float64 {
		sum := logmath.Normal(location, f.location.Location, f.location.Scale*f.location.Scale) +
			logmath.Normal(logScale, f.logScale.Location, f.logScale.Scale*f.logScale.Scale)
		candidate := LocationScale{location, math.Exp(logScale)}
		for _, x := range items {
			sum += f.LogLikelihood(x, candidate)
		}
		return sum
	}
	logScale := math.Log(p.Scale)
	location := draw.Slice(rng, p.Location, p.Scale, func(at float64) float64 { return logPosterior(at, logScale) })
	logScale = draw.Slice(rng, logScale, 1, func(at float64) float64 { return logPosterior(location, at) })
	return LocationScale{location, math.Exp(logScale)}
}
