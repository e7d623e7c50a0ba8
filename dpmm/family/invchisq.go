package family

import (
	"cmp"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mathext"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/internal/numeric/draw"
	"github.com/hdptopics/hdptopics/internal/numeric/logmath"
)

// LocationScale is the parameter of a cluster of numbers: for a normal, its
// mean and standard deviation.
type LocationScale struct{ Location, Scale float64 }

// NormalInvChiSq is the family x ~ N(μ, σ²), where μ ~ N(mean, σ²/κ) and
// σ² ~ Inv-χ²(ν, variance). The prior is worth κ items on the mean and ν on
// the variance.
type NormalInvChiSq struct{ mean, kappa, nu, variance float64 }

// NewNormalInvChiSq returns the family with the given constants.
func NewNormalInvChiSq(mean, kappa, nu, variance float64) (*NormalInvChiSq, error) {
	err := cmp.Or(checkNumbers(mean), checkPositive("kappa", kappa), checkPositive("nu", nu), checkPositive("the variance", variance))
	if err != nil {
		return nil, err
	}
	return &NormalInvChiSq{mean, kappa, nu, variance}, nil
}

// Check refuses an item that is not finite.
func (f *NormalInvChiSq) Check(x float64) error { return checkNumbers(x) }

// Draw returns a normal from the base distribution.
func (f *NormalInvChiSq) Draw(rng *rand.Rand) LocationScale { return f.NewPosterior().Draw(rng) }

// LogLikelihood returns the log density of x under p.
func (f *NormalInvChiSq) LogLikelihood(x float64, p LocationScale) float64 {
	return logmath.Normal(x, p.Location, p.Scale*p.Scale)
}

// Update returns a normal from the posterior given items.
func (f *NormalInvChiSq) Update(rng *rand.Rand, _ LocationScale, items []float64) LocationScale {
	return drawGiven(rng, f.NewPosterior(), items)
}

// NewPosterior returns the posterior given no items.
func (f *NormalInvChiSq) NewPosterior() dpmm.Posterior[float64, LocationScale] {
	return &chiSqPosterior{newMoments(f.mean, f.kappa), f.nu, f.nu * f.variance}
}

// chiSqPosterior is σ² ~ spread/χ²(ν), μ ~ N(mean, σ²/κ).
type chiSqPosterior struct {
	moments
	nu0, spread0 float64
}

func (p *chiSqPosterior) nu() float64     { return p.nu0 + p.n }
func (p *chiSqPosterior) spread() float64 { return p.spread0 + p.squares }

func (p *chiSqPosterior) Mean() LocationScale {
	return LocationScale{p.mean, math.Sqrt(p.spread() / meanDivisor(p.nu(), 1))}
}

func (p *chiSqPosterior) Draw(rng *rand.Rand) LocationScale {
	scale := math.Sqrt(p.spread()) / drawChi(rng, p.nu())
	return LocationScale{p.mean + scale/math.Sqrt(p.kappa())*rng.NormFloat64(), scale}
}

// LogPredictive is Student's t with ν degrees of freedom.
func (p *chiSqPosterior) LogPredictive(x float64) float64 {
	nu, width := p.nu(), p.spread()*(1+1/p.kappa())
	return logmath.Gamma((nu+1)/2) - logmath.Gamma(nu/2) - (logmath.Pi+math.Log(width)+(nu+1)*math.Log1p((x-p.mean)*(x-p.mean)/width))/2
}

func (p *chiSqPosterior) ExpectedLogLikelihood(x float64) float64 {
	logPrecision := mathext.Digamma(p.nu()/2) + math.Ln2 - math.Log(p.spread())
	return (logPrecision - logmath.TwoPi - 1/p.kappa() - p.nu()*(x-p.mean)*(x-p.mean)/p.spread()) / 2
}

func (p *chiSqPosterior) LogMarginal() float64 {
	return logmath.Gamma(p.nu()/2) - logmath.Gamma(p.nu0/2) +
		(p.nu0*math.Log(p.spread0)-p.nu()*math.Log(p.spread())-math.Log(p.kappa()/p.kappa0)-p.n*logmath.Pi)/2
}

// drawChi returns the root of a χ²(ν) draw. For ν near 0 that can underflow;
// the floor keeps the variance finite, at a size where no item is likely.
func drawChi(rng *rand.Rand, nu float64) float64 {
	return max(math.Exp((math.Ln2+draw.LogGamma(rng, nu/2))/2), 1e-50)
}

// meanDivisor divides the scale of an inverse Wishart into its mean or, if it
// has none, into the inverse of the mean of its inverse.
func meanDivisor(nu float64, d int) float64 {
	if excess := nu - float64(d) - 1; excess > 0 {
		return excess
	}
	return nu
}
