// Package value reads the cells of tables: numbers, categories and missing values.
package value

import (
	"math"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// Key is the same for categories that differ only in case, spaces or Unicode
// form. It is empty for a missing value.
func Key(cell string) string {
	if cell = strings.TrimSpace(cell); Missing(cell) || cell == "-" {
		return ""
	}
	if strings.ContainsFunc(cell, func(r rune) bool { return r > unicode.MaxASCII }) {
		cell = norm.NFKC.String(cases.Fold().String(norm.NFKC.String(cell)))
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' {
			return -1
		}
		return unicode.ToLower(r)
	}, cell)
}

// Equal reports whether two cells hold the same category or the same number.
func Equal(a, b string) bool {
	if a, b = Key(a), Key(b); a == b {
		return true
	}
	x, isNumber := PlainNumber(a)
	y, ok := PlainNumber(b)
	return isNumber && ok && x == y && math.Abs(x) < 1e15 // longer ones are ids, which a float would round
}

var idName = regexp.MustCompile(`^(?i:(.*[ _.-])?(id|uuid|guid)|id[ _.-].*|row[ _.-]?(names?|numbers?|num|no|id))$|[a-z](Id|ID)$`)

// NamesID reports whether people and programs give this name to columns of ids.
func NamesID(name string) bool { return idName.MatchString(name) }
