package tokenize

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// A script is a writing system, as far as it changes how words are treated.
type script uint8

const (
	otherScript script = iota
	latin
	cyrillic
	greek
	hebrew
	arabic
	devanagari
	tamil
	hangul

	// These are written without spaces.
	han
	hiragana
	katakana
	thai
	mekong // Lao, Khmer and Burmese
)

func (s script) isUnspaced() bool { return s >= han }

// isCJ reports whether s is a script of Chinese or Japanese.
func (s script) isCJ() bool { return han <= s && s <= katakana }

var scriptTables = [...][]*unicode.RangeTable{
	latin: {unicode.Latin}, cyrillic: {unicode.Cyrillic}, greek: {unicode.Greek}, hebrew: {unicode.Hebrew},
	arabic: {unicode.Arabic}, devanagari: {unicode.Devanagari}, tamil: {unicode.Tamil}, hangul: {unicode.Hangul},
	han: {unicode.Han}, hiragana: {unicode.Hiragana}, katakana: {unicode.Katakana}, thai: {unicode.Thai},
	mekong: {unicode.Lao, unicode.Khmer, unicode.Myanmar},
}

// scriptOf returns the script of a letter or mark, and otherScript for the rest.
func scriptOf(r rune) script {
	switch {
	case 'a' <= r && r <= 'z':
		return latin
	case 0x4e00 <= r && r <= 0x9fff:
		return han
	case r == 'ー':
		return katakana
	case r == 'ๆ' || r == 'ฯ' || !unicode.IsLetter(r) && !unicode.IsMark(r):
		return otherScript
	}
	for s, tables := range scriptTables {
		if unicode.In(r, tables...) {
			return script(s)
		}
	}
	return otherScript
}

// wordScript returns the script that a word starts in.
func wordScript(word string) script {
	r, _ := utf8.DecodeRuneInString(strings.TrimLeft(word, "0123456789"))
	return scriptOf(r)
}
