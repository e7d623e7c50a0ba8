package label

import (
	"html"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/tokenize"
)

// A reading is a sample of the documents, with their small words and capitals,
// which the bags lack.
type reading struct {
	c         *fitted.Counts
	spoken    []*tokenize.Language
	languages []*language      // the same, with what was read in each
	clues     map[string][]int // by written word: the languages that it points to
	documents [][]document     // by topic: some of those that have it as their main topic
	sizes     []int            // by topic: how many documents those stand for

	// A lexicon's term is one stem, or the two of a phrase.
	stemIDs map[string]int32
	spelled map[string]int32 // the stem of each usual spelling
	stems   []stem
	parts   [][]int32           // by word id
	pairs   map[[2]int32]string // the usual spelling of each phrase

	adding  sync.Mutex // guards the languages' forms
	scanner tokenize.Scanner
	centres func() [][]float32 // by topic
}

type stem struct {
	text   string
	tokens int    // in the whole corpus, alone or in a phrase
	cased  string // its usual spelling
}

type document struct {
	bag      int     // -1 for an example
	words    []int32 // of all of it
	language *language
	tokens   []token // of its excerpt
}

type token struct {
	*form
	written string
	joint   string // what stands between it and the token before, if they are joined
	joined  bool   // they can be in one phrase
}

// A language holds the words that were met in documents of that language.
type language struct {
	*tokenize.Language
	grammar
	roles map[string]role
	forms map[string]*form // by spelling, with or without capitals

	tokens, smallTokens int
}

// isProse reports whether the texts have small words. Bags of keywords have none, and so no phrases.
func (l *language) isProse() bool {
	return l.beforeVerbs == "" || tokensPerSmallWord*l.smallTokens >= l.tokens
}

func read(c *fitted.Counts, examples func(topic int) []string) *reading {
	r := &reading{c: c, clues: map[string][]int{}, stemIDs: map[string]int32{}, spelled: map[string]int32{}, pairs: map[[2]int32]string{}, scanner: tokenize.Scanner{KeepCase: true}}
	r.spoken = c.Lexicon.Languages()
	for _, l := range r.spoken {
		code := l.Code()
		if code == "hi-latn" { // its subjects are mostly named in English
			code = "en"
		}
		g := grammars[code]
		r.languages = append(r.languages, &language{Language: l, grammar: g, roles: g.roles(), forms: map[string]*form{}})
	}
	if r.languages == nil {
		return r
	}
	r.centres = sync.OnceValue(r.directions)
	r.splitTerms()
	r.sample(examples)
	return r
}

func (r *reading) splitTerms() {
	lexicon := r.c.Lexicon
	r.parts = make([][]int32, lexicon.Len())
	for word := range r.parts {
		texts, cased := strings.Fields(lexicon.Stem(word)), strings.Fields(lexicon.Cased(word))
		for i, text := range texts {
			id, known := r.stemIDs[text]
			if !known {
				id = int32(len(r.stems))
				r.stemIDs[text], r.stems = id, append(r.stems, stem{text: text})
			}
			if s := &r.stems[id]; len(cased) == len(texts) && (len(texts) == 1 || s.cased == "") {
				s.cased = cased[i]
			}
			r.stems[id].tokens += r.c.Frequency[word]
			r.parts[word] = append(r.parts[word], id)
		}
		if len(texts) == 1 {
			r.spelled[lexicon.Word(word)] = r.parts[word][0]
		} else if len(texts) == 2 {
			r.pairs[[2]int32(r.parts[word])] = lexicon.Cased(word)
		}
	}
}

// Sampled returns how many documents are read of a topic that has a part of the whole.
func Sampled(part, whole int) int { return max(fewestSampled, part*mostSampled/max(whole, 1)) }

// sample reads evenly spaced documents of each topic. A topic whose documents
// are not listed, or that is no document's main one, has only its examples.
func (r *reading) sample(examples func(topic int) []string) {
	rows := make([][]int32, r.c.Topics())
	for row, d := range r.c.Fitted {
		main := r.c.Seating.Main(d.Bag) - 1
		rows[main] = append(rows[main], int32(row))
	}
	r.documents, r.sizes = make([][]document, len(rows)), make([]int, len(rows))
	for i, members := range rows {
		add := func(excerpt string, bag int, words []int32) {
			d := document{bag: bag, words: words}
			d.language, d.tokens = r.scan(excerpt)
			d.language.observe(d.tokens)
			r.documents[i] = append(r.documents[i], d)
		}
		n := min(len(members), Sampled(len(members), r.c.Seating.Bags()))
		for j := range n {
			row := &r.c.Rows[members[j*len(members)/n]]
			add(row.Excerpt, row.Bag, r.c.Seating.AppendWords(nil, row.Bag))
		}
		if r.sizes[i] = max(len(members), r.c.Info[i].Documents, 1); len(members) < r.sizes[i] {
			for _, text := range examples(i + 1) {
				add(text, -1, r.c.Lexicon.Bag(corpus.Document{Text: text}))
			}
		}
	}
}

var apostrophes = strings.NewReplacer("’", "'", "‘", "'")

// scan cuts an excerpt into words, in the language that it has the most stop words of.
func (r *reading) scan(text string) (*language, []token) {
	text = apostrophes.Replace(norm.NFKC.String(html.UnescapeString(text)))
	tokens := make([]token, 0, len(text)/5+1)
	r.scanner.Scan(text, func(word []byte, joined bool) {
		at := strings.Index(text, string(word))
		if at < 0 { // the scanner has changed its spelling
			tokens = append(tokens, token{written: string(word)})
			return
		}
		t, gap := token{written: text[at : at+len(word)]}, text[:at]
		text = text[at+len(word):]
		// The scanner leaves out words of one letter, such as "a", "I", "y" and "的".
		before, letter, after := lastLetter(gap)
		if letter != "" {
			tokens, gap = append(tokens, token{written: letter, joint: before, joined: isJoint(before)}), after
		}
		t.joint, t.joined = gap, isJoint(gap) && len(tokens) > 0 && (joined || letter != "" || gap == "")
		tokens = append(tokens, t)
	})
	best := r.languageOf(tokens)
	for i := range tokens {
		tokens[i].form = r.form(best, tokens[i].written)
	}
	return best, tokens
}

// languageOf returns the language that most of some words point to.
func (r *reading) languageOf(tokens []token) *language {
	if len(r.languages) == 1 {
		return r.languages[0]
	}
	votes := make([]int, len(r.languages))
	for _, t := range tokens {
		clues, known := r.clues[t.written]
		if !known {
			word := strings.ToLower(t.written)
			for i, l := range r.spoken { // a word that is not in Latin letters tells its language by its script
				if l.For(word, r.spoken) == l && (l.IsStop(word) || !isLatin(word)) {
					clues = append(clues, i)
				}
			}
			r.clues[t.written] = clues
		}
		for _, i := range clues {
			votes[i]++
		}
	}
	return r.languages[slices.Index(votes, slices.Max(votes))]
}

func isJoint(gap string) bool { return gap == "" || gap == " " || gap == "-" }

func isLatin(word string) bool {
	first, _ := utf8.DecodeRuneInString(word)
	return unicode.Is(unicode.Latin, first)
}

// lastLetter cuts a gap at a word of one letter that ends it, if there is one.
func lastLetter(gap string) (before, letter, after string) {
	trimmed := strings.TrimSuffix(gap, " ")
	last, n := utf8.DecodeLastRuneInString(trimmed)
	before = trimmed[:len(trimmed)-n]
	if !unicode.IsLetter(last) || !unicode.Is(unicode.Han, last) && before != "" && !strings.HasSuffix(before, " ") {
		return "", "", gap
	}
	return before, trimmed[len(before):], gap[len(trimmed):]
}

// form returns what is known of a written word.
func (r *reading) form(l *language, written string) *form {
	r.adding.Lock()
	defer r.adding.Unlock()
	if f := l.forms[written]; f != nil {
		return f
	}
	text := strings.ToLower(written)
	f := l.forms[text]
	if _, known := r.stemIDs[text]; known && written == strings.ToUpper(text) && written != text && l.IsStop(text) {
		f = &form{text: written, bare: written, stem: r.stemIDs[text]} // "US" and "WHO"
	} else if f == nil {
		f = r.newForm(l, text)
		l.forms[text] = f
	}
	l.forms[written] = f
	return f
}

func (r *reading) newForm(l *language, text string) *form {
	own := l.For(text, r.spoken)
	f := &form{text: text, bare: own.Trim(text), role: l.roles[text], stem: smallWord, foreign: own != l.Language}
	if own.IsStop(text) || f.role&^vague != 0 || len(text) == 1 {
		return f
	}
	if id, known := r.spelled[text]; known { // stemming is slow
		f.stem = id
		return f
	}
	f.stem = otherWord
	for _, stem := range []string{own.Stem(text), f.bare} { // the second is for a lexicon without stems
		if id, known := r.stemIDs[stem]; known {
			f.stem = id
			break
		}
	}
	return f
}
