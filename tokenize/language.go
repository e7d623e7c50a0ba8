package tokenize

import (
	"embed"
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/abadojack/whatlanggo"
)

// A Language knows the stop words and stems of one language. Its methods take
// words as a [Scanner] yields them, and are safe for concurrent use.
type Language struct {
	name, code string
	detected   whatlanggo.Lang
	scripts    []script
	stem       func(string) string // nil without a stemmer
	stopWords  func() map[string]bool
}

//go:embed stopwords/*.txt
var stopFiles embed.FS

func newLanguage(name, code string, detected whatlanggo.Lang, stem func(string) string, scripts ...script) *Language {
	return &Language{name, code, detected, scripts, stem, sync.OnceValue(func() map[string]bool {
		data, _ := stopFiles.ReadFile("stopwords/" + code + ".txt") // a test shows that none is missing
		return wordSet(string(data))
	})}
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
func Lookup(name string) (*Language, error) {
	var codes []string
	for _, l := range languages {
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

// Code returns the language's ISO 639-1 code.
func (l *Language) Code() string { return l.code }

// For returns the language that should treat a word met in a text in l. That is
// l unless the word is in another script: then it is the first of others that
// uses the script, or else the script's commonest language.
func (l *Language) For(word string, others []*Language) *Language {
	s := wordScript(word)
	if slices.Contains(l.scripts, s) {
		return l
	}
	for _, list := range [][]*Language{others, languages} {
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
	case l.code == "ja":
		return wordScript(word) == hiragana // endings and particles
	case !strings.Contains(word, "'"):
		return false
	case l.code == "en" && strings.HasSuffix(word, "n't"):
		return true
	}
	return l.stopWords()[strings.TrimSuffix(l.Trim(word), "'s")]
}

// Trim takes off the small words that a language attaches to another:
// "l'homme" gives "homme", and "ankara'da" gives "ankara".
func (l *Language) Trim(word string) string {
	if l.code == "ko" {
		return trimKorean(word)
	}
	before, after, found := strings.Cut(word, "'")
	switch {
	case !found:
	case (l.code == "fr" || l.code == "it") && elisions[before]:
		return after
	case l.code == "tr", l.code == "en" && contractions[after]:
		return before
	}
	return word
}

var (
	elisions = wordSet(`l d j m n s t c qu jusqu lorsqu puisqu quoiqu
		v un all dall dell nell sull coll quest quell anch com dov cos senz tutt`)
	contractions = wordSet("d ll m re ve")
)

// trimKorean takes a case particle off a noun of two syllables or more.
func trimKorean(word string) string {
	for particle := range strings.FieldsSeq("에서는 에서 에게 으로 까지 부터 에는 은 는 이 가 을 를 의 에 와 과 로") {
		if noun, ok := strings.CutSuffix(word, particle); ok && len(noun) >= len("명사") {
			return noun
		}
	}
	return word
}

// Stem returns the term that word shares with its other forms. It is never
// empty for a word that is not. Mentions and words with digits stay as they are.
func (l *Language) Stem(word string) string {
	stem := strings.TrimSuffix(l.Trim(word), "'s")
	switch {
	case wordScript(stem) == otherScript:
		stem = strings.ReplaceAll(stem, "\ufe0f", "") // the same emoji, drawn in colour
	case l.stem != nil && !strings.ContainsFunc(stem, func(r rune) bool { return unicode.IsDigit(r) || r == '.' }):
		stem = l.stem(stem)
	}
	if stem == "" {
		return word
	}
	return stem
}
