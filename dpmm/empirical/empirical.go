// Package empirical chooses the prior of a normal mixture from the data, in
// the two steps of Yang (2011, section 3.5): [Gap] finds rough clusters, and
// [Estimate] finds the prior under which they are most likely.
package empirical

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/mathext"

	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/internal/numeric/relabel"
)

// Prior is a normal-inverse-Wishart prior with a diagonal scale.
type Prior struct {
	Mean  []float64 `json:"mean"`
	Kappa float64   `json:"kappa"`
	Nu    float64   `json:"nu"`
	Scale []float64 `json:"scale"` // the diagonal
}

// mostKappa is the default κ of Fraley and Raftery (2007). A larger one makes
// clusters cheap, and then several are spent on one that is not quite normal.
const mostKappa = 0.01

// Family returns the family with this prior.
func (p Prior) Family() (*family.NormalInvWishart, error) {
	scale := make([][]float64, len(p.Scale))
	for j, v := range p.Scale {
		scale[j] = make([]float64, len(p.Scale))
		scale[j][j] = v
	}
	return family.NewNormalInvWishart(p.Mean, p.Kappa, p.Nu, scale)
}

// Estimate returns the prior that maximises the marginal likelihood of points,
// in d dimensions, divided as labels say. The mean is that of the clusters'
// means. Since a few clusters say little about a prior, κ is kept to at most
// 0.01, and ν from d+2 to as many times that as there are clusters, up to 4.
// The constants are rounded, so that CPUs agree.
//
// Yang fits the scale to the clusters' means alone, at κ = 1. That is singular
// unless there are more clusters than dimensions, and expects every cluster to
// be as wide as the whole data.
func Estimate(points [][]float64, labels []int) (Prior, error) {
	const rounds = 40
	if err := checkPoints(points); err != nil {
		return Prior{}, err
	}
	if len(labels) != len(points) {
		return Prior{}, fmt.Errorf("empirical: %d labels for %d points", len(labels), len(points))
	}
	groups, whole, d := gather(points, labels), gather(points, make([]int, len(points)))[0], len(points[0])
	p := Prior{Mean: make([]float64, d), Kappa: mostKappa, Nu: float64(d + 2), Scale: make([]float64, d)}
	floor := make([]float64, d) // of a cluster's variance, against ties, collinear columns and lone points
	for j := range d {
		variance := whole.scatter.At(j, j) / whole.size
		if variance == 0 {
			variance = 1
		}
		floor[j], p.Scale[j] = max(1e-8, 1/(whole.size*whole.size))*variance, 1e-2*variance
		for _, g := range groups {
			p.Mean[j] += g.mean.AtVec(j) / float64(len(groups))
			p.Scale[j] += p.Nu * g.scatter.At(j, j) / whole.size
		}
	}
	for range rounds {
		if !p.improve(groups, floor) {
			break
		}
	}
	for _, values := range [][]float64{p.Mean, p.Scale} {
		for j, v := range values {
			values[j] = round(v)
		}
	}
	p.Kappa, p.Nu = round(p.Kappa), round(p.Nu)
	return p, nil
}

// round keeps the digits of a float32, and the range of a float64.
func round(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	return math.Ldexp(float64(float32(fraction)), exponent)
}

// improve is one round of EM, where the clusters' parameters are the missing
// data. With W = Σ⁻¹, and means over the clusters and their posteriors,
//
//	κ = d / mean (μ-m)ᵀW(μ-m),   scaleⱼ = ν / mean Wⱼⱼ,
//	Σᵢ ψ((ν-i)/2) - d log(ν/2) = mean log |W| - Σⱼ log mean Wⱼⱼ.
//
// It returns false, and changes nothing, if a matrix is too near singular.
func (p *Prior) improve(groups []group, floor []float64) bool {
	d, share := len(p.Mean), 1/float64(len(groups))
	precision := make([]float64, d)
	var apart, logDet float64
	var offset mat.VecDense
	var scale, inverse mat.SymDense
	var factors mat.Cholesky
	for _, g := range groups {
		kappa, nu := p.Kappa+g.size, p.Nu+g.size
		offset.SubVec(g.mean, mat.NewVecDense(d, p.Mean))
		scale.SymRankOne(g.scatter, p.Kappa*g.size/kappa, &offset)
		// Dividing by the prior's scale makes the condition number free of units.
		for i, a := range p.Scale {
			offset.SetVec(i, offset.AtVec(i)/math.Sqrt(a))
			for j, b := range p.Scale[:i+1] {
				scale.SetSym(i, j, scale.At(i, j)/math.Sqrt(a)/math.Sqrt(b))
			}
			scale.SetSym(i, i, scale.At(i, i)+1)
		}
		if !factors.Factorize(&scale) || factors.InverseTo(&inverse) != nil {
			return false
		}
		pull := g.size / kappa
		apart += share * (float64(d)/kappa + nu*pull*pull*mat.Inner(&offset, &inverse, &offset))
		logDet += share * (meanLogDet(nu, d) - factors.LogDet())
		for j := range precision {
			precision[j] += share * nu * inverse.At(j, j)
		}
	}
	for _, w := range precision {
		logDet -= math.Log(w)
	}
	low, high := float64(d+2), float64(min(len(groups), 4)*(d+2))
	for range 40 { // the left side rises with ν
		if p.Nu = (low + high) / 2; meanLogDet(p.Nu, d)-float64(d)*math.Log(p.Nu) < logDet {
			low = p.Nu
		} else {
			high = p.Nu
		}
	}
	p.Kappa = min(float64(d)/apart, mostKappa)
	for j, w := range precision {
		p.Scale[j] = p.Nu * max(p.Scale[j]/w, floor[j])
	}
	return true
}

// meanLogDet returns E log |W| for W ~ Wishart(ν, I) in d dimensions.
func meanLogDet(nu float64, d int) (sum float64) {
	for i := range d {
		sum += mathext.Digamma((nu-float64(i))/2) + math.Ln2
	}
	return sum
}

// group is the sufficient statistics of a cluster.
type group struct {
	size    float64
	mean    *mat.VecDense
	scatter *mat.SymDense
}

func gather(points [][]float64, labels []int) (groups []group) {
	labels, sizes := relabel.ByAppearance(labels)
	d := len(points[0])
	for range sizes {
		groups = append(groups, group{0, mat.NewVecDense(d, nil), mat.NewSymDense(d, nil)})
	}
	var delta mat.VecDense
	for i, x := range points {
		g := &groups[labels[i]]
		g.size++
		delta.SubVec(mat.NewVecDense(d, x), g.mean)
		g.mean.AddScaledVec(g.mean, 1/g.size, &delta)
		g.scatter.SymRankOne(g.scatter, 1-1/g.size, &delta)
	}
	return groups
}

func checkPoints(points [][]float64) error {
	if len(points) == 0 || len(points[0]) == 0 {
		return errors.New("empirical: no points, or no coordinates")
	}
	for i, x := range points {
		if len(x) != len(points[0]) {
			return fmt.Errorf("empirical: point %d has %d coordinates, but the first has %d", i, len(x), len(points[0]))
		}
		if j := slices.IndexFunc(x, func(v float64) bool { return !(math.Abs(v) <= 1e150) }); j >= 0 {
			return fmt.Errorf("empirical: coordinate %d of point %d is %v", j, i, x[j])
		}
	}
	return nil
}
