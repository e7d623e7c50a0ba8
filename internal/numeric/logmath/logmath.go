// Package logmath has the logs of functions that would overflow or underflow.
package logmath

import "math"

// Gamma returns log |Γ(x)|.
func Gamma(x float64) float64 {
	y, _ := math.Lgamma(x)
	return y
}

// Beta returns log Γ(a) Γ(b) / Γ(a+b).
func Beta(a, b float64) float64 { return Gamma(a) + Gamma(b) - Gamma(a+b) }

// Pi and TwoPi are log π and log 2π.
const (
	Pi    = 1.1447298858494001741434273513531
	TwoPi = math.Ln2 + Pi
)

// Normal returns the log density of a normal distribution at x.
func Normal(x, mean, variance float64) float64 {
	return -(TwoPi + math.Log(variance) + (x-mean)*(x-mean)/variance) / 2
}
