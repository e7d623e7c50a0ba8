// Package passage cuts a text into passages or paragraphs.
package passage

import (
	"cmp"
	"iter"
	"regexp"
	"strings"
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
				for n := closedLine(block); n > 0; n = closedLine(block[start:]) {
					if !yield(block[start : start+n]) {
						return
					}
					start += n
				}
			}
			if !yield(block[start:]) {
				return
			}
		}
	}
}

var (
	blankLine   = regexp.MustCompile(`\n\s*\n`)
	sentenceEnd = regexp.MustCompile(`[.!?।؟]["'”’]?\s|[。！？]`)
	space       = regexp.MustCompile(`\s`)
)

// closedLine returns the end of the first line that ends a sentence, or 0.
func closedLine(text string) (end int) {
	for line := range strings.Lines(text) {
		end += len(line)
		closed, whole := strings.CutSuffix(line, "\n")
		closed = strings.TrimRight(closed, " \t\r")
		if quote, n := utf8.DecodeLastRuneInString(closed); strings.ContainsRune(`"'”’」`, quote) {
			closed = closed[:len(closed)-n]
		}
		if stop, _ := utf8.DecodeLastRuneInString(closed); whole && strings.ContainsRune(".!?。！？।؟", stop) {
			return end
		}
	}
	return 0
}

// firstBreak returns the first of the best places to cut at.
func firstBreak(text string) int {
	end := func(pattern *regexp.Regexp) int {
		if at := pattern.FindStringIndex(text); at != nil {
			return at[1]
		}
		return 0
	}
	if at := cmp.Or(end(blankLine), closedLine(text)); at > 0 {
		return at
	}
	return cmp.Or(end(sentenceEnd), end(space))
}

const asciiSpaces uint64 = 1<<'\t' | 1<<'\n' | 1<<'\v' | 1<<'\f' | 1<<'\r' | 1<<' '

// endOfWords returns where the first n words of a text end. In scripts without
// spaces, two characters count as a word.
func endOfWords(text string, n int) int {
	halves, inWord := 0, 0
	for i, r := range text {
		if halves >= 2*n && inWord == 0 {
			return i
		}
		next := 1
		switch {
		case r < utf8.RuneSelf: // most characters, whose kind is looked up to spare a branch
			next = int(^asciiSpaces >> min(r, 63) & 1)
		case IsUnspaced(r):
			halves, next = halves+1, 0
		case unicode.IsSpace(r):
			next = 0
		}
		halves, inWord = halves+2*(next&^inWord), next
	}
	return len(text)
}

// HasMoreWords reports whether a text has more than n words.
func HasMoreWords(text string, n int) bool { return endOfWords(text, n) < len(text) }

// IsUnspaced reports whether r is of Chinese, Japanese, Thai or Lao, which put no space between words.
func IsUnspaced(r rune) bool { return r >= 0x2E80 && r < 0xA000 || r >= 0xE00 && r < 0xF00 }
