package corpus

import (
	"slices"
	"strings"
)

// Sentences returns a text as a sentence model should see it. It lacks what the
// options keep out of the words: links, mentions, emoji, "RT" and the user's stop
// words. The language's own stop words and all else stay as they were written.
func (l *Lexicon) Sentences(text string) string {
	scanner := l.options.scanner()
	text = scanner.Strip(text)
	for strings.HasPrefix(text, "RT ") {
		text = strings.TrimLeft(text[len("RT "):], " :")
	}
	if l.analyzer == nil || len(l.options.StopWords) == 0 {
		return text
	}

	a := l.analyzer
	var tokens []token
	var forms []form
	var places [][2]int // of each word in the text
	var banned []bool
	end := 0
	scanner.Scan(text, func(scanned []byte, joined bool) {
		written := string(scanned)
		word, start := lowerCase(written), end
		if i := strings.Index(text[end:min(len(text), end+maxGap)], written); i >= 0 { // else it is spelled with other characters
			start, end = end+i, end+i+len(written)
		}
		f := a.form(written, word)
		tokens, forms, places = append(tokens, newToken(int32(len(forms)), joined)), append(forms, f), append(places, [2]int{start, end})
		banned = append(banned, a.bans(word, f))
	})
	for i := range tokens {
		for j := range a.phraseAt(tokens[i:], forms) {
			banned[i+j] = true
		}
	}
	out := []byte(text)
	for i, place := range places {
		if banned[i] {
			copy(out[place[0]:], slices.Repeat([]byte{' '}, place[1]-place[0]))
		}
	}
	return strings.Join(strings.Fields(string(out)), " ")
}

// maxGap is how far ahead, in bytes, Sentences looks for the next word.
const maxGap = 400

// bans reports whether a word is one of the user's stop words in any of the languages.
func (a *analyzer) bans(word string, f form) bool {
	for language := range a.choices() {
		if a.banned[a.anyTerm(language, word, f).stem] {
			return true
		}
	}
	return false
}
