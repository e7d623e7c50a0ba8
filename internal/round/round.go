// Package round shortens the numbers that are written or ranked, so that CPUs
// agree on them.
package round

import (
	"math"
	"strconv"
)

// Digits keeps some significant digits of x.
func Digits(x float64, digits int) float64 {
	y, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	return y
}

// Places keeps some decimal places of x. It never returns -0.
func Places(x float64, places int) float64 {
	unit := math.Pow10(places)
	if y := math.Round(x*unit) / unit; y != 0 {
		return y
	}
	return 0
}
