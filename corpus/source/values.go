package source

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

// rank returns the place of a name among names, or -1.
func rank(names []string, name string) int {
	if len(name) > 40 {
		return -1
	}
	return slices.Index(names, normalName(name))
}

func isKnownName(name string) bool {
	return rank(idNames, name) >= 0 || rank(timeNames, name) >= 0 || rank(groupNames, name) >= 0 ||
		rank([]string{"name", "user", "author", "country"}, name) >= 0
}

// isName reports whether s could name a column.
func isName(s string) bool {
	return len(s) <= 40 && strings.Count(s, " ") <= 3 && strings.IndexFunc(s, unicode.IsLetter) >= 0 && !strings.ContainsAny(s, "@!")
}

func isDigits(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }

// isNumber accepts any way of writing one, with a sign, a currency or separators.
func isNumber(s string) bool {
	s = strings.Trim(s, "+-−$€£%() ")
	if i := strings.IndexAny(s, "eE"); i > 0 && isDigits(strings.TrimLeft(s[i+1:], "+-")) {
		s = s[:i]
	}
	return strings.IndexFunc(s, unicode.IsDigit) >= 0 &&
		strings.TrimFunc(s, func(r rune) bool { return unicode.IsDigit(r) || strings.ContainsRune(".,' \u00A0\u202F", r) }) == ""
}

func isDate(s string) bool {
	_, _, err := dates.Parse(s, dates.Unknown)
	return err != dates.ErrSyntax
}

// isMissing knows how programs write that there is no value.
func isMissing(s string) bool {
	return len(s) <= 7 && (strings.HasPrefix(s, "#") && strings.HasSuffix(s, "!") ||
		slices.Contains([]string{"", "-", "?", "na", "n/a", "#n/a", "nan", "nat", "null", "none", "inf", "-inf"}, strings.ToLower(s)))
}

// A profile sums up the values of a column in a sample.
type profile struct {
	filled, typed, dates int // cells; typed ones are numbers or dates
	words, bytes         int // in the other cells
	values               map[string]bool
}

func profileColumns(rows []row, width int) []profile {
	profiles := make([]profile, width)
	for _, r := range rows {
		for i := range min(width, len(r.cells)) {
			profiles[i].add(r.cell(i))
		}
	}
	return profiles
}

func (p *profile) add(cell string) {
	if isMissing(cell) {
		return
	}
	if p.values == nil {
		p.values = map[string]bool{}
	}
	p.filled++
	p.values[cell] = true
	switch {
	case isDate(cell):
		p.dates++
		p.typed++
	case isNumber(cell):
		p.typed++
	default:
		p.bytes += len(cell)
		p.words += countWords(cell[:min(len(cell), 4096)])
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

func (p profile) isTyped() bool { return p.filled > 0 && p.typed*3 >= p.filled*2 }
func (p profile) isProse() bool { return p.filled > 0 && p.words >= 3*p.filled }

// wordiness is the number of words in the column, leaving out repeated cells.
func (p profile) wordiness() int { return p.words * len(p.values) / max(p.filled, 1) }
