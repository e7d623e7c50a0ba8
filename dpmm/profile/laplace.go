package profile

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/hdptopics/hdptopics/internal/numeric/logmath"
)

// logMarginal returns log p(responses | partition), with θ, β and log σ
// integrated out together by Laplace's approximation (Hastie et al. 2014,
// section 4.1). Newton's method finds their mode from the values given.
func logMarginal(items []*item, labels []int, o outcome, thetas, beta []float64) float64 {
	const mostSteps, tolerance = 100, 1e-8
	r := regression{items, labels, len(thetas), o.binary}
	z := slices.Concat(thetas, beta)
	if !o.binary {
		z = append(z, math.Log(o.deviation))
	}
	at, damping := r.expand(z), 0.0
	for range mostSteps {
		step, _ := at.solve(damping)
		if damping == 0 && step != nil && floats.Dot(step, at.gradient) < tolerance {
			break
		}
		// The t prior is not log-concave, so a step may need damping (Levenberg 1944).
		if step != nil {
			floats.Add(step, z)
			if next := r.expand(step); next.value >= at.value {
				z, at, damping = step, next, math.Floor(damping/4)
				continue
			}
		}
		damping = 4*damping + 1
	}
	step, logDet := at.solve(0)
	for damping = 1e-3; step == nil && damping < 1e300; damping *= 10 { // no proper mode was reached
		step, logDet = at.solve(damping)
	}
	return at.value + (float64(len(z))*logmath.TwoPi-logDet)/2
}

// regression is the response's model given a partition. Its parameters are the
// θ of each cluster, then β, then log σ if the response is normal.
type regression struct {
	items    []*item
	labels   []int
	clusters int
	binary   bool
}

// expansion is a log density to second order.
type expansion struct {
	value     float64
	gradient  []float64
	curvature []float64 // minus the Hessian: the upper triangle of a square
}

// expand returns the log joint density of z and the responses.
func (r regression) expand(z []float64) expansion {
	n, last := len(z), len(z)-1
	e := expansion{gradient: make([]float64, n), curvature: make([]float64, n*n)}
	o, linear := outcome{binary: r.binary}, z
	if !r.binary {
		o.deviation, linear = math.Exp(z[last]), z[:last]
		pull := varianceScale / (o.deviation * o.deviation)
		e.value = varianceShape*(math.Log(varianceScale)-2*z[last]) - pull + math.Ln2 - logmath.Gamma(varianceShape)
		e.gradient[last], e.curvature[last*n+last] = 2*(pull-varianceShape), 4*pull
	}
	for j, b := range linear {
		e.value += logT(b, 0, priorScale)
		e.gradient[j], e.curvature[j*n+j] = priorSlopes(b)
	}
	places, features := make([]int, 1+len(linear)-r.clusters), []float64{1}
	for l := range places[1:] {
		places[l+1] = r.clusters + l
	}
	for i, x := range r.items {
		if math.IsNaN(x.y) {
			continue
		}
		places[0], features = r.labels[i], append(features[:1], x.w...)
		eta := z[r.labels[i]] + dot(linear[r.clusters:], x.w)
		slope, curvature := o.slopes(x.y, eta)
		e.value += o.logDensity(x.y, eta)
		for a, j := range places {
			e.gradient[j] += slope * features[a]
			for b := a; b < len(places); b++ {
				e.curvature[j*n+places[b]] += curvature * features[a] * features[b]
			}
			if !r.binary {
				e.curvature[j*n+last] += 2 * slope * features[a]
			}
		}
		if !r.binary {
			e.gradient[last] += slope*(x.y-eta) - 1
			e.curvature[last*n+last] += 2 * slope * (x.y - eta)
		}
	}
	return e
}

// solve returns Newton's step and the log determinant, with damping added to
// the curvature's diagonal. The step is nil if that is not positive definite.
func (e expansion) solve(damping float64) (step []float64, logDet float64) {
	n := len(e.gradient)
	curvature := slices.Clone(e.curvature)
	for j := range n {
		curvature[j*n+j] += damping
	}
	var root mat.Cholesky
	if !root.Factorize(mat.NewSymDense(n, curvature)) {
		return nil, 0
	}
	step = make([]float64, n)
	_ = root.SolveVecTo(mat.NewVecDense(n, step), mat.NewVecDense(n, e.gradient)) // only warns of a poor condition
	return step, root.LogDet()
}

func dot(a, b []float64) (sum float64) {
	for j, x := range b {
		sum += a[j] * x
	}
	return sum
}
