package label

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

func hasCapital(word string) bool { return strings.ContainsFunc(word, unicode.IsUpper) }

// isName reports whether a word has a capital that not every noun has.
func (s *subject) isName(f *form) bool { return !s.language.capitalNouns && hasCapital(s.spelling(f)) }

// spelling returns a word with its usual capitals.
func (r *reading) spelling(f *form) string {
	usual := ""
	if f.stem >= 0 {
		usual = r.stems[f.stem].cased
	}
	switch {
	case f.foreign && strings.EqualFold(f.spellings.text, f.bare): // "SUV" among Chinese, where no capital starts a sentence
		return f.spellings.text
	case strings.EqualFold(usual, f.bare):
		return usual
	case f.bare == f.text && 2*f.capital > f.inside && (hasCapital(usual) || f.capital > 2):
		return f.cased
	case hasCapital(usual) && f.inside == 0:
		return r.languages[0].capitalise(f.bare)
	}
	return f.bare
}

// capitalise gives a capital to a text whose first word has none, as "iPhone" has.
func (l *language) capitalise(text string) string {
	word, _, _ := strings.Cut(text, " ")
	if hasCapital(word) {
		return text
	}
	first, n := utf8.DecodeRuneInString(text)
	if l.Code() == "tr" {
		first = unicode.TurkishCase.ToTitle(first)
	}
	return string(unicode.ToTitle(first)) + text[n:]
}

// write returns a span with its usual capitals.
func (s *subject) write(p *span) string {
	if text := p.written.text; p.written.holds(p.uses) && p.inside > 0 && text != strings.ToUpper(text) && p.head().bare == p.head().text {
		if _, n := utf8.DecodeRuneInString(text); hasCapital(text[n:]) {
			return text
		}
	}
	if len(p.tokens) == 2 {
		first, second := p.tokens[0], p.tokens[1]
		if cased := s.pairs[[2]int32{first.stem, second.stem}]; strings.EqualFold(cased, first.bare+" "+second.bare) {
			return strings.Replace(cased, " ", second.joint, 1)
		}
	}
	return join(p.tokens, func(t token) string {
		if t.form != p.tokens[0].form && !strings.HasPrefix(t.text, t.bare) {
			return strings.TrimSuffix(t.text, t.bare) + s.spelling(t.form) // "droits de l'homme"
		}
		return s.spelling(t.form)
	})
}
