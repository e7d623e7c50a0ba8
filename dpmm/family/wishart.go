package family

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/internal/numeric/logmath"
)

// NormalInvWishart is the family x ~ N(μ, Σ) in d dimensions, where
// μ ~ N(mean, Σ/κ) and Σ ~ InvWishart(ν, scale), so that E Σ = scale/(ν-d-1).
//
// Its posteriors add, remove and score an item in O(d²) time without allocating.
type NormalInvWishart struct {
	mean      []float64
	kappa, nu float64
	scale     triangle
	factors   ldl
}

// NewNormalInvWishart returns the family with the given constants. It needs
// ν > d-1 and a positive definite scale.
func NewNormalInvWishart(mean []float64, kappa, nu float64, scale [][]float64) (*NormalInvWishart, error) {
	d := len(mean)
	packed, err := pack(scale, d)
	err = cmp.Or(err, checkNumbers(mean...), checkPositive("kappa", kappa), checkPositive(fmt.Sprintf("nu - %d", d-1), nu-float64(d-1)))
	if err != nil {
		return nil, err
	}
	factors, err := factorPositive(packed, d)
	if err != nil {
		return nil, err
	}
	return &NormalInvWishart{slices.Clone(mean), kappa, nu, packed, factors}, nil
}

// Check refuses an item of the wrong length, or one that is not finite.
func (f *NormalInvWishart) Check(x []float64) error {
	if len(x) != len(f.mean) {
		return fmt.Errorf("family: %d coordinates, not %d", len(x), len(f.mean))
	}
	return checkNumbers(x...)
}

// Draw returns a normal from the base distribution.
func (f *NormalInvWishart) Draw(rng *rand.Rand) *Gaussian {
	return drawGaussian(rng, f.mean, f.kappa, f.nu, &f.factors)
}

// LogLikelihood returns the log density of x under g.
func (f *NormalInvWishart) LogLikelihood(x []float64, g *Gaussian) float64 { return g.LogDensity(x) }

// Update returns a normal from the posterior given items.
func (f *NormalInvWishart) Update(rng *rand.Rand, _ *Gaussian, items [][]float64) *Gaussian {
	return drawGiven(rng, f.NewPosterior(), items)
}

// NewPosterior returns the posterior given no items.
func (f *NormalInvWishart) NewPosterior() dpmm.Posterior[[]float64, *Gaussian] {
	return f.newPosterior()
}

func (f *NormalInvWishart) newPosterior() *wishartPosterior {
	d := len(f.mean)
	p := &wishartPosterior{prior: f, mean: make([]float64, d), scale: newTriangle(d), factors: newLDL(d),
		work: make([]float64, d), gains: make([]float64, d)}
	p.constants[0].n, p.expected.n = -1, -1 // a zero memo would pass for that of no items
	p.Reset()
	return p
}

// drawGaussian uses Bartlett's decomposition, in the order that keeps the root
// lower triangular: BᵀB is Wishart(ν, I) if B has standard normals below the
// diagonal and χ(ν-d+1), ..., χ(ν) on it.
func drawGaussian(rng *rand.Rand, mean []float64, kappa, nu float64, scale *ldl) *Gaussian {
	root := newTriangle(len(mean))
	for i := range mean {
		row := root.row(i)
		for j := range i {
			row[j] = rng.NormFloat64()
		}
		row[i] = drawChi(rng, nu-float64(len(mean)-1-i))
	}
	scale.whiten(root)
	g := gaussianOf(mean, root)
	g.mean = g.drawScaled(rng, 1/math.Sqrt(kappa))
	return g
}

// wishartPosterior is the normal-inverse-Wishart after n items. The factors
// follow the scale by rank-one updates once they have been asked for, so
// filling a posterior costs only one factorisation.
type wishartPosterior struct {
	prior       *NormalInvWishart
	n           float64
	mean        []float64
	scale       triangle
	factors     ldl
	factored    bool
	constants   [8]memo // of the predictive, by the last bits of n, which Gibbs steps move to and fro
	expected    memo
	work, gains []float64
}

// memo is the value of a function of n, where it was last needed.
type memo struct{ n, value float64 }

func (p *wishartPosterior) kappa() float64 { return p.prior.kappa + p.n }
func (p *wishartPosterior) nu() float64    { return p.prior.nu + p.n }

func (p *wishartPosterior) Reset() {
	p.n, p.factored = 0, false
	copy(p.mean, p.prior.mean)
	copy(p.scale, p.prior.scale)
}

func (p *wishartPosterior) Add(x []float64) { p.AddShare(x, 1) }

func (p *wishartPosterior) Remove(x []float64) {
	if p.n <= 1 {
		p.Reset()
	} else {
		p.AddShare(x, -1)
	}
}

// AddShare adds κ share/(κ+share) (x-mean)(x-mean)ᵀ to the scale.
func (p *wishartPosterior) AddShare(x []float64, share float64) {
	before := p.kappa()
	p.n += share
	step := share / p.kappa()
	weight, scale := before*step, p.scale
	for i, v := range x {
		delta := v - p.mean[i]
		p.work[i] = delta
		p.mean[i] += step * delta
		delta *= weight
		row := scale[:i+1]
		for j, other := range p.work[:len(row)] {
			row[j] += delta * other
		}
		scale = scale[i+1:]
	}
	p.factored = p.factored && p.factors.update(weight, p.work, p.gains)
}

func (p *wishartPosterior) factor() *ldl {
	if !p.factored {
		p.factors.factor(p.scale, &p.prior.factors)
		p.factored = true
	}
	return &p.factors
}

// LogPredictive is Student's t with ν-d+1 degrees of freedom.
func (p *wishartPosterior) LogPredictive(x []float64) float64 {
	distance := p.factor().distance(x, p.mean, p.work)
	return p.constant(p.n) - (p.factors.logDet+(p.nu()+1)*logmath.Log(1+distance*p.kappa()/(p.kappa()+1)))/2
}

// LogPredictiveHeld uses the factor by which the scale's determinant would
// shrink without x: 1 - distance κ/(κ-1).
func (p *wishartPosterior) LogPredictiveHeld(x []float64) float64 {
	shrink := 1 - p.factor().distance(x, p.mean, p.work)*p.kappa()/(p.kappa()-1)
	if !(shrink > leastGrowth) {
		p.Remove(x)
		defer p.Add(x)
		return p.LogPredictive(x)
	}
	return p.constant(p.n-1) - (p.factors.logDet-(p.nu()-1)*logmath.Log(shrink))/2
}

// constant returns that of the predictive density after n items.
func (p *wishartPosterior) constant(n float64) float64 {
	m := &p.constants[uint(n)%uint(len(p.constants))]
	if m.n != n {
		d, nu, kappa := float64(len(p.mean)), p.prior.nu+n, p.prior.kappa+n
		*m = memo{n, logmath.Gamma((nu+1)/2) - logmath.Gamma((nu+1-d)/2) + d/2*(math.Log(kappa/(kappa+1))-logmath.Pi)}
	}
	return m.value
}

// ExpectedLogLikelihood uses E log |Σ⁻¹| = Σᵢ ψ((ν-i)/2) + d log 2 - log |scale|.
func (p *wishartPosterior) ExpectedLogLikelihood(x []float64) float64 {
	if p.expected.n != p.n {
		p.expected = memo{n: p.n}
		for i := range x {
			p.expected.value += mathext.Digamma((p.nu()-float64(i))/2) - logmath.Pi - 1/p.kappa()
		}
	}
	distance := p.factor().distance(x, p.mean, p.work)
	return (p.expected.value - p.factors.logDet - p.nu()*distance) / 2
}

func (p *wishartPosterior) LogMarginal() float64 {
	sum := (p.prior.nu*p.prior.factors.logDet - p.nu()*p.factor().logDet -
		float64(len(p.mean))*(p.n*logmath.Pi+math.Log(p.kappa()/p.prior.kappa))) / 2
	for i := range p.mean {
		sum += logmath.Gamma((p.nu()-float64(i))/2) - logmath.Gamma((p.prior.nu-float64(i))/2)
	}
	return sum
}

func (p *wishartPosterior) Draw(rng *rand.Rand) *Gaussian {
	return drawGaussian(rng, p.mean, p.kappa(), p.nu(), p.factor())
}

func (p *wishartPosterior) Mean() *Gaussian {
	return scaledGaussian(p.mean, p.factor(), meanDivisor(p.nu(), len(p.mean)))
}
