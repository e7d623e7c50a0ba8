package corpus

import (
	"cmp"
	"strings"
	"sync"

	"github.com/hdptopics/hdptopics/internal/text/clue"
	"github.com/hdptopics/hdptopics/tokenize"
)

// dropped is the id of a stem that is not modelled.
const dropped = -1

// A Lexicon is the vocabulary of a corpus, with all that is needed to treat a
// new document as the corpus's own were treated. It never changes, and is safe
// for concurrent use.
type Lexicon struct {
	options  Options
	texts    int       // how many documents it was chosen from, but for verbatim ones
	analyzer *analyzer // nil until it has seen text
	stems    []string
	words    []string
	details  []detail
	ids      map[string]int32 // by stem; a stem that must stay out for good is dropped
	baggers  sync.Pool
}

// A detail is what a lexicon knows of a word beside its stem and spelling.
type detail struct {
	cased string  // the spelling with its usual capitals, if it has any
	keeps [2]bool // which words of a phrase stay in the bag beside it
}

// Len returns the number of words. Their ids run from 0.
func (l *Lexicon) Len() int { return len(l.stems) }

// Stem returns the term that is modelled, such as "studi" or "health insur".
func (l *Lexicon) Stem(id int) string { return l.stems[id] }

// Word returns the commonest spelling of a stem, such as "studies". No two ids have the same.
func (l *Lexicon) Word(id int) string { return l.words[id] }

// Cased returns Word with the capitals that the corpus usually gives it, such as
// "NHS" or "New York". Those of a sentence's start, a headline or shouting do not count.
func (l *Lexicon) Cased(id int) string { return cmp.Or(l.details[id].cased, l.words[id]) }

// KeepsDuplicates reports whether copies of a document are fitted, as [Options] asked.
func (l *Lexicon) KeepsDuplicates() bool { return l.options.KeepDuplicates }

func (l *Lexicon) id(stem string) int32 {
	if id, ok := l.ids[stem]; ok {
		return id
	}
	return dropped
}

func (l *Lexicon) languages() []*tokenize.Language {
	if l.analyzer == nil {
		return nil
	}
	return l.analyzer.languages
}

// isVerbatim reports whether all the words came from documents with Terms.
func (l *Lexicon) isVerbatim() bool { return l.analyzer == nil && l.Len() > 0 }

// splitVerbatim returns the terms of a text for a lexicon that has no stems:
// what stands between spaces, or for "Apple," the word "apple" if that is known.
func (l *Lexicon) splitVerbatim(text string) []string {
	terms := []string{}
	var scanner tokenize.Scanner
	for field := range strings.FieldsSeq(text) {
		if l.id(field) == dropped {
			if words := scanner.Words(field); len(words) == 1 && l.id(words[0]) != dropped {
				field = words[0]
			}
		}
		terms = append(terms, field)
	}
	return terms
}

// Bag returns the ids of the document's known words, in text order. The result
// depends on no other document; for one of the corpus that is OK, it is its bag.
func (l *Lexicon) Bag(d Document) []int32 {
	bag, _, _ := l.Analyse(d)
	return bag
}

// Analyse is Bag, with the document's passages if it is long, and the number of its
// terms that are unknown. Stop words and words that were too common are not unknown.
func (l *Lexicon) Analyse(d Document) (bag []int32, passages []Passage, unknown int) {
	switch {
	case d.Err != nil:
		return nil, nil, 0
	case d.Terms == nil && l.analyzer != nil:
		b, ok := l.baggers.Get().(*bagger)
		if !ok {
			b = &bagger{scanner: l.options.scanner(), votes: make(clue.Votes, len(l.languages()))}
		}
		defer l.baggers.Put(b)
		return b.bag(l, d)
	case d.Terms == nil:
		d.Terms = l.splitVerbatim(d.Text)
	}
	bag = make([]int32, 0, len(d.Terms))
	for _, word := range d.Terms {
		if id := l.id(word); id != dropped {
			bag = append(bag, id)
		}
	}
	return bag, nil, len(d.Terms) - len(bag)
}

// A bagger remembers the words that it has met, since stemming is slow.
type bagger struct {
	scanner *tokenize.Scanner
	votes   clue.Votes
	words   table
	forms   []form   // by word
	stems   []string // by word, then by language
	tokens  []token
	key     []byte
}

func (b *bagger) bag(l *Lexicon, d Document) (bag []int32, passages []Passage, unknown int) {
	const maxWords = 1 << 17
	if len(b.forms) > maxWords {
		b.words, b.forms, b.stems = table{}, nil, nil
	}
	a := l.analyzer
	b.tokens = b.tokens[:0]
	passages = l.options.scan(b.scanner, d, &b.tokens, func(scanned []byte, joined bool) {
		index := b.words.add(string(scanned))
		if int(index) == len(b.forms) {
			written := b.words.strings[index]
			word := lowerCase(written)
			b.forms = append(b.forms, a.form(written, word))
			for language := range a.choices() {
				b.stems = append(b.stems, a.term(language, word, b.forms[index]).stem)
			}
		}
		b.tokens = append(b.tokens, newToken(index, joined))
	})
	// A stop word has the empty stem, which is neither a word nor part of a phrase.
	language := a.language(b.tokens, b.forms, b.words.strings, b.votes)
	stem := func(t token) string { return b.stems[int(indexOf(t))*a.choices()+language] }
	word := func(t token) int32 {
		if stem(t) == "" {
			return dropped
		}
		id, known := l.ids[stem(t)]
		if !known {
			id, unknown = dropped, unknown+1
		}
		return id
	}
	phrase := func(s, t token) (int32, bool) {
		b.key = append(append(append(b.key[:0], stem(s)...), ' '), stem(t)...)
		id, ok := l.ids[string(b.key)]
		return id, ok && stem(s) != "" && stem(t) != ""
	}
	terms := rewrite(b.tokens, passages, func(part []token) []token { return a.sift(part, b.forms) })
	bag = l.toBag(make([]int32, 0, len(terms)), terms, passages, word, phrase)
	return bag, appendWorded(nil, passages, 0), unknown
}
