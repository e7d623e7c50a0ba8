package label

import (
	"strings"
	"unicode/utf8"

	"github.com/hdptopics/hdptopics/internal/text/chinese"
)

// The stems of words that have none in the lexicon.
const (
	smallWord = -1 // a stop word
	otherWord = -2 // too rare, too common, or on the user's stop list
)

// A form is a word in small letters, with counts of how the sample uses it.
// They stand in for a dictionary of parts of speech.
type form struct {
	text    string
	bare    string // without the small words that its language attaches: "homme" of "l'homme"
	stem    int32
	role    role
	foreign bool // not in its language's script

	uses      int
	tags      int // as a hashtag
	last      int // no word of substance follows
	alone     int // last, and straight after a determiner or a preposition: "the fee is"
	bareUses  int // the same, after a preposition: "in space"
	head      int // last of several words that follow one: "the extra fee is"
	opening   int // straight after one
	afterVerb int // after a subject or an auxiliary: "we charge"
	object    int // a determiner follows: "charge a fee"

	inside, capital int    // uses after a word in small letters, and those of them with a capital
	cased           string // one of the latter
	spellings       tally  // of all uses
}

func (t token) isSmall() bool { return t.stem == smallWord }

// roleBefore returns that of the word before the token at i, if they are joined.
func roleBefore(tokens []token, i int) role {
	if i == 0 || !tokens[i].joined {
		return 0
	}
	return tokens[i-1].role
}

// endsRun reports whether no word of substance is joined to the token at i.
func endsRun(tokens []token, i int) bool {
	return i+1 == len(tokens) || !tokens[i+1].joined || tokens[i+1].isSmall()
}

// observe counts the uses of an excerpt's words.
func (l *language) observe(tokens []token) {
	l.tokens += len(tokens)
	start := 0 // of the run of words of substance
	for i, t := range tokens {
		if i == 0 || endsRun(tokens, i-1) || tokens[i-1].isSmall() {
			start = i
		}
		if t.isSmall() {
			l.smallTokens++
			continue
		}
		t.uses++
		t.spellings.add(t.written)
		t.tags += count(strings.HasSuffix(t.joint, "#"))
		opened, last := roleBefore(tokens, start)&beforeNoun != 0, endsRun(tokens, i)
		t.last += count(last)
		t.opening += count(opened && start == i)
		t.alone += count(opened && last && start == i)
		t.bareUses += count(last && roleBefore(tokens, i)&preposition != 0)
		t.head += count(opened && last && start < i)
		t.afterVerb += count(roleBefore(tokens, i)&beforeVerb != 0)
		t.object += count(i+1 < len(tokens) && roleOf(tokens[i+1])&determiner != 0)
		if i > 0 && t.joined && tokens[i-1].written == tokens[i-1].text {
			if t.inside++; t.written != t.text {
				t.capital++
				if t.cased == "" || t.written > t.cased { // the one with the fewest capitals
					t.cased = t.written
				}
			}
		}
	}
}

func roleOf(t token) role {
	if !t.joined {
		return 0
	}
	return t.role
}

func count(is bool) int {
	if is {
		return 1
	}
	return 0
}

// noun returns how well a word can end a noun phrase, from 0 to 1. It weighs the uses that
// are typical of a noun against those of a verb, by weights chosen as the numbers in tuning.go were.
func (s *subject) noun(f *form) float64 {
	l := s.language
	pro, con := float64(f.alone)+0.3*float64(f.head)+0.5, float64(f.afterVerb)+0.5*float64(f.object)+0.5
	named := hasCapital(s.spelling(f))
	switch {
	case l.Code() == "zh" && !f.foreign:
		return chineseNoun(f.text)
	case l.capitalNouns && !f.foreign:
		return (float64(f.capital) + 0.2 + 1.5*float64(count(named))) / float64(f.inside+2)
	case l.nounFirst:
		pro += 0.7 * float64(f.opening-f.alone)
	case l.determiners == "" || l.beforeVerbs == "":
		pro += 0.5 * float64(f.uses)
	}
	switch {
	case named, endsIn(f.bare, l.nounEndings):
		pro += 3 + 0.3*float64(f.uses)
	case endsIn(f.bare, l.otherEndings):
		con += 2 + 0.2*float64(f.uses)
	}
	con += 0.04 * float64(f.uses) // a common noun is sure to be met after a determiner

	// A word such as "travel" is mostly a verb, but a few uses as a noun show that it can be one.
	noun := max(min(1, 1.35*pro/(pro+con)), 0.7*float64(f.alone)/float64(f.alone+2))
	if l.beforeVerbs != "" && !l.nounFirst { // an adjective has its noun after it
		noun *= min(1, (float64(f.last+2*f.bareUses)+0.6)/float64(f.uses+2)/0.3)
	}
	if utf8.RuneCountInString(f.bare) == 1 {
		noun *= 0.4
	}
	return noun
}

// chineseNoun asks the dictionary. What it lacks is mostly a name, and one character is rarely a whole word.
func chineseNoun(word string) float64 {
	entry, known := chinese.Words()[word]
	switch {
	case utf8.RuneCountInString(word) == 1:
		return 0.1 + 0.3*float64(count(entry.Noun))
	case entry.Noun || !known:
		return 1
	case entry.Tag == 'v':
		return 0.5
	}
	return 0.25
}
