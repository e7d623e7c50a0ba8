package family

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hdptopics/hdptopics/internal/numeric/logmath"
)

// Gaussian is a multivariate normal distribution. It never changes once made.
type Gaussian struct {
	mean    []float64
	root    triangle // A, where the precision is AᵀA
	logPeak float64
}

// NewGaussian returns the normal with the given mean and covariance.
func NewGaussian(mean []float64, covariance [][]float64) (*Gaussian, error) {
	packed, err := pack(covariance, len(mean))
	if err = cmp.Or(err, checkNumbers(mean...)); err != nil {
		return nil, err
	}
	factors, err := factorPositive(packed, len(mean))
	if err != nil {
		return nil, err
	}
	return scaledGaussian(mean, &factors, 1), nil
}

// scaledGaussian returns the normal whose covariance is the factored matrix over divisor.
func scaledGaussian(mean []float64, factors *ldl, divisor float64) *Gaussian {
	root := newTriangle(len(mean))
	for i := range mean {
		root.row(i)[i] = math.Sqrt(divisor)
	}
	factors.whiten(root)
	return gaussianOf(slices.Clone(mean), root)
}

func gaussianOf(mean []float64, root triangle) *Gaussian {
	g := &Gaussian{mean: mean, root: root}
	for i := range mean {
		g.logPeak += math.Log(root.row(i)[i]) - logmath.TwoPi/2
	}
	return g
}

// Mean returns the mean, in a new slice.
func (g *Gaussian) Mean() []float64 { return slices.Clone(g.mean) }

// Covariance returns the covariance matrix, in new slices.
func (g *Gaussian) Covariance() [][]float64 {
	covariance := square(len(g.mean))
	for k, column := range square(len(g.mean)) { // A⁻¹A⁻ᵀ, a column of A⁻¹ at a time
		column[k] = 1
		g.colour(column)
		for i, a := range column {
			for j, b := range column {
				covariance[i][j] += a * b
			}
		}
	}
	return covariance
}

// Precision returns the inverse of the covariance matrix, in new slices.
func (g *Gaussian) Precision() [][]float64 {
	precision := square(len(g.mean))
	for k := range g.mean {
		row := g.root.row(k)
		for i, a := range row {
			for j, b := range row {
				precision[i][j] += a * b
			}
		}
	}
	return precision
}

// LogDensity returns the log density of x, or NaN if x has the wrong length.
func (g *Gaussian) LogDensity(x []float64) float64 {
	if len(x) != len(g.mean) {
		return math.NaN()
	}
	root, sum := g.root, 0.0
	for i := range x {
		y := 0.0
		for j, a := range root[:i+1] {
			y += a * (x[j] - g.mean[j])
		}
		root = root[i+1:]
		sum += y * y
	}
	return g.logPeak - sum/2
}

// Draw returns a point from the distribution.
func (g *Gaussian) Draw(rng *rand.Rand) []float64 { return g.drawScaled(rng, 1) }

// drawScaled draws with the standard deviations multiplied by scale.
func (g *Gaussian) drawScaled(rng *rand.Rand, scale float64) []float64 {
	x := make([]float64, len(g.mean))
	for i := range x {
		x[i] = scale * rng.NormFloat64()
	}
	g.colour(x)
	for i := range x {
		x[i] += g.mean[i]
	}
	return x
}

// colour replaces z by A⁻¹z.
func (g *Gaussian) colour(z []float64) {
	for i := range z {
		row := g.root.row(i)
		z[i] = (z[i] - dot(row[:i], z)) / row[i]
	}
}

// Given takes a point whose missing coordinates are NaN. It returns the normal
// distribution of those, in order, given the others, and the log density of the
// others. The distribution is nil if nothing is missing or x has the wrong length.
func (g *Gaussian) Given(x []float64) (missing *Gaussian, logDensity float64) {
	var holes []int
	for j, v := range x {
		if math.IsNaN(v) {
			holes = append(holes, j)
		}
	}
	if len(holes) == 0 || len(x) != len(g.mean) {
		return nil, g.LogDensity(x)
	}
	// The holes' precision is their block of AᵀA. Rotating the rows of A, cut to
	// those columns, into a triangle gives its root without squaring A; the
	// residuals of the known coordinates, rotated along, give the mean.
	root, shift := newTriangle(len(holes)), make([]float64, len(holes))
	row, unexplained := make([]float64, len(holes)), 0.0
	for i := range x {
		residual, h := 0.0, 0
		for j, a := range g.root.row(i) {
			if math.IsNaN(x[j]) {
				row[h] = a
				h++
			} else {
				residual -= a * (x[j] - g.mean[j])
			}
		}
		for h--; h >= 0; h-- {
			target := root.row(h)
			if norm := math.Hypot(target[h], row[h]); norm > 0 {
				c, s := target[h]/norm, row[h]/norm
				for j := range target {
					target[j], row[j] = c*target[j]+s*row[j], c*row[j]-s*target[j]
				}
				shift[h], residual = c*shift[h]+s*residual, c*residual-s*shift[h]
			}
		}
		unexplained += residual * residual
	}
	missing = gaussianOf(shift, root)
	missing.colour(shift)
	for h, j := range holes {
		shift[h] += g.mean[j]
	}
	return missing, g.logPeak - missing.logPeak - unexplained/2
}

func square(d int) [][]float64 { return slices.Collect(slices.Chunk(make([]float64, d*d), max(d, 1))) }
