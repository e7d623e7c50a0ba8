package corpus

import (
	"github.com/hdptopics/hdptopics/tokenize"
)

// A term is a word as it is shown and as it is modelled. A stop word is the zero term.
type term struct{ spelling, stem string }

// An analyzer turns words into terms, for a fixed list of languages.
type analyzer struct {
	languages []*tokenize.Language // empty: no stems and no stop list
	noStems   bool
	banned    map[string]bool // the user's stop words, as stems
	bannedTwo []string        // and the user's stop phrases
}

func newAnalyzer(o Options, languages []*tokenize.Language) *analyzer {
	a := &analyzer{languages: languages, noStems: o.NoStems}
	banned := map[string]bool{}
	scanner := tokenize.Scanner{KeepMentions: true, KeepEmoji: true}
	for _, entry := range o.StopWords {
		var words []string
		phrase := false
		scanner.Scan(entry, func(word []byte, joined bool) {
			words = append(words, string(word))
			phrase = joined && len(words) == 2
		})
		for language := range a.choices() {
			var stems []string
			for _, word := range words {
				if t := a.term(language, word); t.stem != "" {
					stems = append(stems, t.stem)
				}
			}
			if phrase && len(stems) == 2 {
				a.bannedTwo = append(a.bannedTwo, phraseOf(stems[0], stems[1]))
				continue
			}
			for _, stem := range stems {
				banned[stem] = true
			}
		}
	}
	a.banned = banned
	return a
}

// choices returns the number of ways in which a document can be analysed.
func (a *analyzer) choices() int { return max(len(a.languages), 1) }

// term analyses a word of a document in the language with the given index.
func (a *analyzer) term(language int, word string) term {
	t := term{word, word}
	if len(a.languages) > 0 {
		l := a.languages[language].For(word, a.languages)
		if l.IsStop(word) {
			return term{}
		}
		t.spelling = l.Trim(word)
		if t.stem = t.spelling; !a.noStems {
			t.stem = l.Stem(word)
		}
	} else if tokenize.IsNoise(word) {
		return term{}
	}
	if a.banned[t.stem] {
		return term{}
	}
	return t
}

// A token is an index into some table of words, shifted left by one. Its lowest
// bit is set if it directly follows the token before. Tokens are rewritten in
// place from stage to stage and end as word ids, so the text is held only once.
type token = int32

func newToken(index int32, joined bool) token {
	if joined {
		return index<<1 | 1
	}
	return index << 1
}

func indexOf(t token) int32 { return t >> 1 }
func isJoined(t token) bool { return t&1 != 0 }

// translate replaces each token's index by its value in the table, in place. A
// negative value drops the token, and parts its neighbours.
func translate(doc []token, table []int32) []token {
	out, gap := doc[:0], false
	for _, t := range doc {
		index := table[indexOf(t)]
		if index >= 0 {
			out = append(out, newToken(index, isJoined(t) && !gap))
		}
		gap = index < 0
	}
	return out
}
