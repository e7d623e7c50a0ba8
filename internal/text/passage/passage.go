// Package passage cuts a text into passages or paragraphs.
package passage

import (
	"iter"
	"regexp"
	"unicode"
	"unicode/utf8"
)

// A passage has about passageWords words: enough to show a subject, and too few
// to hold many.
const passageWords = 150

// Cut yields the passages of a text. They end at the ends of paragraphs, or else of sentences or words.
func Cut(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for text != "" {
			end := endOfWords(text, 2*passageWords)
			if end < len(text) {
				least := endOfWords(text, passageWords*2/3)
				end = least + firstBreak(text[least:end])
			}
			if !yield(text[:end]) {
				return
			}
			text = text[end:]
		}
	}
}

// Paragraphs cuts a text at blank lines. What is still too long for a paragraph
// has none between its own, and is cut at each line that ends a sentence.
func Paragraphs(text string) iter.Seq[string] {
	const longest = 500 // words
	return func(yield func(string) bool) {
		for _, block := range blankLine.Split(text, -1) {
			start := 0
			if HasMoreWords(block, longest) {
				for _, at := range closedLine.FindAllStringIndex(block, -1) {
					if !yield(block[start:at[1]]) {
						return
					}
					start = at[1]
				}
			}
			if !yield(block[start:]) {
				return
			}
		}
	}
}

var (
	blankLine  = regexp.MustCompile(`\n\s*\n`)
	closedLine = regexp.MustCompile(`[.!?。！？।؟]["'”’」]?[ \t\r]*\n`)
)

// breaks are the places to cut at, the best first.
var breaks = []*regexp.Regexp{
	blankLine,
	closedLine,
	regexp.MustCompile(`[.!?।؟]["'”’]?\s|[。！？]`),
	regexp.MustCompile(`\s`),
}

func firstBreak(text string) int {
	for _, b := range breaks {
		if at := b.FindStringIndex(text); at != nil {
			return at[1]
		}
	}
	return 0
}

// endOfWords returns where the first n words of a text end. In scripts without
// spaces, two characters count as a word.
func endOfWords(text string, n int) int {
	halves, inWord := 0, false
	for i, r := range text {
		switch {
		case halves >= 2*n && !inWord:
			return i
		case r > ' ' && r < utf8.RuneSelf: // most characters, so they are tried first
			if !inWord {
				halves, inWord = halves+2, true
			}
		case IsUnspaced(r):
			halves, inWord = halves+1, false
		case unicode.IsSpace(r):
			inWord = false
		case !inWord:
			halves, inWord = halves+2, true
		}
	}
	return len(text)
}

// HasMoreWords reports whether a text has more than n words.
func HasMoreWords(text string, n int) bool { return endOfWords(text, n) < len(text) }

// IsUnspaced reports whether r is of Chinese, Japanese, Thai or Lao, which put no space between words.
func IsUnspaced(r rune) bool { return r >= 0x2E80 && r < 0xA000 || r >= 0xE00 && r < 0xF00 }
