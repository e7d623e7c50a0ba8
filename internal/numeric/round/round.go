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

// Share keeps the four decimals that the share of a document's main topic is written with.
func Share(x float64) float64 { return Places(x, 4) }

// Text uses an exponent only for a number that is longer than most without.
func Text(x float64, most int) string {
	if plain := strconv.FormatFloat(x, 'f', -1, 64); len(plain) <= most {
		return plain
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}
