package corpus

import (
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/internal/text/clue"
	"github.com/hdptopics/hdptopics/tokenize"
)

// A term is a word as it is shown and as it is modelled. A stop word is the zero term.
type term struct{ spelling, stem string }

var (
	// noise is what the web leaves in a text.
	noise = setOf("rt amp http https htt www href nbsp")

	// fillers turn up in posts of every language, though most are English.
	fillers = setOf(`via lol lmao omg haha hahaha hahahaha hehe xd ok okay the and of you your
		with this that from is it to in on my for me we i'm it's don't`)
)

func setOf(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// An analyzer turns words into terms, for a fixed list of languages.
type analyzer struct {
	languages         []*tokenize.Language // empty: no stems and no stop list
	noStems           bool
	english, hinglish int             // indices of languages; -1 if absent, or under the first rules
	acronyms          map[string]bool // beside usualAcronyms
	stopList
}

func newAnalyzer(o Options, languages []*tokenize.Language, ids map[string]int32) *analyzer {
	a := &analyzer{languages: languages, noStems: o.NoStems, acronyms: acronymsIn(ids)}
	index := func(code string) int {
		return slices.IndexFunc(languages, func(l *tokenize.Language) bool { return l.Code() == code && o.rules != tokenize.Rules1 })
	}
	a.english, a.hinglish = index("en"), index("hi-latn")
	a.stopList = a.readStopList(o)
	return a
}

// choices returns the number of ways in which a document can be analysed.
func (a *analyzer) choices() int { return max(len(a.languages), 1) }

// A form is what an analyzer knows of a written word before it knows the text's language.
type form struct {
	clue        clue.Set
	listed      int32 // its number among the words of the user's stop phrases, or 0
	shape       shape
	short       bool // of up to three letters
	stop        bool // in one of the languages
	acronym     bool // a stop word but for its capitals
	shown       bool // the same, and only the corpus shows that
	negation    bool
	falseFriend bool
}

// form describes a written word, which is word in lower case.
func (a *analyzer) form(written, word string) form {
	f := form{clue: clue.Of(word, a.languages), shape: shapeOf(written), short: len(word) <= 3, negation: isNegation(word)}
	f.falseFriend = f.clue != 0 && clue.IsFalseFriend(word)
	f.stop = f.clue != 0 || len(a.languages) > 0 && fillers[word]
	if name := strings.TrimSuffix(written, "'s"); f.stop && usualAcronyms[name] {
		f.acronym, f.shape, f.clue = true, capital, 0
	} else {
		f.shown = f.stop && a.acronyms[written]
	}
	if len(a.phrases) > 0 {
		f.listed = a.phraseWords[a.anyStem(word)]
	}
	return f
}

// sift drops, in place, the words that only their neighbours show to be stop
// words: those of a stop phrase, and a shouted "IT".
func (a *analyzer) sift(doc []token, forms []form) []token {
	const gone = -1
	var spans [][2]int
	for i, t := range doc {
		f := &forms[indexOf(t)]
		if f.negation {
			doc[i] |= negatedFlag
		}
		if (f.acronym || f.shown) && isShouted(doc, i, forms) {
			spans = append(spans, [2]int{i, i + 1})
		}
		if f.listed > 0 {
			if n := a.phraseAt(doc[i:], forms); n > 0 {
				spans = append(spans, [2]int{i, i + n})
			}
		}
	}
	if spans == nil {
		return doc
	}
	for _, span := range spans {
		for i := span[0]; i < span[1]; i++ {
			doc[i] = gone
		}
		if next := span[1]; next < len(doc) && doc[next] != gone {
			doc[next] &^= joinedFlag
		}
	}
	return slices.DeleteFunc(doc, func(t token) bool { return t == gone })
}

// term analyses a word in lower case, of a document in the language with the given index.
func (a *analyzer) term(language int, word string, f form) term {
	if t := a.anyTerm(language, word, f); !a.banned[t.stem] {
		return t
	}
	return term{}
}

// anyTerm is term without the user's stop words.
func (a *analyzer) anyTerm(language int, word string, f form) term {
	if noise[word] {
		return term{}
	}
	t := term{word, word}
	if f.acronym {
		t.stem = strings.TrimSuffix(word, "'s")
	} else if len(a.languages) > 0 {
		l := a.languages[language].For(word, a.languages)
		switch stop := l.IsStop(word) || fillers[word]; {
		case stop && !f.shown:
			return term{}
		case stop:
			t.stem = strings.ToUpper(word)
		case a.noStems:
			t = term{l.Trim(word), l.Trim(word)}
		default:
			t = term{l.Trim(word), l.Stem(word)}
		}
	}
	return t
}
