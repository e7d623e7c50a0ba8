package tokenize

import (
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/ikawaha/kagome-dict/ipa"
	kagome "github.com/ikawaha/kagome/v2/tokenizer"
)

var japaneseAnalyzer = sync.OnceValue(func() *kagome.Tokenizer {
	t, _ := kagome.New(ipa.DictShrink(), kagome.OmitBosEos()) // fails only without a dictionary
	return t
})

// japanese yields the words of a run of kanji and kana: nouns with their
// suffixes, adjectives in their plain form, and the short particles by which the
// language is known. Verbs are left out: those that name a subject are nouns with する.
func (s *Scanner) japanese(run []byte) {
	tokens := japaneseAnalyzer().Tokenize(string(run))
	for i := 0; i < len(tokens); i++ {
		word, pos := tokens[i].Surface, tokens[i].POS()
		switch {
		case pos[0] == "名詞" && nounKinds[pos[1]]:
			if i+1 < len(tokens) && isSuffix(tokens[i+1]) {
				i++
				word += tokens[i].Surface
			}
			s.unspacedWord([]byte(word))
		case pos[0] == "形容詞" && !isHiragana(word):
			s.alone([]byte(plainAdjective(word)))
		case word == "なかっ":
			s.alone([]byte("ない"))
		case (pos[0] == "助詞" || pos[0] == "助動詞") && isParticle(word):
			s.alone([]byte(word))
		default:
			s.joined = false
		}
	}
}

// plainAdjective returns 高い for 高かっ(た), 高く or 高(さ).
func plainAdjective(word string) string {
	for _, ending := range [...]string{"い", "く", "くっ", "かっ", "かろ", "けれ"} {
		if stem, ok := strings.CutSuffix(word, ending); ok {
			return stem + "い"
		}
	}
	return word + "い"
}

// nounKinds are common, proper, verbal and adjectival nouns.
var nounKinds = wordSet("一般 固有名詞 サ変接続 形容動詞語幹 ナイ形容詞語幹")

// isSuffix reports whether t makes a new noun, as 者 does of 研究, and is no title or counter.
func isSuffix(t kagome.Token) bool {
	pos := t.POS()
	return pos[0] == "名詞" && pos[1] == "接尾" && (pos[2] == "一般" || pos[2] == "サ変接続") && !isHiragana(t.Surface) && t.Surface != "達"
}

// stemJapanese takes off a suffix that keeps a noun's subject: 観光客, 科学者, 化学的.
func stemJapanese(word string) string {
	last, n := utf8.DecodeLastRuneInString(word)
	if utf8.RuneCountInString(word) > 2 && strings.ContainsRune("者客家員性的化", last) {
		return word[:len(word)-n]
	}
	return word
}

func isHiragana(word string) bool {
	return !strings.ContainsFunc(word, func(r rune) bool { return scriptOf(r) != hiragana })
}

func isParticle(word string) bool { return isHiragana(word) && utf8.RuneCountInString(word) <= 2 }
