package debris

import (
	"maps"
	"slices"
	"strings"
)

// A Template is the wording that many texts share: the lines and sentences that
// start or end them, and the headings of a form. The zero value has none.
type Template map[piece]bool

// A piece is such a line or sentence, without the words that vary.
type piece struct {
	place int
	words string
}

const (
	atStart = iota
	atEnd
	heading
)

// Learn adds the wording of a sample, and returns an example of any that is new.
// It takes a quarter of the different texts, or a twentieth for a long sentence.
// People often start with the same sentence, so at the start it takes half.
func (t *Template) Learn(texts []string) (example string) {
	const least, longSentence, mostPieces = 5, 20, 12
	for range mostPieces {
		counts, seen, found := map[piece]int{}, map[string]bool{}, map[piece]bool{}
		var pieces []piece
		for _, text := range texts {
			text = t.Strip(text)
			if whole := fixedWords(text[:min(len(text), 200)] + text[max(len(text)-200, 0):]); !seen[whole] {
				seen[whole] = true
				pieces = append(pieces, piecesOf(text)...)
			}
		}
		n := len(seen)
		for _, p := range pieces {
			enough := least + n/4
			if strings.Count(p.words, " ") >= longSentence {
				enough = least + n/20
			} else if p.place == atStart {
				enough = least + n/2
			}
			if counts[p]++; counts[p] >= max(least, min(enough, n)) {
				if found[p] = true; example == "" {
					example = strings.TrimSpace(p.words)
				}
			}
		}
		if len(found) == 0 {
			break
		} else if *t == nil {
			*t = Template{}
		}
		maps.Copy(*t, found)
	}
	return example
}

// Strip returns a text without the wording. A text that is nothing else keeps a piece.
func (t Template) Strip(text string) string {
	if len(t) == 0 {
		return text
	}
	if strings.Contains(text, "\n") {
		text = strings.TrimSpace(strings.Join(slices.DeleteFunc(strings.Split(text, "\n"), func(line string) bool { return t[headingOf(line)] }), "\n"))
	}
	for _, place := range []int{atEnd, atStart} {
		for p, rest := cut(text, place); t[p]; p, rest = cut(text, place) {
			text = rest
		}
	}
	return text
}

func piecesOf(text string) (pieces []piece) {
	first, _ := cut(text, atStart)
	last, _ := cut(text, atEnd)
	pieces = append(pieces, first, last)
	for line := range strings.Lines(text) {
		if p := headingOf(line); len(pieces) < 50 && !slices.Contains(pieces, p) {
			pieces = append(pieces, p)
		}
	}
	return slices.DeleteFunc(pieces, func(p piece) bool { return p.words == "" })
}

// headingOf returns a line that is marked as a heading, or is a form's comment or tick box.
func headingOf(line string) piece {
	line = strings.TrimSpace(line)
	if len(line) > 200 || !strings.HasSuffix(line, ":") && !strings.HasSuffix(line, "**") && !strings.HasPrefix(line, "##") &&
		!strings.HasPrefix(line, "<!--") && !strings.HasPrefix(line, "- [") {
		return piece{}
	}
	return piece{heading, fixedWords(line)}
}

// cut parts the first or last sentence of a text from the rest. It returns the zero piece
// if that is all of the text, or has under four words, or under two where a line's end or a dash sets it apart.
func cut(text string, place int) (p piece, rest string) {
	const longest = 600
	for n := 1; n < min(len(text)-1, longest); n++ {
		i := n
		if place == atEnd {
			i = len(text) - 1 - n
		}
		apart := text[i] == '\n' || text[i] == ' ' && (strings.HasSuffix(text[:i], " -") || strings.HasSuffix(text[:i], " —") || strings.HasSuffix(text[:i], " |"))
		if !apart && (text[i] != ' ' || !strings.ContainsRune(".!?", rune(text[i-1]))) {
			continue
		}
		sentence, rest := text[:i], text[i:]
		if place == atEnd {
			sentence, rest = rest, sentence
		}
		words := fixedWords(sentence)
		if count := strings.Count(words, " "); count >= 4 || count >= 2 && apart {
			return piece{place, words}, strings.TrimSpace(rest)
		} else if text[i] == '\n' && count > 0 {
			break
		}
	}
	return piece{}, text
}

// fixedWords returns a text's words, each with a space after it, but for numbers, accounts and links.
func fixedWords(text string) string {
	var words strings.Builder
	words.Grow(len(text) + 1)
	for word := range strings.FieldsSeq(text) {
		if !strings.ContainsFunc(word, func(r rune) bool { return '/' <= r && r <= '9' || r == '@' }) {
			words.WriteString(word)
			words.WriteByte(' ')
		}
	}
	return words.String()
}
