// Package prose writes numbers and users' text for people and spreadsheets.
package prose

import (
	"strconv"
	"strings"
)

// Number groups the digits of a count, as in "1,200".
func Number(n int) string {
	digits := strconv.Itoa(n)
	for i := len(digits) - 3; i > 0 && digits[i-1] != '-'; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Count writes "1 topic" or "1,200 topics". A "|" in the noun marks where the
// s goes, if not at the end.
func Count(n int, noun string) string {
	head, tail, _ := strings.Cut(noun, "|")
	if n != 1 {
		head += "s"
	}
	return Number(n) + " " + head + tail
}

// Percent writes a share without rounding a small one to nothing.
func Percent(share float64) string {
	switch {
	case share > 0 && share < 0.0005:
		return "<0.1%"
	case share >= 0.9995:
		return "100%"
	}
	return strconv.FormatFloat(100*share, 'f', 1, 64) + "%"
}
