// Package regress fits several outcomes to the same terms by least squares, with
// errors that let the observations of one unit go together.
package regress

import (
	"iter"
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// An Entry is an element of a sparse vector.
type Entry struct {
	Index int
	Value float64
}

// An Observation has the values of the terms and of the outcomes, where they are not 0.
type Observation struct{ Terms, Outcomes []Entry }

// A Problem is what to fit. It has no intercept but among its terms.
type Problem struct {
	Terms, Outcomes int
	Wanted          int                     // the first so many terms get estimates
	Units           iter.Seq[[]Observation] // is read twice
}

// An Estimate is a term's coefficient for one outcome.
type Estimate struct {
	Value     float64
	SE        float64 // the sandwich's
	Low, High float64 // a 95% interval
	P         float64 // two-sided, for this estimate alone
}

// pooledWeight is the weight, in degrees of freedom, with which an interval leans
// on the variance of all observations. It was chosen on the package findings' simulation.
const pooledWeight = 2

// Fit returns the estimates by term and outcome. A term has none if the data
// cannot tell it from other terms.
//
// The standard error is the cluster-robust one, with each unit's residuals scaled
// by 1/√(1 − h) for the leverage h of its mean. That is HC2 for units of one
// observation, and Bell and McCaffrey's CR2 where the terms are the same throughout a unit.
func Fit(p Problem) [][]Estimate {
	f := fit{Problem: p}
	f.solve()
	f.measure()
	estimates := make([][]Estimate, p.Wanted)
	for j := range estimates {
		if f.estimable[j] && f.freedom() > 0 {
			for k := range p.Outcomes {
				estimates[j] = append(estimates[j], f.estimate(j, k))
			}
		}
	}
	return estimates
}

type fit struct {
	Problem
	units, observations, rank int
	pairs                     float64 // ordered ones, within units

	inverse      [][]float64 // a generalised one of X'X
	estimable    []bool
	coefficients [][]float64 // by term and outcome

	sandwich  [][]float64 // by wanted term and outcome
	weights   []weights   // by wanted term
	residuals []residuals // by outcome
}

// A coefficient is Σ w y. If the residuals of a unit have the correlation ρ, it adds
// ρ a + (1 − ρ) b times their variance to the coefficient's, for a = (Σ w)² and b = Σ w².
type weights struct{ a, b, aa, ab, bb float64 } // sums over units

// residuals are the sums of e², of e⁴, and over units of (Σ e)².
type residuals struct{ squares, fourths, unitSquares float64 }

func matrix(rows, columns int) [][]float64 {
	m := make([][]float64, rows)
	for i := range m {
		m[i] = make([]float64, columns)
	}
	return m
}

func (f *fit) freedom() float64 { return float64(min(f.units-1, f.observations-f.rank)) }

func (f *fit) solve() {
	xx, xy := matrix(f.Terms, f.Terms), matrix(f.Terms, f.Outcomes)
	for unit := range f.Units {
		f.units, f.observations, f.pairs = f.units+1, f.observations+len(unit), f.pairs+float64(len(unit))*float64(len(unit)-1)
		for _, o := range unit {
			for _, x := range o.Terms {
				for _, other := range o.Terms {
					xx[x.Index][other.Index] += x.Value * other.Value
				}
				for _, y := range o.Outcomes {
					xy[x.Index][y.Index] += x.Value * y.Value
				}
			}
		}
	}
	f.inverse, f.coefficients = xx, matrix(f.Terms, f.Outcomes)
	f.estimable, f.rank = invert(xx)
	for j, row := range f.inverse {
		for i, g := range row {
			addTo(f.coefficients[j], g, xy[i])
		}
	}
}

func addTo(sum []float64, times float64, x []float64) {
	for i := range sum {
		sum[i] += times * x[i]
	}
}

func dot(dense []float64, sparse []Entry) (sum float64) {
	for _, e := range sparse {
		sum += dense[e.Index] * e.Value
	}
	return sum
}

// measure sums up the residuals and the weights.
func (f *fit) measure() {
	f.sandwich, f.weights, f.residuals = matrix(f.Wanted, f.Outcomes), make([]weights, f.Wanted), make([]residuals, f.Outcomes)
	residual, unitResidual := make([]float64, f.Outcomes), make([]float64, f.Outcomes)
	scores, sums, squares := matrix(f.Wanted, f.Outcomes), make([]float64, f.Wanted), make([]float64, f.Wanted)
	var terms []Entry
	for unit := range f.Units {
		terms = terms[:0]
		for _, o := range unit {
			terms = append(terms, o.Terms...)
			f.residual(residual, o)
			addTo(unitResidual, 1, residual)
			for j := range scores {
				w := dot(f.inverse[j], o.Terms)
				sums[j], squares[j] = sums[j]+w, squares[j]+w*w
				addTo(scores[j], w, residual)
			}
		}
		scale := 1 / max(1-f.leverage(terms, len(unit)), 1e-6)
		for j, w := range f.weights {
			a, b := sums[j]*sums[j], squares[j]
			f.weights[j], sums[j], squares[j] = weights{w.a + a, w.b + b, w.aa + a*a, w.ab + a*b, w.bb + b*b}, 0, 0
			for k, score := range scores[j] {
				f.sandwich[j][k] += scale * score * score
			}
			clear(scores[j])
		}
		for k, e := range unitResidual {
			f.residuals[k].unitSquares += scale * e * e
		}
		clear(unitResidual)
	}
}

// residual puts those of an observation into e, and adds them to the sums.
func (f *fit) residual(e []float64, o Observation) {
	clear(e)
	for _, y := range o.Outcomes {
		e[y.Index] = y.Value
	}
	for _, x := range o.Terms {
		addTo(e, -x.Value, f.coefficients[x.Index])
	}
	for k := range e {
		r, square := &f.residuals[k], e[k]*e[k]
		r.squares, r.fourths = r.squares+square, r.fourths+square*square
	}
}

// leverage is that of a unit's mean, given the terms of all its n observations.
func (f *fit) leverage(terms []Entry, n int) (h float64) {
	if len(terms) > f.Terms { // then their sum is shorter
		sum := make([]Entry, f.Terms)
		for _, x := range terms {
			sum[x.Index] = Entry{x.Index, sum[x.Index].Value + x.Value}
		}
		terms = sum
	}
	for _, x := range terms {
		h += x.Value * dot(f.inverse[x.Index], terms)
	}
	return h / float64(n)
}

// estimate does not trust the sandwich alone, which is near 0 for a small group that
// happens to lack a rare outcome. The interval leans on the pooled variance as far as
// the sandwich rests on few units, and the test takes the larger of the two.
func (f *fit) estimate(term, outcome int) Estimate {
	w, r, n := f.weights[term], f.residuals[outcome], float64(f.observations)
	e := Estimate{Value: f.coefficients[term][outcome], SE: math.Sqrt(f.sandwich[term][outcome]), P: 1}
	if e.Low, e.High = e.Value, e.Value; r.squares < 1e-18*n {
		return e // the terms leave nothing to chance
	}
	variance, rho := r.squares/(n-float64(f.rank)), 0.0
	if f.pairs > 0 {
		rho = min(max((r.unitSquares-n*variance)/f.pairs/variance, 0), 1)
	}
	spread := rho*w.a + (1-rho)*w.b
	own, pooled := e.SE*e.SE, variance*spread

	// The effective number of units is that of Carter, Schnepel and Steigerwald (2017).
	// A variance from n values of kurtosis κ has 2n/(κ − 1) degrees of freedom.
	units := spread * spread / (rho*rho*w.aa + 2*rho*(1-rho)*w.ab + (1-rho)*(1-rho)*w.bb)
	freedom := max(units-1, 1e-3) * 2 / max(n*r.fourths/(r.squares*r.squares)-1, 2)
	t := distuv.StudentsT{Sigma: 1, Nu: min((freedom+pooledWeight)*(freedom+pooledWeight)/freedom, f.freedom())}
	reach := t.Quantile(0.975) * math.Sqrt((freedom*own+pooledWeight*pooled)/(freedom+pooledWeight))
	e.Low, e.High, e.P = e.Value-reach, e.Value+reach, 2*t.CDF(-math.Abs(e.Value)/math.Sqrt(max(own, pooled)))
	return e
}
