package corpus

import (
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/tokenize"
)

// A term is a word as it is shown and as it is modelled. A stop word is the zero term.
type term struct{ spelling, stem string }

var (
	// noise is what the web leaves in a text.
	noise = strings.Fields("rt amp http https htt www href nbsp")

	// fillers turn up in posts of every language, though most are English.
	fillers = strings.Fields(`via lol lmao omg haha hahaha hahahaha hehe xd ok okay the and of you your
		with this that from is it to in on my for me we i'm it's don't`)
)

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
	if slices.Contains(noise, word) {
		return term{}
	}
	t := term{word, word}
	if len(a.languages) > 0 {
		l := a.languages[language].For(word, a.languages)
		if l.IsStop(word) || slices.Contains(fillers, word) {
			return term{}
		}
		t.spelling = l.Trim(word)
		if t.stem = t.spelling; !a.noStems {
			t.stem = l.Stem(word)
		}
	}
	if a.banned[t.stem] {
		return term{}
	}
	return t
}
