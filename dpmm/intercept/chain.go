package intercept

import (
	"errors"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/internal/numeric/draw"
)

// chain is a Gibbs sampler, of which the mixture's sweep is one block.
type chain struct {
	rng        *rand.Rand
	subjects   []Subject
	prior      Prior
	evidence   []evidence // by subject: the mixture's items
	mixture    *dpmm.Sampler[evidence, float64]
	slopes     []float64
	intercepts []float64 // by subject
	variance   float64
	err        error
}

// newChain starts with every subject alone, where β and σ² can be learned
// within subjects before any groups form.
func newChain(rng *rand.Rand, subjects []Subject, prior Prior, alpha dpmm.Concentration) (c *chain, err error) {
	n := len(subjects)
	c = &chain{rng: rng, subjects: subjects, prior: prior, evidence: make([]evidence, n),
		slopes: make([]float64, len(prior.Slopes)), intercepts: make([]float64, n), variance: prior.Variance}
	alone := rng.Perm(n)
	for range 10 {
		c.updateRegression(alone)
	}
	c.mixture, err = dpmm.New(rng, intercepts{prior.Intercept}, c.evidence, dpmm.Options{Alpha: alpha, Start: alone})
	return c, err
}

func (c *chain) sweep() {
	c.mixture.Sweep()
	c.updateRegression(c.mixture.Labels())
}

// updateRegression draws β and the intercepts together, and then σ².
func (c *chain) updateRegression(labels []int) {
	members := make([][]int, len(labels))
	for i, k := range labels {
		members[k] = append(members[k], i)
	}
	c.drawSlopes(members)
	c.weigh()
	posterior := intercepts{c.prior.Intercept}.NewPosterior()
	for _, group := range members {
		posterior.Reset()
		for _, i := range group {
			posterior.Add(c.evidence[i])
		}
		b := posterior.Draw(c.rng)
		for _, i := range group {
			c.intercepts[i] = b
		}
	}
	c.drawVariance()
	c.weigh()
}

// drawSlopes integrates the intercepts out; given them, β could hardly move
// unless x were centred. A group of n measurements splits into what varies about
// its means x̄ and ȳ, with variance σ², and one more observation, ȳ - μ₀ on x̄,
// with variance σ₀² + σ²/n.
func (c *chain) drawSlopes(members [][]int) {
	d := len(c.slopes)
	if d == 0 {
		return
	}
	precision := blas64.Symmetric{Uplo: blas.Upper, N: d, Stride: d, Data: make([]float64, d*d)}
	vector := func(values []float64) blas64.Vector { return blas64.Vector{N: d, Inc: 1, Data: values} }
	weighted, centred := vector(make([]float64, d)), make([]float64, d)
	for k, n := range c.prior.Slopes {
		precision.Data[k*d+k], weighted.Data[k] = n.precision(), n.Mean*n.precision()
	}
	observe := func(x []float64, y, variance float64) {
		blas64.Syr(1/variance, vector(x), precision)
		blas64.Axpy(y/variance, vector(x), weighted)
	}
	base := c.prior.Intercept
	for _, group := range members {
		n, meanX, meanY := 0.0, make([]float64, d), 0.0
		for _, i := range group {
			for j, y := range c.subjects[i].Y { // Welford's update: each adds (n-1)/n of its square
				n++
				for k, x := range c.subjects[i].X[j] {
					centred[k] = x - meanX[k]
					meanX[k] += centred[k] / n
				}
				if n > 1 {
					observe(centred, y-meanY, c.variance*n/(n-1))
				}
				meanY += (y - meanY) / n
			}
		}
		if n > 0 {
			observe(meanX, meanY-base.Mean, 1/base.precision()+c.variance/n)
		}
	}
	// With the precision UᵀU, β = U⁻¹(U⁻ᵀ weighted + z).
	root, ok := lapack64.Potrf(precision)
	if !ok {
		c.err = errors.New("intercept: the covariates are too nearly collinear; leave one out, or narrow the slopes' priors")
		return
	}
	blas64.Trsv(blas.Trans, root, weighted)
	for k := range weighted.Data {
		weighted.Data[k] += c.rng.NormFloat64()
	}
	blas64.Trsv(blas.NoTrans, root, weighted)
	c.slopes = weighted.Data
}

func (c *chain) drawVariance() {
	weight, squares := c.prior.Weight, c.prior.Weight*c.prior.Variance
	for i, s := range c.subjects {
		for j := range s.Y {
			noise := c.residual(s, j) - c.intercepts[i]
			weight, squares = weight+1, squares+noise*noise
		}
	}
	c.variance = squares / 2 / math.Exp(draw.LogGamma(c.rng, weight/2))
}

// weigh brings the mixture's items up to date with β and σ².
func (c *chain) weigh() {
	for i, s := range c.subjects {
		n, sum := float64(len(s.Y)), 0.0
		for j := range s.Y {
			sum += c.residual(s, j)
		}
		c.evidence[i] = evidence{sum / n, n / c.variance}
	}
}

func (c *chain) residual(s Subject, j int) float64 {
	y := s.Y[j]
	for k, x := range s.row(j) {
		y -= c.slopes[k] * x
	}
	return y
}
