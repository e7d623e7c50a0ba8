// Package guess decides what the fields of a table or of JSON records hold, and
// whether files are named by their dates. A guess needs evidence, in the names or
// in a sample of the values; docs/reference/input.md describes it.
package guess

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hdptopics/hdptopics/corpus/source/internal/dates"
	"github.com/hdptopics/hdptopics/internal/text/passage"
)

// IsDigits reports whether s is one or more of 0 to 9.
func IsDigits(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }

// IsNumber accepts any way of writing one, with a sign, a currency or separators.
func IsNumber(s string) bool {
	s = strings.Trim(s, "+-−$€£%() ")
	if i := strings.IndexAny(s, "eE"); i > 0 && IsDigits(strings.TrimLeft(s[i+1:], "+-")) {
		s = s[:i]
	}
	return strings.IndexFunc(s, unicode.IsDigit) >= 0 &&
		strings.TrimFunc(s, func(r rune) bool { return unicode.IsDigit(r) || strings.ContainsRune(".,' \u00A0\u202F", r) }) == ""
}

var listMarker = regexp.MustCompile(`^(\(?(\d{1,3}(\.\d{1,2})*|[a-zA-Z]|[ivx]{2,4}|[IVX]{2,4})[.)]|\[\d{1,3}\]|[•·*–—-])$`)

// IsListMarker reports whether s numbers a paragraph, as "21." and "(a)" do, or is a bullet.
func IsListMarker(s string) bool { return len(s) <= 10 && listMarker.MatchString(s) }

// IsDate reports whether s can be read as a time.
func IsDate(s string) bool {
	_, _, err := dates.Parse(s, dates.Unknown)
	return err != dates.ErrSyntax
}

// IsMissing knows how programs write that there is no value.
func IsMissing(s string) bool {
	return len(s) <= 7 && (strings.HasPrefix(s, "#") && strings.HasSuffix(s, "!") ||
		slices.Contains([]string{"", "-", "?", "na", "n/a", "#n/a", "nan", "nat", "null", "none", "inf", "-inf"}, strings.ToLower(s)))
}

// A Profile sums up the values of a column in a sample.
type Profile struct {
	Filled, typed, dates int            // cells; typed ones are numbers or dates
	written              int            // dates that are no plain numbers
	capitals, smalls     int            // words, by their first letter
	Words, Bytes         int            // in the other cells
	Values               map[string]int // how often each is met
}

// Profiles sums up the first width columns of some rows.
func Profiles(rows [][]string, width int) []Profile {
	profiles := make([]Profile, width)
	for _, cells := range rows {
		for i := range min(width, len(cells)) {
			profiles[i].add(strings.TrimSpace(cells[i]))
		}
	}
	return profiles
}

func (p *Profile) add(cell string) {
	if IsMissing(cell) {
		return
	}
	if p.Values == nil {
		p.Values = map[string]int{}
	}
	p.Filled++
	p.Values[cell]++
	switch {
	case IsDate(cell):
		if p.dates++; !IsNumber(cell) || strings.Count(cell, ".") == 2 {
			p.written++
		}
		p.typed++
	case IsNumber(cell):
		p.typed++
	default:
		p.Bytes += len(cell)
		p.addWords(cell[:min(len(cell), 4096)])
	}
}

// addWords counts runs of letters, and pairs of characters in scripts without
// spaces. Links, embedded JSON and a lone code such as a7f3 count as nothing.
func (p *Profile) addWords(s string) {
	isCode := !strings.ContainsFunc(s, func(r rune) bool { return r <= ' ' || r > '~' }) && strings.ContainsAny(s, "0123456789_@")
	if isCode || strings.HasPrefix(s, "{") || strings.HasPrefix(s, "[{") {
		return
	}
	unspaced := 0
	for word := range strings.FieldsSeq(s) {
		if i := strings.IndexFunc(word, unicode.IsLetter); i >= 0 && !strings.Contains(word, "://") {
			p.Words++
			if r, _ := utf8.DecodeRuneInString(word[i:]); unicode.IsUpper(r) {
				p.capitals++
			} else if unicode.IsLower(r) {
				p.smalls++
			}
		}
		for _, r := range word {
			if passage.IsUnspaced(r) {
				unspaced++
			}
		}
	}
	p.Words += unspaced / 2
}

// IsTyped reports whether the column is one of numbers or dates.
func (p Profile) IsTyped() bool { return p.Filled > 0 && p.typed*3 >= p.Filled*2 }

// IsProse reports whether its cells have several words each.
func (p Profile) IsProse() bool { return p.Filled > 0 && p.Words >= 3*p.Filled }

func (p Profile) meanWords() int { return p.Words / max(p.Filled, 1) }

// wordiness is the number of words in the column, leaving out repeated cells.
func (p Profile) wordiness() int { return p.Words * len(p.Values) / max(p.Filled, 1) }

// WholeNumber undoes the ".0" that a data frame gives to whole numbers.
func WholeNumber(s string) string {
	if digits, ok := strings.CutSuffix(s, ".0"); ok && IsDigits(digits) {
		return digits
	}
	return s
}
