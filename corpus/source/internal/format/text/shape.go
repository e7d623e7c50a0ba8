package text

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/guess"
)

// A shape counts the lines of a text by their looks.
type shape struct {
	lines     int // not blank
	breaks    int // follow a blank line
	long      int // have the length of a paragraph
	numbered  int // start with a number and a stop, or the like
	capitals  int // start a sentence, as none do in a list that is all in lower case
	posts     int // have a mention, a hashtag or a link
	continued int // carry on the sentence of a line that was full
}

func measure(text string) (s shape) {
	// Wrapped lines end a word or two short of a common margin.
	const narrowest, widest, slack = 40, 130, 15
	var runOn [widest + 1]int // lines that stop in mid-sentence, by their width
	var widths [widest + 2]int
	previous := ""
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" {
			if previous == "" && s.lines > 0 {
				s.breaks++
			}
			s.lines++
			if looksLikePost(line) {
				s.posts++
			}
			if startsSentence(line) {
				s.capitals++
			}
			if len(line) > 400 {
				s.long++
			}
			if end := strings.IndexAny(line, " \t"); end > 0 && guess.IsListMarker(line[:end]) {
				s.numbered++
			}
			widths[min(utf8.RuneCountInString(line), widest+1)]++
			last, _ := utf8.DecodeLastRuneInString(previous)
			first, _ := utf8.DecodeRuneInString(line)
			if width := utf8.RuneCountInString(previous); width <= widest && !strings.ContainsRune(".!?", last) && unicode.IsLower(first) {
				runOn[width]++
			}
		}
		previous = line
	}
	margin := widest + 1
	for longer := widths[margin]; margin > 0 && longer*20 <= s.lines; longer += widths[margin] {
		margin--
	}
	for width := margin - slack; margin >= narrowest && margin <= widest && width <= margin; width++ {
		s.continued += runOn[width]
	}
	return s
}

// startsSentence reports whether a capital opens a line or follows a full stop in it.
func startsSentence(line string) bool {
	_, second, _ := strings.Cut(line, ". ")
	return strings.IndexFunc(line[:min(len(line), utf8.UTFMax)], unicode.IsUpper) == 0 || strings.IndexFunc(second, unicode.IsUpper) == 0
}

func looksLikePost(line string) bool {
	for word := range strings.FieldsSeq(line) {
		if len(word) > 1 && (word[0] == '@' || word[0] == '#' && word[1] >= 'A') || strings.HasPrefix(word, "http") {
			return true
		}
	}
	return false
}

func (s shape) hasPosts() bool { return s.posts*4 > s.lines }
func (s shape) isWrapped() bool {
	return s.continued*4 > s.lines && !s.hasPosts() && (s.breaks*200 >= s.lines || s.capitals*10 >= s.lines)
}

// isNumbered recognises the numbered paragraphs of a speech or a law.
func (s shape) isNumbered() bool { return s.numbered*2 > s.lines && s.long*10 > s.lines }

// isArticle reports whether the lines of a file are its paragraphs: they are
// numbered, or many are long and the file is no longer than a speech.
func (s shape) isArticle(f *format.File) bool {
	const longest = 128 << 10
	return s.isNumbered() || s.long*4 > s.lines && !s.hasPosts() && f.Size > 0 && f.Size < longest
}

// isList reports whether the lines stand each for itself.
func (s shape) isList() bool {
	return s.lines > 1 && !s.isWrapped() && (s.breaks*10 < s.lines || s.hasPosts() && s.lines >= longList)
}
