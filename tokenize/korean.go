package tokenize

import (
	"strings"
	"unicode/utf8"
)

// Korean writes a noun and its particles as one word. Many particles have one
// form after a consonant and another after a vowel, which tells them from a
// noun's own last syllable. Each list has the longer endings first.
var (
	afterConsonant = strings.Fields("으로부터 으로서 으로써 으로는 으로도 으로의 이라는 이라고 이었다 이에요 으로 이랑 이나 이란 이며 이고 이다 과는 과의 은 이 을 과")
	afterVowel     = strings.Fields("로부터 로서 로써 로는 로도 로의 라는 라고 였다 예요 와는 와의 는 가 를 와 로 랑 다")
	afterEither    = strings.Fields(`에서부터 에서는 에서도 에서의 에게는 에게도 에게서 한테서 한테는 한테도 까지는 까지도 부터는 보다는 입니다
		에서 에게 한테 께서 까지 부터 보다 처럼 마다 조차 마저 밖에 만큼 에는 에도 에만 만을 만이 만의 의 에 도 만`)

	// verbEndings follow the 하 or 되 that makes a verb of a noun: 발표했다, 발표되는.
	verbEndings = strings.Fields(`하였습니다 되었습니다 했습니다 됐습니다 합니다 됩니다 하였다 되었다 하면서 되면서 하지만 했지만 했으며 했다고 한다고 한다는 하도록
		했어요 했는데 하는데 하려고 하려는 적으로 적이다 적인 했다 한다 하다 하는 하고 하며 하여 하기 하게 하지 하면 해서 해야 해요 했던 했고 했을 했어
		됐다 된다 되다 되는 되고 되며 되어 되기 되지 되면 한 할 된 될`)

	// nounEndings are how nouns end that would seem to have a particle.
	nounEndings = wordSet(`주의 회의 협의 합의 논의 강의 도로 경로 항로 양이 린이 숭이 랑이 놀이 잡이 걸이 팡이 북이 은이 둥이 팽이 마을 가을
		국가 평가 작가 화가 휴가 치가 사랑 호랑 효과 결과 학과 속도 온도 제도 반도 정도 주도 기도 원도 라도 청도 상도 이도 족도 지도 년도 험도 뢰도 인도 철도 보도
		비만 불만 미만 스만 제한 기한 권한 역할 남한 북한 로나 나다 리다 바다`)

	// predicates end the verbs and adjectives that are made of no noun.
	predicates = strings.Fields("니다 는다 어요 아요 네요 세요 는데 지만 으며 으면 면서 도록 다고 다는 다면")
)

// trimKorean takes the particles, the plural and a verb's ending off a noun.
func trimKorean(word string) string {
	if noun, _, quoted := strings.Cut(word, "'"); quoted && noun != "" {
		return noun
	}
	if i := strings.IndexFunc(word, isSyllable); i > 0 && classes[word[i-1]] == letter && isParticles(word[i:]) {
		return word[:i] // AI가
	}
	if n := len(word) - len("명사"); n >= 0 && nounEndings[word[n:]] {
		return word
	}
	noun := word
	for _, rule := range [...]struct {
		endings []string
		follows func(final int) bool
	}{
		{verbEndings, func(int) bool { return true }},
		{afterConsonant, func(final int) bool { return final != 0 }},
		{afterVowel, func(final int) bool { return final == 0 }},
		{afterEither, func(int) bool { return true }},
	} {
		for _, ending := range rule.endings {
			stem, ok := strings.CutSuffix(word, ending)
			if !ok || len(stem) >= len(noun) || stem == "" {
				continue
			}
			final := finalOf(stem)
			if final == rieul && strings.HasPrefix(ending, "로") {
				final = 0
			}
			if rule.follows(final) && (len(stem) > len("집") || sureEndings[ending]) {
				noun = stem
			}
		}
	}
	if single, ok := strings.CutSuffix(noun, "들"); ok && len(single) > len("집") {
		return single
	}
	return noun
}

// sureEndings come off even a noun of one syllable.
var sureEndings = wordSet("을 를 은 이 에 에서 에서는 에는 에게 으로 까지 부터 처럼")

func isParticles(ending string) bool {
	return trimKorean("사람"+ending) == "사람" || trimKorean("친구"+ending) == "친구"
}

// The consonants ㄹ and ㅆ at the end of a syllable, by Unicode's numbers.
const rieul, ssangSiot = 8, 20

func isSyllable(r rune) bool { return '가' <= r && r <= '힣' }

// finalOf returns the number of the consonant that ends a word, or 0.
func finalOf(word string) int {
	if r, _ := utf8.DecodeLastRuneInString(word); isSyllable(r) {
		return int(r-'가') % 28
	}
	return 0
}

// isKoreanStop reports whether a word is, but for its particles, a stop word, a
// number with its counter, or an inflected verb that holds no noun.
func isKoreanStop(word string, stop map[string]bool) bool {
	noun := trimKorean(word)
	if stop[noun] || classes[noun[0]] == digit && strings.IndexFunc(noun, isSyllable) == len(noun)-len(strings.TrimLeft(noun, "0123456789.,")) {
		return true
	}
	for _, r := range noun {
		if isSyllable(r) && int(r-'가')%28 == ssangSiot { // the past tense, and 있다
			return true
		}
	}
	for _, ending := range predicates {
		if strings.HasSuffix(noun, ending) {
			return true
		}
	}
	return false
}

// firstKoreanTrim is trimKorean under [Rules1].
func firstKoreanTrim(word string) string {
	for particle := range strings.FieldsSeq("에서는 에서 에게 으로 까지 부터 에는 은 는 이 가 을 를 의 에 와 과 로") {
		if noun, ok := strings.CutSuffix(word, particle); ok && len(noun) >= len("명사") {
			return noun
		}
	}
	return word
}
