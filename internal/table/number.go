package table

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// A notation is a way to write numbers. A set of them is their bitwise or.
type notation uint8

const (
	decimalPoint notation = 1 << iota // 1,234.5
	decimalComma                      // 1.234,5
)

// largest is the largest magnitude whose squares can safely be summed.
const largest = 1e100

// blank reports whether a cell of any column stands for a missing value.
func blank(cell string) bool {
	return cell == "" || len(cell) <= 4 && oneOf(cell, "na", "n/a", "#n/a", "n.a.", "nan", "null", "?", `\n`, "<na>")
}

// blankNumber also allows the marks that could be a category.
func blankNumber(cell string) bool {
	return blank(cell) || !unicode.IsDigit(rune(cell[len(cell)-1])) && oneOf(cell, "-", "--", "–", "—", ".", "..", "none", "nil", "missing")
}

func oneOf(s string, words ...string) bool {
	return slices.ContainsFunc(words, func(w string) bool { return strings.EqualFold(s, w) })
}

// parseNumber reads a number as people and spreadsheets write it: with grouped
// thousands, a currency or per cent sign, or an accountant's minus. Infinities
// are read too, for the caller to refuse.
func parseNumber(cell string, n notation) (float64, bool) {
	if n == decimalPoint || !strings.Contains(cell, ".") {
		if x, ok := parsePlain(cell); ok {
			return x, true
		}
	}
	digits, sign := bare(cell)
	point, group := ".", ','
	if n == decimalComma {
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
	x, ok := parsePlain(digits)
	return sign * x, ok && digits[0] != '-' && digits[0] != '+'
}

// parsePlain is strconv's notation, less its hexadecimals and underscores.
func parsePlain(s string) (float64, bool) {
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

// A survey says how the cells of a column can be read as numbers. Its rows are
// the first of their kind, or -1.
type survey struct {
	numbers, words       int // counts of the cells that are not missing
	word                 int // a row that is no number
	pointOnly, commaOnly int // rows that only one notation reads
	twoWays              int // a row that the notations read differently
}

func surveyCells(cells []string) survey {
	s := survey{word: -1, pointOnly: -1, commaOnly: -1, twoWays: -1}
	for row, cell := range cells {
		if blankNumber(cell) {
			continue
		}
		x, byPoint := parseNumber(cell, decimalPoint)
		y, byComma := x, byPoint
		if strings.ContainsAny(cell, ".,") && (!byPoint || s.pointOnly < 0) {
			y, byComma = parseNumber(cell, decimalComma)
		}
		first := func(at *int) {
			if *at < 0 {
				*at = row
			}
		}
		switch {
		case !byPoint && !byComma:
			first(&s.word)
			s.words++
			continue
		case !byComma:
			first(&s.pointOnly)
		case !byPoint:
			first(&s.commaOnly)
		case x != y:
			first(&s.twoWays)
		}
		s.numbers++
	}
	return s
}

// shows returns the notations that the column proves to be in use.
func (s survey) shows() (n notation) {
	if s.pointOnly >= 0 {
		n |= decimalPoint
	}
	if s.commaOnly >= 0 {
		n |= decimalComma
	}
	return n
}
