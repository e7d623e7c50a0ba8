package tokenize

import (
	"bytes"
	"html"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// unescape decodes HTML entities, even those escaped twice. Unlike a browser it
// asks for the semicolon, so "cut&copy" keeps both words.
func unescape(text string) string {
	if !strings.Contains(text, "&") {
		return text
	}
	const longest = len("CounterClockwiseContourIntegral;")
	var out strings.Builder
	out.Grow(len(text))
	for {
		before, after, found := strings.Cut(text, "&")
		out.WriteString(before)
		if !found {
			return out.String()
		}
		for strings.HasPrefix(after, "amp;") {
			after = after[len("amp;"):]
		}
		text = after
		if end := strings.IndexAny(after[:min(len(after), longest)], "; &"); end > 0 && after[end] == ';' {
			if decoded := html.UnescapeString("&" + after[:end+1]); utf8.RuneCountInString(decoded) <= 2 {
				out.WriteString(decoded)
				text = after[end+1:]
				continue
			}
		}
		out.WriteByte('&')
	}
}

// fold sets s.folded to text in lower case and form NFKC, as valid UTF-8,
// and s.written to the same with its capitals.
func (s *Scanner) fold(text string) {
	plain := s.folded[:0]
	for _, r := range text {
		if 'ㄱ' <= r && r <= 'ㆎ' && s.Rules != Rules1 {
			r = '*' // lone Korean letters are laughter and tears: ㅋㅋ, ㅠㅠ
		}
		if r = simplify(r); r >= 0 {
			plain = utf8.AppendRune(plain, r)
		}
	}
	s.written = norm.NFKC.Append(s.written[:0], plain...)
	s.folded = plain[:0]
	aligned := true
	for i, r := range string(s.written) {
		aligned = aligned && i == len(s.folded)
		s.folded = utf8.AppendRune(s.folded, unicode.ToLower(r))
	}
	if !aligned { // a few capitals, such as İ, are longer than their small letters
		s.written = s.written[:0]
	}
	// NFKC splits the Thai vowel am, which no one types in two parts.
	if split := []byte("\u0e4d\u0e32"); bytes.Contains(s.folded, split) {
		s.folded = bytes.ReplaceAll(s.folded, split, []byte("\u0e33"))
	}
}

// simplify unifies what NFKC leaves apart, and keeps it from making letters of
// signs such as ™. It returns -1 for a character that does not tell words apart.
func simplify(r rune) rune {
	switch {
	case r < utf8.RuneSelf:
		return r
	case r == '’', r == '‘', r == 'ʼ', r == '´':
		return '\''
	case r == '‐', r == '‑':
		return '-'
	case r == '\u200b':
		return ' '
	case r == '™', r == '℠', r == '№', r == '½', r == '¼', r == '¾', r == utf8.RuneError:
		return '*'
	case r == '\u0640', '\u064b' <= r && r <= '\u0652': // Arabic stretching and vowel points
		return -1
	case r == '\u200c', r == '\u200d', r >= 0xe0000: // joiners and tags shape words and emoji
		return r
	case unicode.Is(unicode.Cf, r): // soft hyphens, direction marks
		return -1
	}
	return r
}
