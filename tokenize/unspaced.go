package tokenize

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Without a dictionary, the best terms for a script that has no spaces are
// overlapping pairs of its units: many words of Thai are two syllables long, and
// most of Chinese, which [Rules1] cuts so, two characters.
// Units that are nearly always grammar
// end a run, which spares many pairs that would straddle two words.
var particles = wordSet(`的 了 是 们 們 吗 嗎 呢 吧 啊 呀 这 這 那 我 你 您 他 她 它 很 也 又
	ที่ และ ของ ใน เป็น ได้ ให้ ว่า จะ มี ไม่ กับ แต่ ก็ นี้ นั้น ไป แล้ว หรือ จาก โดย ซึ่ง เพื่อ อยู่ ยัง ครับ ค่ะ คะ นะ`)

// runLength returns the length of the run that starts text, in one script or in
// those of Chinese and Japanese.
func (s *Scanner) runLength(text []byte) int {
	r, _ := utf8.DecodeRune(text)
	first := scriptOf(r)
	mixes := first.isCJ() && s.Rules != Rules1
	if mixes {
		const longest = 256 * len("字") // a run costs the dictionaries more than its length
		text = text[:min(len(text), longest)]
	}
	if n := bytes.IndexFunc(text, func(r rune) bool { return scriptOf(r) != first && !(mixes && scriptOf(r).isCJ()) }); n >= 0 {
		return n
	}
	return len(text)
}

// unspaced yields the terms of such a run.
func (s *Scanner) unspaced(run []byte) {
	first, _ := utf8.DecodeRune(run)
	if scriptOf(first).isCJ() && s.Rules != Rules1 {
		s.byDictionary(run)
		return
	}
	switch scriptOf(first) {
	case han:
		s.pairs(run, character)
	case thai:
		s.pairs(run, thaiSyllable)
	case mekong:
		s.pairs(run, cluster)
	case hiragana:
		s.alone(run)
	case katakana: // a change of script marks the ends of a loanword
		if s.joined = false; utf8.RuneCount(run) > 1 {
			s.alone(run)
		}
	}
}

// byDictionary yields the words of a run of Chinese or Japanese. Han characters
// alone could be either, so the whole text decides, once.
func (s *Scanner) byDictionary(run []byte) {
	if s.undecided != "" {
		s.writtenIn, s.undecided = mainScript(s.undecided), ""
	}
	hasKana := bytes.ContainsFunc(run, func(r rune) bool { return scriptOf(r) != han })
	switch s.joined = false; {
	case s.writtenIn == otherScript: // no dictionary is loaded for ¯\_(ツ)_/¯
		if !hasKana {
			s.unspacedWord(run)
		}
	case s.writtenIn == hiragana || hasKana:
		s.japanese(run)
	default:
		s.chinese(run)
	}
	s.joined = false
}

// mainScript returns hiragana for a text with a kana for every ten Han
// characters, else han; or otherScript if no two such letters are neighbours.
func mainScript(text string) script {
	balance, after, neighbours := 0, false, false
	for _, r := range text {
		s := scriptOf(r)
		if s == han {
			balance--
		} else if s.isCJ() {
			balance += 10
		}
		neighbours, after = neighbours || after && s.isCJ(), s.isCJ()
	}
	switch {
	case !neighbours:
		return otherScript
	case balance >= 0:
		return hiragana
	}
	return han
}

// unspacedWord yields a word from a dictionary, which may be one character.
func (s *Scanner) unspacedWord(word []byte) {
	fits := utf8.RuneCount(word) <= maxWord
	if fits {
		s.yield(word, s.joined)
	}
	s.joined = fits
}

// pairs yields every two neighbouring units, and a unit that has no neighbour.
func (s *Scanner) pairs(run []byte, unit func([]byte) int) {
	last, units := 0, 0 // start of the previous unit; units since the last particle
	for i, n := 0, 0; i <= len(run); i += max(n, 1) {
		if n = 0; i < len(run) {
			n = unit(run[i:])
		}
		if n == 0 || particles[string(run[i:i+n])] {
			if units == 1 {
				s.alone(run[last:i])
			}
			units = 0
			continue
		}
		if units++; units > 1 {
			s.alone(run[last : i+n])
		}
		last = i
	}
	s.joined = false
}

func character(text []byte) int {
	_, n := utf8.DecodeRune(text)
	return n
}

// cluster returns the length of a letter with its marks and the letters stacked under it.
func cluster(text []byte) int {
	previous, n := utf8.DecodeRune(text)
	for n < len(text) {
		r, size := utf8.DecodeRune(text[n:])
		if !unicode.IsMark(r) && previous != '\u17d2' && previous != '\u1039' {
			break
		}
		previous, n = r, n+size
	}
	return n
}

var thaiOnsets = wordSet("กร กล กว ขร ขล ขว คร คล คว ตร ปร ปล พร พล ผล ทร หง หญ หน หม หย หร หล หว อย")

// thaiSyllable guesses the length of the first syllable from its spelling: an
// optional leading vowel, an onset, vowel signs, and the consonants up to the
// next onset.
func thaiSyllable(text []byte) int {
	const width = 3 // bytes of every Thai character
	at := func(i int) rune {
		r, _ := utf8.DecodeRune(text[min(i*width, len(text)):])
		return r
	}
	leads := func(i int) bool { return 'เ' <= at(i) && at(i) <= 'ไ' }
	consonant := func(i int) bool { return 'ก' <= at(i) && at(i) <= 'ฮ' }
	follows := func(i int) bool {
		return at(i) != '์' && (unicode.IsMark(at(i)) || strings.ContainsRune("ะาำ", at(i)))
	}
	onset := func(i int) bool { return consonant(i+1) && thaiOnsets[string(text[i*width:(i+2)*width])] }
	// อ is a vowel after a consonant, unless it carries a vowel itself.
	voiced := func(i int) bool { return follows(i+1) || at(i+1) == 'อ' && !follows(i+2) && !onset(i+1) }

	i := 0
	if leads(0) && consonant(1) {
		i++
	}
	if onset(i) {
		i++
	}
	for i++; follows(i); {
		i++
	}
	if at(i-1) == 'ะ' || at(i-1) == 'ำ' || at(0) == 'ใ' {
		return i * width
	}
	if at(i) == 'อ' && !follows(i+1) || at(i) == 'ว' && consonant(i+1) && !voiced(i+1) ||
		at(i) == 'ย' && at(0) == 'เ' && !follows(i+1) {
		i++ // part of the vowel
	}
	if consonant(i) && !voiced(i) && !(onset(i) && voiced(i+1)) {
		i++ // the final consonant
	}
	for at(i) == '์' || consonant(i) && at(i+1) == '์' {
		i++ // silent letters
	}
	return i * width
}
