package family

import (
	"errors"
	"fmt"
	"math"

	"github.com/hdptopics/hdptopics/internal/numeric/logmath"
)

// triangle is the lower half of a square matrix, packed row after row.
type triangle []float64

func newTriangle(d int) triangle { return make(triangle, d*(d+1)/2) }

// row returns the i+1 entries of row i, the last of which is on the diagonal.
func (t triangle) row(i int) []float64 { return t[i*(i+1)/2:][:i+1] }

// pack checks that m is d × d and symmetric, and returns its lower half.
func pack(m [][]float64, d int) (triangle, error) {
	if d == 0 {
		return nil, errors.New("family: the mean has no coordinates")
	}
	if len(m) != d {
		return nil, fmt.Errorf("family: the matrix has %d rows, but the mean has %d coordinates", len(m), d)
	}
	var t triangle
	for i, row := range m {
		if len(row) != d {
			return nil, fmt.Errorf("family: row %d of the matrix has %d entries, not %d", i, len(row), d)
		}
		for j := range i {
			if math.Abs(row[j]-m[j][i]) > 1e-9*math.Sqrt(math.Abs(row[i]*m[j][j])) {
				return nil, fmt.Errorf("family: the matrix is not symmetric at row %d, column %d", i, j)
			}
		}
		t = append(t, row[:i+1]...)
	}
	return t, nil
}

// ldl is a positive definite matrix as L D Lᵀ, with L unit lower triangular.
// Unlike gonum's Cholesky, it takes a rank-one change without allocating or
// estimating a condition number, and needs no square root.
type ldl struct {
	l       triangle  // with D on the diagonal
	inverse []float64 // of D
	logDet  float64
}

func newLDL(d int) ldl { return ldl{l: newTriangle(d), inverse: make([]float64, d)} }

// factorPositive returns the factors of m, if it is positive definite.
func factorPositive(m triangle, d int) (ldl, error) {
	f := newLDL(d)
	f.factor(m, nil)
	if math.IsNaN(f.logDet) || math.IsInf(f.logDet, 0) {
		return f, errors.New("family: the matrix is not positive definite")
	}
	return f, nil
}

// factor sets f to the factors of m. If m is known to exceed another matrix,
// floor, then so does each of its pivots, however rounding has treated m.
func (f *ldl) factor(m triangle, floor *ldl) {
	f.logDet = 0
	for i := range f.inverse {
		row := f.l.row(i)
		copy(row, m.row(i))
		for j := range i { // row[j] becomes L_ij D_j
			row[j] -= dot(f.l.row(j)[:j], row)
		}
		for j, scaled := range row[:i] {
			row[j] *= f.inverse[j]
			row[i] -= scaled * row[j]
		}
		if floor != nil {
			row[i] = max(row[i], floor.l.row(i)[i])
		}
		f.inverse[i] = 1 / row[i]
		f.logDet += math.Log(row[i])
	}
}

// leastGrowth is how far a determinant may shrink in one step before too many digits cancel.
const leastGrowth = 1e-6

// update adds weight × v vᵀ (Gill, Golub, Murray and Saunders 1974, method C1),
// overwriting v and gains. If a negative weight cancels too many digits, it
// returns false and the factors are spoilt.
func (f *ldl) update(weight float64, v, gains []float64) bool {
	ratio := 1.0
	for i := range v {
		row, p := f.l.row(i), v[i]
		for j := range row[:i] {
			p -= v[j] * row[j]
			row[j] += gains[j] * p
		}
		pivot := row[i] + weight*p*p
		growth := pivot * f.inverse[i]
		if !(growth > leastGrowth) {
			return false
		}
		f.inverse[i] = 1 / pivot
		v[i], gains[i] = p, weight*p*f.inverse[i]
		weight *= row[i] * f.inverse[i]
		row[i] = pivot
		ratio *= growth
	}
	f.logDet += logmath.Log(ratio)
	return true
}

// distance returns (x-mean)ᵀ M⁻¹ (x-mean), overwriting work. It solves for
// four rows at a time, whose sums do not wait for each other.
func (f *ldl) distance(x, mean, work []float64) (sum float64) {
	l, i := f.l, 0
	for ; i+4 <= len(x); i += 4 {
		r0, r1, r2, r3 := l[:i+1], l[i+1:][:i+2], l[2*i+3:][:i+3], l[3*i+6:][:i+4]
		x, mean, inverse := x[i:i+4], mean[i:i+4], f.inverse[i:i+4]
		y0, y1, y2, y3 := x[0]-mean[0], x[1]-mean[1], x[2]-mean[2], x[3]-mean[3]
		for j, y := range work[:i] {
			y0, y1, y2, y3 = y0-r0[j]*y, y1-r1[j]*y, y2-r2[j]*y, y3-r3[j]*y
		}
		y1 -= r1[i] * y0
		y2 = y2 - r2[i]*y0 - r2[i+1]*y1
		y3 = y3 - r3[i]*y0 - r3[i+1]*y1 - r3[i+2]*y2
		work[i], work[i+1], work[i+2], work[i+3], l = y0, y1, y2, y3, l[4*i+10:]
		sum += y0*y0*inverse[0] + y1*y1*inverse[1] + y2*y2*inverse[2] + y3*y3*inverse[3]
	}
	for ; i < len(x); i++ {
		y := x[i] - mean[i] - dot(l[:i], work)
		work[i], l = y, l[i+1:]
		sum += y * y * f.inverse[i]
	}
	return sum
}

// whiten multiplies the triangle b, on the right, by D^(-1/2) L⁻¹.
func (f *ldl) whiten(b triangle) {
	for i := range f.inverse {
		row := b.row(i)
		for j := range row {
			row[j] *= math.Sqrt(f.inverse[j])
		}
		for k := i; k > 0; k-- {
			for j, l := range f.l.row(k)[:k] {
				row[j] -= row[k] * l
			}
		}
	}
}

// dot returns the inner product of a with the start of b.
func dot(a, b []float64) (sum float64) {
	b = b[:len(a)]
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}
