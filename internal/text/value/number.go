package value

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// A Notation is a way to write numbers. A set of them is their bitwise or.
type Notation uint8

const (
	DecimalPoint Notation = 1 << iota // 1,234.5
	DecimalComma                      // 1.234,5
)

// Largest is the largest magnitude whose squares can safely be summed.
const Largest = 1e100

// Missing reports whether a cell of any column stands for a missing value.
func Missing(cell string) bool {
	return cell == "" || len(cell) <= 4 && oneOf(cell, "na", "n/a", "#n/a", "n.a.", "nan", "null", "?", `\n`, "<na>")
}

// MissingNumber also allows the marks that could be a category.
func MissingNumber(cell string) bool {
	return Missing(cell) || !unicode.IsDigit(rune(cell[len(cell)-1])) && oneOf(cell, "-", "--", "–", "—", ".", "..", "none", "nil", "missing")
}

func oneOf(s string, words ...string) bool {
	return slices.ContainsFunc(words, func(w string) bool { return strings.EqualFold(s, w) })
}

// Number reads a number as people and spreadsheets write it: with grouped
// thousands, a currency or per cent sign, or an accountant's minus. Infinities
// are read too, for the caller to refuse.
func Number(cell string, n Notation) (float64, bool) {
	if n == DecimalPoint || !strings.Contains(cell, ".") {
		if x, ok := PlainNumber(cell); ok {
			return x, true
		}
	}
	digits, sign := bare(cell)
	point, group := ".", ','
	if n == DecimalComma {
		point, group = ",", '.'
	}
	whole, fraction, hasPoint := strings.Cut(digits, point)
	groups := strings.Split(strings.Map(func(r rune) rune {
		if r == group || r == '\'' || r == '’' || unicode.IsSpace(r) {
			return ' '
		}
		return r
	}, whole), " ")
	if len(groups) > 1 && !grouped(groups) {
		return 0, false
	}
	if digits = strings.Join(groups, ""); hasPoint {
		digits += "." + fraction
	}
	x, ok := PlainNumber(digits)
	return sign * x, ok && digits[0] != '-' && digits[0] != '+'
}

// IsNumber reports whether a cell is a finite number on one line, in either notation.
func IsNumber(cell string) bool {
	x, byPoint := Number(cell, DecimalPoint)
	y, byComma := Number(cell, DecimalComma)
	return (byPoint && !math.IsInf(x, 0) || byComma && !math.IsInf(y, 0)) && !strings.ContainsAny(cell, "\t\r\n")
}

// PlainNumber is strconv's notation, less its hexadecimals and underscores.
func PlainNumber(s string) (float64, bool) {
	if strings.ContainsAny(s, "xX_,") {
		return 0, false
	}
	x, err := strconv.ParseFloat(s, 64)
	return x, !math.IsNaN(x) && (err == nil || math.IsInf(x, 0))
}

// bare takes off a number's sign and ornaments, and narrows full-width digits.
func bare(cell string) (digits string, sign float64) {
	trim := func(s string) string {
		return strings.TrimFunc(s, func(r rune) bool { return r == '%' || unicode.IsSpace(r) || unicode.Is(unicode.Sc, r) })
	}
	cell = trim(width.Narrow.String(cell))
	for _, minus := range [][2]string{{"-", ""}, {"−", ""}, {"–", ""}, {"(", ")"}, {"", "-"}} {
		if rest, ok := strings.CutPrefix(cell, minus[0]); ok && strings.HasSuffix(rest, minus[1]) {
			return trim(strings.TrimSuffix(rest, minus[1])), -1
		}
	}
	return trim(strings.TrimPrefix(cell, "+")), 1
}

// grouped reports whether these are thousands, as in 1 234 567 or India's 12 34 567.
func grouped(groups []string) bool {
	for i, g := range groups {
		switch {
		case strings.Trim(g, "0123456789") != "":
			return false
		case i == 0:
			if g == "" || len(g) > 3 || g[0] == '0' {
				return false
			}
		case len(g) != 3 && (len(g) != 2 || i == len(groups)-1 || len(groups[0]) > 2):
			return false
		}
	}
	return true
}
