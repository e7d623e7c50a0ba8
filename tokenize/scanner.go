// Package tokenize turns text into terms.
//
// A [Scanner] cuts text into normalised words and needs no language. A
// [Language] then says which of them are stop words and what their stems are,
// and [Detect] finds the languages of a sample of documents.
package tokenize

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/blevesearch/segment"
)

// maxWord is the longest word in characters. Longer runs are hashes or encoded data.
const maxWord = 64

// A Scanner cuts text into lower-case words in Unicode form NFKC. It decodes
// HTML entities, takes the sign off hashtags, and drops links, mail addresses,
// numbers, single letters and punctuation. Chinese and Japanese are cut by
// dictionaries, which load when first needed. Other scripts that have no spaces
// give overlapping pairs of syllables.
//
// The zero value is ready. A Scanner reuses its buffers, so it serves one
// goroutine at a time.
type Scanner struct {
	KeepMentions bool // yield "@name" as a word
	KeepEmoji    bool // yield each emoji as a word
	KeepCase     bool // yield words with the capitals that they were written with
	Rules        Rules

	yield     func(word []byte, joined bool)
	joined    bool   // only a space or a hyphen has passed since the last word
	folded    []byte // the current field
	written   []byte // the same with its capitals, byte for byte; or empty
	undecided string // the text, until writtenIn is set for it
	writtenIn script // see mainScript
	general   bool   // never take the ASCII path; tests compare the two
}

// Scan calls yield for each word of text, in order. The word is valid only
// during the call. It is joined when nothing but spaces or a hyphen parts it
// from the word before, so that the two may form a phrase.
func (s *Scanner) Scan(text string, yield func(word []byte, joined bool)) {
	s.yield, s.joined = yield, false
	if text = unescape(text); s.Rules != Rules1 {
		text = joinLines(text)
	}
	s.undecided = text
	whole := len(dropCutWord(text))
	for i := 0; i < whole; i++ {
		start, seen := i, class(0)
		for ; i < len(text) && text[i] > ' '; i++ {
			seen |= classes[text[i]]
		}
		if i > start && s.field(text[start:i], seen) == link && s.Rules != Rules1 {
			i += brokenLink(text[start:i], text[i:])
		}
		if i < len(text) && text[i] != ' ' {
			s.joined = false
		}
	}
	s.yield, s.undecided = nil, ""
}

// Words returns the words of text.
func (s *Scanner) Words(text string) []string {
	var words []string
	s.Scan(text, func(word []byte, _ bool) { words = append(words, string(word)) })
	return words
}

// field scans the text between two spaces, which holds the given classes of
// byte. It returns the kind of span that the text ends in.
func (s *Scanner) field(text string, seen class) (last spanKind) {
	if seen&wide != 0 || s.general {
		s.fold(text)
	} else {
		if s.KeepCase {
			s.written = append(s.written[:0], text...)
			if seen == letter && 1 < len(text) && len(text) <= maxWord { // most words
				s.yield(s.written, s.joined)
				s.joined = true
				return none
			}
		}
		s.folded = append(s.folded[:0], text...)
		for i, c := range s.folded {
			if 'A' <= c && c <= 'Z' {
				s.folded[i] = c + 'a' - 'A'
			}
		}
		if seen == letter {
			s.word(s.folded)
			return none
		}
	}

	// The segmenter would shred links, mentions, emoji and unspaced scripts.
	for rest := s.folded; len(rest) > 0; {
		start, end, kind := s.nextSpan(rest)
		s.segment(rest[:start])
		switch span := rest[start:end]; {
		case kind == mention && s.KeepMentions, kind == emoji && s.KeepEmoji:
			s.alone(span)
		case kind == unspaced:
			s.unspaced(span)
		case kind != none:
			s.joined = false
		}
		rest, last = rest[end:], kind
	}
	return last
}

// segment cuts text at the word boundaries of Unicode annex 29.
func (s *Scanner) segment(text []byte) {
	next := asciiSegment
	if s.general || !isASCII(text) {
		next = unicodeSegment
	}
	for len(text) > 0 {
		n := next(text)
		if n < len(text) && classes[text[0]] == letter {
			n = s.compound(text, n, next)
		}
		if n > 1 || text[0] != '-' && text[0] != ' ' || len(text) > 1 && text[1] == '-' {
			s.token(text[:n])
		} else if text[0] == '-' && len(text) == 1 {
			s.joined = false // a dash
		}
		text = text[n:]
	}
}

// unicodeSegment returns the length of the first segment of text.
func unicodeSegment(text []byte) int {
	n, _, _, err := segment.SegmentWords(text, true)
	if err != nil || n <= 0 {
		_, n = utf8.DecodeRune(text)
	}
	return n
}

// asciiSegment is unicodeSegment for ASCII, many times faster.
func asciiSegment(text []byte) int {
	n := 0
	for ; n < len(text); n++ {
		c := text[n]
		if classes[c]&(letter|digit) != 0 || c == '_' {
			continue
		}
		if n == 0 || n+1 == len(text) {
			break
		}
		around, both := classes[text[n-1]]|classes[text[n+1]], c == '.' || c == '\''
		if !(around == letter && (both || c == ':') || around == digit && (both || c == ',' || c == ';')) {
			break
		}
	}
	return max(n, 1)
}

// token yields the words of one segment. The standard keeps "end.start"
// together, where a writer has mostly just left out a space.
func (s *Scanner) token(t []byte) {
	if len(t) == 1 {
		s.joined = false
		return
	}
	if bytes.IndexByte(t, '.') < 0 && bytes.IndexByte(t, ':') < 0 || isAbbreviation(t) || isSiteName(t) || isQuantity(t) {
		s.word(t)
		return
	}
	for {
		end := bytes.IndexAny(t, ".:")
		if end < 0 {
			s.word(t)
			return
		}
		s.word(t[:end])
		s.joined, t = false, t[end+1:]
	}
}

// word yields a part of s.folded if it is worth modelling.
func (s *Scanner) word(w []byte) {
	if len(w) > 0 && (classes[w[0]] != letter || classes[w[len(w)-1]] != letter) {
		w = bytes.Trim(w, "_\u200c\u200d")
	}
	if s.KeepCase && len(w) > 0 && len(s.written) == len(s.folded) {
		start := s.offset(w)
		w = s.written[start : start+len(w)]
	}
	if !isWord(w) {
		s.joined = false
		return
	}
	if bytes.HasSuffix(w, []byte("σ")) {
		copy(w[len(w)-len("ς"):], "ς") // lower-casing cannot know that a sigma is final
	}
	s.yield(w, s.joined)
	s.joined = true
}

// offset returns where a part of s.folded starts.
func (s *Scanner) offset(part []byte) int { return cap(s.folded) - cap(part) }

// alone yields a term that is never part of a phrase.
func (s *Scanner) alone(term []byte) {
	if utf8.RuneCount(term) <= maxWord {
		s.yield(term, false)
	}
	s.joined = false
}

func isWord(w []byte) bool {
	if len(w) < 2 || len(w) > maxWord && utf8.RuneCount(w) > maxWord {
		return false
	}
	if classes[w[0]] == letter {
		return true
	}
	if r, n := utf8.DecodeRune(w); n == len(w) {
		return unicode.Is(unicode.Hangul, r) // one syllable can be a noun
	}
	return bytes.ContainsFunc(w, unicode.IsLetter) && !isQuantity(w)
}

// isQuantity reports whether w is a number, bare or with a unit, as in 2nd or 3.5bn.
func isQuantity(w []byte) bool {
	if classes[w[0]] != digit {
		return false
	}
	switch string(bytes.ToLower(bytes.TrimLeft(w, "0123456789.,;'"))) {
	case "", "st", "nd", "rd", "th", "s", "er", "e", "o", "a", "am", "pm", "uhr", "h", "hr", "hrs", "min", "mins",
		"k", "m", "b", "bn", "x", "p", "km", "cm", "mm", "ft", "kg", "mg", "lb", "lbs", "mph", "yr", "yrs":
		return true
	}
	return false
}

// isAbbreviation reports whether w is like u.s or u.s.a.
func isAbbreviation(w []byte) bool {
	for i, c := range w {
		if i%2 == 1 && c != '.' {
			return false
		}
	}
	return len(w) >= 3
}

// isSiteName reports whether w is like healthcare.gov or node.js.
func isSiteName(w []byte) bool {
	switch string(w[bytes.LastIndexByte(w, '.')+1:]) {
	case "com", "org", "net", "gov", "edu", "io", "js", "uk":
		return true
	}
	return false
}

// dropCutWord removes the last word of a post that was cut to length, since
// half a word is noise. A short text that trails off was not cut.
func dropCutWord(text string) string {
	const shortestCut = 120
	if len(text) < shortestCut || !strings.HasSuffix(text, "…") {
		return text
	}
	if i := strings.LastIndexByte(text, ' '); i >= 0 && len(text)-i < 25 {
		return text[:i]
	}
	return text
}

// A class is a set of kinds of byte.
type class uint8

const (
	letter class = 1 << iota
	digit
	sign
	wide // part of a character beyond ASCII
)

var classes = func() (table [256]class) {
	for c := range table {
		switch {
		case c >= utf8.RuneSelf:
			table[c] = wide
		case unicode.IsLetter(rune(c)):
			table[c] = letter
		case unicode.IsDigit(rune(c)):
			table[c] = digit
		default:
			table[c] = sign
		}
	}
	return table
}()

func isASCII(text []byte) bool {
	for _, c := range text {
		if c >= utf8.RuneSelf {
			return false
		}
	}
	return true
}
