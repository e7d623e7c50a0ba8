package corpus

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"reflect"
	"slices"

	"github.com/hdptopics/hdptopics/tokenize"
)

// A Census holds the counts that a [Lexicon] is chosen from, without the
// documents. To make one lexicon for documents that lie in many places, [Count]
// each part, [Census.Merge] the results in order and call [Census.Lexicon].
//
// For documents with Terms, that gives the word ids of [Build]. For text it is an
// approximation of Build: each part detects its own languages, finds only its own
// copies, and forgets the pairs of words that it has seen just once.
//
// The zero Census is empty, and takes the options of the first one merged into it.
type Census struct {
	options   Options
	texts     int               // documents and passages with a term, but for copies and verbatim ones
	languages []LanguageCount   // in the order of detection
	verbatim  table             // the terms that documents brought
	words     map[string]*tally // by stem
	pairs     map[string]*tally // by phraseOf two stems
}

// A tally counts a word or a pair of words.
type tally struct {
	docs, tokens int
	spellings    []spelling
}

type spelling struct {
	text    string // with its capitals
	tokens  int
	telling int // of the tokens, those with tellingFlag
}

func (t *tally) add(s spelling) {
	t.tokens += s.tokens
	for i := range t.spellings {
		if old := &t.spellings[i]; old.text == s.text {
			old.tokens, old.telling = old.tokens+s.tokens, old.telling+s.telling
			return
		}
	}
	t.spellings = append(t.spellings, s)
}

// compareSpellings puts the most frequent first, and of equals the shortest.
func compareSpellings(a, b spelling) int {
	return cmp.Or(b.tokens-a.tokens, len(a.text)-len(b.text), cmp.Compare(a.text, b.text))
}

// commonest returns the commonest spelling, in lower case.
func (t *tally) commonest() string {
	var lower tally
	for _, s := range t.spellings {
		lower.add(spelling{text: t.withAccents(s.text), tokens: s.tokens})
	}
	return slices.MinFunc(lower.spellings, compareSpellings).text
}

func tallyOf(tallies map[string]*tally, key string) *tally {
	if tallies[key] == nil {
		tallies[key] = new(tally)
	}
	return tallies[key]
}

// Count takes the census of some documents. Long ones stay whole, as with [Options.NoPassages].
func Count(ctx context.Context, docs iter.Seq2[Document, error], o Options) (*Census, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	o.NoPassages = true
	d, err := (&Lexicon{options: o}).prepare(ctx, docs, o.Threads)
	if err != nil {
		return nil, err
	}
	return d.census(o, 2), nil
}

// Merge adds the counts of documents that come after those of c. Both must have
// been counted with the same options.
func (c *Census) Merge(next *Census) error {
	if next.words == nil {
		return nil
	}
	if c.words == nil {
		c.options, c.words, c.pairs = next.options, map[string]*tally{}, map[string]*tally{}
	}
	if !reflect.DeepEqual(c.options, next.options) {
		return errors.New("the two censuses were taken with different options")
	}
	c.texts += next.texts
	for _, l := range next.languages {
		if i := slices.IndexFunc(c.languages, func(m LanguageCount) bool { return m.Language == l.Language }); i >= 0 {
			c.languages[i].Documents += l.Documents
		} else {
			c.languages = append(c.languages, l)
		}
	}
	if c.options.detects() {
		slices.SortStableFunc(c.languages, func(a, b LanguageCount) int { return b.Documents - a.Documents })
	}
	for _, word := range next.verbatim.strings {
		c.verbatim.add(word)
	}
	mergeTallies(c.words, next.words)
	mergeTallies(c.pairs, next.pairs)
	return nil
}

func mergeTallies(into, from map[string]*tally) {
	for key, t := range from {
		sum := tallyOf(into, key)
		sum.docs += t.docs
		for _, s := range t.spellings {
			sum.add(s)
		}
	}
}

// Lexicon chooses the words and phrases to model. The summary has the
// languages, phrases and pruning, but no counts of rows.
func (c *Census) Lexicon() (*Lexicon, Summary) {
	l, summary := (&Lexicon{options: c.options}).grow(c)
	summary.Phrases = l.phrasesFrom(len(c.verbatim.strings))
	return l, summary
}

// census counts the draft, and of its pairs those that occur minPair times.
func (d *draft) census(o Options, minPair int) *Census {
	c := &Census{options: o.stored(), languages: d.languages, words: make(map[string]*tally, len(d.stems))}
	seen := make([]bool, len(d.words))
	for i, doc := range d.docs {
		if !d.verbatim[i] {
			continue
		}
		for _, t := range doc {
			if word := indexOf(t); !seen[word] {
				seen[word] = true
				c.verbatim.add(d.words[word])
			}
		}
	}

	uses, stems := make([]useCounter, len(d.spellings)), make([]docCounter, len(d.stems))
	for i, doc := range d.parts {
		c.texts++
		for _, t := range doc {
			uses[indexOf(t)].use(isTelling(t))
			stems[d.stemOf(t)].see(i)
		}
	}
	for i, stem := range d.termStems {
		if uses[i].tokens > 0 {
			sum := tallyOf(c.words, d.stems[stem])
			sum.docs = int(stems[stem].docs)
			sum.add(spelling{d.spellings[i], uses[i].tokens, uses[i].telling})
		}
	}
	if !o.NoPhrases {
		c.pairs = d.countPairs(minPair)
	}
	return c
}

type useCounter struct{ tokens, telling int }

func (c *useCounter) use(telling bool) {
	if c.tokens++; telling {
		c.telling++
	}
}

// A docCounter counts the distinct documents of a sorted sequence.
type docCounter struct{ docs, next int32 }

func (c *docCounter) see(doc int) {
	if c.next <= int32(doc) {
		c.docs, c.next = c.docs+1, int32(doc)+1
	}
}

// languageList returns the languages, whose names are known to be valid.
func (c *Census) languageList() []*tokenize.Language {
	var names []string
	for _, l := range c.languages {
		names = append(names, l.Language)
	}
	languages, _ := c.options.lookUp(names)
	return languages
}
