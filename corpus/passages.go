package corpus

import (
	"strings"

	"github.com/hdptopics/hdptopics/internal/text/passage"
	"github.com/hdptopics/hdptopics/tokenize"
)

// A Passage is a part of a long document, of 100 to 300 words. Whole speeches or
// reports differ most by author and year, and their passages by subject.
type Passage struct {
	Bag        int // the index of its document's bag in a Corpus
	Tokens     int // how many of that bag's tokens it holds, after those of the passages before it
	Start, End int // where it is in the document's text, in bytes
	Excerpt    string
}

// longWords is the most words of a document that stays whole. Chosen on news
// articles and forum posts, which have one subject each and lose by a lower limit.
const longWords = 1000

// scan appends a text's words to tokens. If the text is long, it also returns its passages.
func (o *Options) scan(s *tokenize.Scanner, d Document, tokens *[]token, add func(word []byte, joined bool)) (passages []Passage) {
	text := d.Text
	if o.NoPassages || len(d.Vector) > 0 || len(text) <= 2*longWords || !passage.HasMoreWords(text, longWords) {
		s.Scan(text, add)
		return nil
	}
	start := 0
	for part := range passage.Cut(text) {
		before := len(*tokens)
		s.Scan(part, add)
		passages = append(passages, Passage{
			Tokens: len(*tokens) - before, Start: start, End: start + len(part),
			Excerpt: Document{Text: strings.TrimSpace(part)}.Excerpt(),
		})
		start += len(part)
	}
	return passages
}

// rewrite replaces the tokens of a document, passage by passage if it has any,
// and keeps their lengths right. A change never returns more tokens than it is given.
func rewrite(doc []token, passages []Passage, change func([]token) []token) []token {
	if passages == nil {
		return change(doc)
	}
	out := doc[:0]
	for i := range passages {
		p := &passages[i]
		part := change(doc[:p.Tokens:p.Tokens])
		doc, out, p.Tokens = doc[p.Tokens:], append(out, part...), len(part)
	}
	return out
}

// toBag is joinPhrases for a document that may have passages, whose lengths it keeps right.
func (l *Lexicon) toBag(bag []int32, doc []token, passages []Passage, word func(token) int32, phrase func(a, b token) (int32, bool)) []int32 {
	for i := range passages {
		p, before := &passages[i], len(bag)
		bag = l.joinPhrases(bag, doc[:p.Tokens], word, phrase)
		doc, p.Tokens = doc[p.Tokens:], len(bag)-before
	}
	return l.joinPhrases(bag, doc, word, phrase) // all of a short document, and nothing of a long one
}

// appendWorded appends those of a bag's passages that have a token.
func appendWorded(dst, passages []Passage, bag int) []Passage {
	for _, p := range passages {
		if p.Bag = bag; p.Tokens > 0 {
			dst = append(dst, p)
		}
	}
	return dst
}

// parts numbers and yields the texts, with each long one as its passages. How
// many of these hold a word decides whether it is too rare or too common.
func (d *draft) parts(yield func(int, []token) bool) {
	n := 0
	for i, doc := range d.texts {
		passages := d.passages[i]
		if passages == nil {
			passages = []Passage{{Tokens: len(doc)}}
		}
		for _, p := range passages {
			if p.Tokens > 0 && !yield(n, doc[:p.Tokens]) {
				return
			}
			doc, n = doc[p.Tokens:], n+1
		}
	}
}
