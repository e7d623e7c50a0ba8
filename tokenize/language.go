package tokenize

import (
	"embed"
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/abadojack/whatlanggo"
	"github.com/hdptopics/hdptopics/internal/text/accent"
)

// A Language knows the stop words and stems of one language. Its methods take
// words as a [Scanner] yields them, and are safe for concurrent use.
type Language struct {
	name, code string
	detected   whatlanggo.Lang
	scripts    []script
	stem       func(string) string // nil without a stemmer
	stopWords  func() map[string]bool
	rules      Rules
}

// The lists in stopwords/added are not part of [Rules1].
//
//go:embed stopwords
var stopFiles embed.FS

func newLanguage(name, code string, detected whatlanggo.Lang, stem func(string) string, scripts ...script) *Language {
	return &Language{name: name, code: code, detected: detected, scripts: scripts, stem: stem, stopWords: stopWords(dropsAccents[code], code, "added/"+code)}
}

// dropsAccents holds the languages whose writers leave accents off capitals.
var dropsAccents = wordSet("fr es pt it el")

// stopWords joins those of the named lists that exist, when first asked.
// With bare, each word also counts without its accents.
func stopWords(bare bool, names ...string) func() map[string]bool {
	return sync.OnceValue(func() map[string]bool {
		var words []byte
		for _, name := range names {
			data, _ := stopFiles.ReadFile("stopwords/" + name + ".txt") // a test shows that every language has words
			words = append(words, data...)
		}
		if bare {
			words = append(words, accent.Strip(string(words))...)
		}
		return wordSet(string(words))
	})
}

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// Languages returns every known language.
func Languages() []*Language { return slices.Clone(languages) }

// Lookup finds a language by its English name or its ISO 639-1 code, in any case.
func Lookup(name string) (*Language, error) { return Rules(0).Lookup(name) }

// Lookup is [Lookup] for a language that keeps to these rules.
func (r Rules) Lookup(name string) (*Language, error) {
	var codes []string
	for _, l := range r.languages() {
		if strings.EqualFold(name, l.name) || strings.EqualFold(name, l.code) {
			return l, nil
		}
		codes = append(codes, l.code)
	}
	slices.Sort(codes)
	return nil, fmt.Errorf("unknown language %q: use an English name or one of %s", name, strings.Join(codes, ", "))
}

// String returns the language's English name.
func (l *Language) String() string { return l.name }

// Code returns the language's ISO 639-1 code, or "hi-latn" for Hinglish.
func (l *Language) Code() string { return l.code }

// For returns the language that should treat a word met in a text in l. That is
// l unless the word is in another script: then it is the first of others that
// uses the script, or else the script's commonest language.
func (l *Language) For(word string, others []*Language) *Language {
	s := wordScript(word)
	if last, _ := utf8.DecodeLastRuneInString(word); isSyllable(last) && l.rules != Rules1 {
		s = hangul // a foreign word with a Korean particle
	}
	if slices.Contains(l.scripts, s) {
		return l
	}
	for _, list := range [][]*Language{others, l.rules.languages()} {
		for _, other := range list {
			if slices.Contains(other.scripts, s) {
				return other
			}
		}
	}
	return l
}

// IsStop reports whether word is one of the language's stop words, which say
// nothing about a text's subject.
func (l *Language) IsStop(word string) bool {
	switch {
	case l.stopWords()[word]:
		return true
	case l.code == "ja" && l.rules == Rules1:
		return wordScript(word) == hiragana // endings and particles
	case l.code == "ja":
		return isParticle(word)
	case l.code == "ko" && l.rules != Rules1:
		return strings.ContainsFunc(word, isSyllable) && isKoreanStop(word, l.stopWords())
	case !strings.Contains(word, "'"):
		return false
	case l.isEnglish() && strings.HasSuffix(word, "n't"):
		return true
	}
	return l.stopWords()[strings.TrimSuffix(l.Trim(word), "'s")]
}

func (l *Language) isEnglish() bool { return l.code == "en" || l == hinglish }

// Trim takes off the small words that a language attaches to another:
// "l'homme" gives "homme", and "ankara'da" gives "ankara".
func (l *Language) Trim(word string) string {
	switch {
	case l.code == "ko" && l.rules == Rules1:
		return firstKoreanTrim(word)
	case l.code == "ko":
		return trimKorean(word)
	}
	before, after, found := strings.Cut(word, "'")
	switch {
	case !found:
	case (l.code == "fr" || l.code == "it") && elisions[before]:
		return after
	case l.code == "tr", l.isEnglish() && contractions[after]:
		return before
	}
	return word
}

var (
	elisions = wordSet(`l d j m n s t c qu jusqu lorsqu puisqu quoiqu
		v un all dall dell nell sull coll quest quell anch com dov cos senz tutt`)
	contractions = wordSet("d ll m re ve")
)

// Stem returns the term that word shares with its other forms. It is never
// empty for a word that is not. Mentions and words with digits stay as they are.
func (l *Language) Stem(word string) string {
	stem := strings.TrimSuffix(l.Trim(word), "'s")
	mended := l.rules != Rules1
	if mended && !strings.HasPrefix(word, "@") {
		stem = strings.ReplaceAll(stem, "-", "") // co-operation, e-mail
	}
	switch {
	case mended && strings.ContainsAny(stem, "&+#"):
	case mended && l.code == "ja":
		stem = stemJapanese(stem)
	case wordScript(stem) == otherScript:
		stem = strings.ReplaceAll(stem, "\ufe0f", "") // the same emoji, drawn in colour
	case l.stem != nil && !strings.ContainsFunc(stem, func(r rune) bool { return unicode.IsDigit(r) || r == '.' }):
		stem = l.stem(stem)
	}
	switch {
	case stem == "":
		return word
	case mended && l.code == "el":
		return accent.Strip(stem)
	case mended && dropsAccents[l.code]:
		return accent.StripFirst(stem)
	}
	return stem
}
