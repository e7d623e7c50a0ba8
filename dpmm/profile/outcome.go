package profile

import "math"

// outcome is the distribution of a response, given its linear predictor η.
type outcome struct {
	binary    bool
	deviation float64 // σ, if normal
}

// The prior of σ², for a standardised response, is InvGamma(shape, scale).
const varianceShape, varianceScale = 1, 0.05

// logDensity is 0 for a missing response.
func (o outcome) logDensity(y, eta float64) float64 {
	switch {
	case math.IsNaN(y):
		return 0
	case o.binary:
		return y*eta - max(eta, 0) - math.Log1p(math.Exp(-math.Abs(eta)))
	}
	z := (y - eta) / o.deviation
	return -z*z/2 - math.Log(o.deviation*math.Sqrt2*math.SqrtPi)
}

// slopes returns the first derivative of logDensity in η, and minus the second.
func (o outcome) slopes(y, eta float64) (slope, curvature float64) {
	if o.binary {
		p := logistic(eta)
		return y - p, p * (1 - p)
	}
	precision := 1 / (o.deviation * o.deviation)
	return (y - eta) * precision, precision
}

// sliceWidth is a few posterior standard deviations of a coefficient of n rows.
func (o outcome) sliceWidth(n int) float64 {
	if o.binary {
		return 8 / math.Sqrt(float64(n))
	}
	return 3 * o.deviation / math.Sqrt(float64(n))
}

func logistic(eta float64) float64 { return 1 / (1 + math.Exp(-eta)) }
