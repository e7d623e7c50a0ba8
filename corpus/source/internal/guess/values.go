// Package guess decides what the fields of a table or of JSON records hold.
package guess

import (
	"slices"
	"strings"
	"unicode"

	"github.com/hdptopics/hdptopics/corpus/source/internal/dates"
)

// The usual names of columns and JSON fields, the likeliest first, spelled as
// by normalName.
var (
	textNames = strings.Fields(`fulltext text tweettext tweet rawcontent content contents body message posttext post
		commenttext comment reviewtext reviewbody review selftext article document abstract transcript feedback
		response answer sentence texte texto testo tekst inhalt nachricht kommentar текст 内容 正文 本文 文本 テキスト 내용
		comments tweets reviews description summary caption headline title`)
	idNames = strings.Fields(`idstr id tweetid statusid postid docid documentid commentid reviewid messageid
		articleid recordid responseid uuid guid key uri`)
	timeNames = strings.Fields(`createdat createdutc created timestamp datetime date time published publishedat
		pubdate postedat posted datum fecha дата 日期 日付`)
	groupNames = strings.Fields(`group label category class section`)
	totalNames = strings.Fields(`total totals grandtotal sum summe gesamt 合计 合計 итого`)
)

// strongTextNames counts the textNames that hardly ever name anything but a record's text.
var strongTextNames = slices.Index(textNames, "comments")

// normalName makes "Created At" and "created_at" equal.
func normalName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// Rank returns the place of a name among names, or -1.
func Rank(names []string, name string) int {
	if len(name) > 40 {
		return -1
	}
	return slices.Index(names, normalName(name))
}

// NamesText reports whether name is a usual one for a text.
func NamesText(name string) bool { return Rank(textNames, name) >= 0 }

// NamesOnlyText reports whether name hardly ever stands for anything else.
func NamesOnlyText(name string) bool { return Rank(textNames[:strongTextNames], name) >= 0 }

// NamesTotal reports whether name is a word for a sum.
func NamesTotal(name string) bool { return Rank(totalNames, name) >= 0 }

// IsKnownName reports whether name is a usual one for a column beside the text.
func IsKnownName(name string) bool {
	return Rank(idNames, name) >= 0 || Rank(timeNames, name) >= 0 || Rank(groupNames, name) >= 0 ||
		Rank([]string{"name", "user", "author", "country"}, name) >= 0
}

// IsName reports whether s could name a column.
func IsName(s string) bool {
	return len(s) <= 40 && strings.Count(s, " ") <= 3 && strings.IndexFunc(s, unicode.IsLetter) >= 0 && !strings.ContainsAny(s, "@!")
}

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
	Filled, typed, dates int // cells; typed ones are numbers or dates
	Words, Bytes         int // in the other cells
	Values               map[string]bool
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
		p.Values = map[string]bool{}
	}
	p.Filled++
	p.Values[cell] = true
	switch {
	case IsDate(cell):
		p.dates++
		p.typed++
	case IsNumber(cell):
		p.typed++
	default:
		p.Bytes += len(cell)
		p.Words += countWords(cell[:min(len(cell), 4096)])
	}
}

// countWords counts runs of letters, and pairs of characters in scripts without
// spaces. Links and embedded JSON count as nothing.
func countWords(s string) int {
	if strings.HasPrefix(s, "{") || strings.HasPrefix(s, "[{") {
		return 0
	}
	words, unspaced := 0, 0
	for word := range strings.FieldsSeq(s) {
		if strings.IndexFunc(word, unicode.IsLetter) >= 0 && !strings.Contains(word, "://") {
			words++
		}
		for _, r := range word {
			if r >= 0x2E80 && r < 0xA000 || r >= 0xE00 && r < 0xF00 {
				unspaced++
			}
		}
	}
	return words + unspaced/2
}

// IsTyped reports whether the column is one of numbers or dates.
func (p Profile) IsTyped() bool { return p.Filled > 0 && p.typed*3 >= p.Filled*2 }

// IsProse reports whether its cells have several words each.
func (p Profile) IsProse() bool { return p.Filled > 0 && p.Words >= 3*p.Filled }

// wordiness is the number of words in the column, leaving out repeated cells.
func (p Profile) wordiness() int { return p.Words * len(p.Values) / max(p.Filled, 1) }

// WholeNumber undoes the ".0" that a data frame gives to whole numbers.
func WholeNumber(s string) string {
	if digits, ok := strings.CutSuffix(s, ".0"); ok && IsDigits(digits) {
		return digits
	}
	return s
}
