package corpus

import (
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/tokenize"
)

// A stopList holds the user's stop words and stop phrases.
type stopList struct {
	banned      map[string]bool     // stems
	phraseWords map[string]int32    // the stems in phrases, numbered from 1
	phrases     map[int32][][]token // of those numbers, by the first
	bannedPairs []string            // in place of phrases, under the first rules
}

func (a *analyzer) readStopList(o Options) stopList {
	list := stopList{banned: map[string]bool{}, phraseWords: map[string]int32{}, phrases: map[int32][][]token{}}
	scanner := tokenize.Scanner{KeepMentions: true, KeepEmoji: true, Rules: o.rules}
	for _, entry := range o.StopWords {
		var words []string
		var joins []bool
		scanner.Scan(entry, func(word []byte, joined bool) {
			words, joins = append(words, string(word)), append(joins, joined)
		})
		if len(words) > 1 && o.rules != tokenize.Rules1 {
			list.addPhrase(a, words, joins)
			continue
		}
		for language := range a.choices() {
			var stems []string
			for _, word := range words {
				latest := o.rules != tokenize.Rules1
				if t := a.term(language, word, form{acronym: latest && usualAcronyms[strings.ToUpper(word)], shown: latest}); t.stem != "" {
					stems = append(stems, t.stem)
				}
			}
			if len(words) == 2 && joins[1] && len(stems) == 2 {
				list.bannedPairs = append(list.bannedPairs, phraseOf(stems[0], stems[1]))
				continue
			}
			for _, stem := range stems {
				list.banned[stem] = true
			}
		}
	}
	return list
}

// addPhrase lists a phrase. Two words must be joined in a text if they are
// here; more do not meet by chance, and may be parted by a line's end.
func (s *stopList) addPhrase(a *analyzer, words []string, joins []bool) {
	phrase := make([]token, len(words))
	for i, word := range words {
		stem := a.anyStem(word)
		if s.phraseWords[stem] == 0 {
			s.phraseWords[stem] = int32(len(s.phraseWords) + 1)
		}
		phrase[i] = newToken(s.phraseWords[stem], joins[i] && len(words) == 2)
	}
	first := indexOf(phrase[0])
	s.phrases[first] = append(s.phrases[first], phrase)
}

// anyStem stems a word, even a stop word, alike in every text.
func (a *analyzer) anyStem(word string) string {
	if len(a.languages) == 0 || a.noStems {
		return word
	}
	return a.languages[0].For(word, a.languages).Stem(word)
}

// phraseAt returns the length of the longest stop phrase that starts doc, or 0.
func (s *stopList) phraseAt(doc []token, forms []form) (longest int) {
	matches := func(want, t token) bool {
		return forms[indexOf(t)].listed == indexOf(want) && (isJoined(t) || !isJoined(want))
	}
	for _, phrase := range s.phrases[forms[indexOf(doc[0])].listed] {
		if len(phrase) <= len(doc) && slices.EqualFunc(phrase, doc[:len(phrase)], matches) {
			longest = max(longest, len(phrase))
		}
	}
	return longest
}
