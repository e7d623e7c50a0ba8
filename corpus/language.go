package corpus

import (
	"strings"
	"unicode"

	"github.com/hdptopics/hdptopics/internal/text/clue"
	"github.com/hdptopics/hdptopics/tokenize"
)

// language returns the index of the language that a text has the most stop
// words of. The text's tokens index forms and words; votes is scratch.
func (a *analyzer) language(doc []token, forms []form, words []string, votes clue.Votes) int {
	if len(a.languages) < 2 {
		return 0
	}
	clear(votes)
	for _, t := range doc {
		votes.Add(forms[indexOf(t)].clue)
	}
	best := votes.Best()
	if a.english < 0 || best == a.english {
		return best
	}

	// "War veterans die" has two German stop words, and is English.
	sure := votes[best]
	for _, t := range doc {
		if f := &forms[indexOf(t)]; f.falseFriend && f.clue.Has(best) {
			sure--
		}
	}
	switch {
	case sure > votes[a.english]:
		return best
	case best == a.hinglish: // which has the English stop words too
		return a.english
	case sure == votes[best]:
		return best
	}
	var rest strings.Builder
	for _, t := range doc[:min(len(doc), 50)] {
		if !forms[indexOf(t)].stop {
			rest.WriteString(words[indexOf(t)] + " ")
		}
	}
	// The detector errs on a few words, so it cannot outweigh a commoner English alone.
	plain := !strings.ContainsFunc(rest.String(), func(r rune) bool { return r > unicode.MaxASCII })
	if a.english < best && plain || clue.IsEnglish(rest.String(), a.languages[best].Code()) {
		return a.english
	}
	return best
}

// countedAs returns the language that a text is counted under, given the index of the
// one that it is analysed in, and its middle word. A text with no stop word goes by its script.
func (a *analyzer) countedAs(language int, middle string) *tokenize.Language {
	if len(a.languages) == 1 {
		return a.languages[0]
	}
	return a.languages[language].For(middle, a.languages)
}

// Language returns the English name of a text's language among those of the corpus, or "" if it has none.
func (l *Lexicon) Language(text string) string {
	a, words := l.analyzer, l.options.scanner().Words(text)
	if len(l.languages()) == 0 || len(words) == 0 {
		return ""
	}
	tokens, forms := make([]token, len(words)), make([]form, len(words))
	for i, word := range words {
		tokens[i], forms[i] = newToken(int32(i), false), a.form(word, lowerCase(word))
	}
	language := a.language(tokens, forms, words, make(clue.Votes, len(a.languages)))
	return a.countedAs(language, lowerCase(words[len(words)/2])).String()
}
