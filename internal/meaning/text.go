package meaning

import (
	"cmp"
	"html"
	"regexp"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/tokenize"
)

// An Input says what an atlas's vectors were made of. The model file holds its number.
type Input int

const (
	// WithMentions is the text less its links. Models of format 2 have it, and place no text by its vector alone.
	WithMentions Input = iota
	// AsWords is the text less all that the lexicon's options keep out of the words.
	AsWords
	// Given means that the documents brought their own vectors.
	Given
)

var link = regexp.MustCompile(`(?i)\b(https?://|www\.)[!-~]*`)

// text returns what is encoded of a text. Of a long one that is the start of each quarter.
func (in Input) text(l *corpus.Lexicon, text string) string {
	const parts, partBytes = 4, 4 << 10
	if whole := text; len(whole) > parts*partBytes {
		text = ""
		for i := range parts {
			text += whole[i*(len(whole)/parts):][:partBytes] + " "
		}
	}
	if text = strings.ToValidUTF8(text, " "); in == AsWords {
		return l.Sentences(text)
	}
	if strings.Contains(text, "://") || strings.Contains(text, "www.") {
		text = link.ReplaceAllString(text, " ")
	}
	return strings.Join(strings.Fields(html.UnescapeString(text)), " ")
}

func textOf(d corpus.Document) string {
	if d.Text == "" {
		return strings.Join(d.Terms, " ")
	}
	return d.Text
}

// canPlace reports whether a document's vector can stand in for its words. A blank text,
// a lone link or a number says nothing, and neither does a vector of zeros. The source may be nil.
func (s *Source) canPlace(d corpus.Document) bool {
	const start = 1000 // bytes
	if s == nil || s.Input == WithMentions || d.Err != nil || len(d.Vector) > 0 && dot(d.Vector, d.Vector) == 0 {
		return false
	}
	text := textOf(d)
	words := new(tokenize.Scanner).Words(text[:min(len(text), start)])
	return slices.ContainsFunc(words, func(word string) bool { return word != "rt" })
}

// A Part is what the sampler takes as one document: a passage of a long one, or all of a short one.
type Part struct {
	Words     []int32
	Landmarks []int32
	Nearness  float32 // to the landmarks; see [Atlas.Nearness]

	start, end int // in the text; 0 for all of it
}

func (p Part) of(text string) string { return text[p.start:cmp.Or(p.end, len(text))] }

// parts cuts a bag at its passages, if it has any.
func parts(bag []int32, passages []corpus.Passage) []Part {
	if len(passages) == 0 {
		return []Part{{Words: bag}}
	}
	all := make([]Part, len(passages))
	for i, p := range passages {
		all[i], bag = Part{Words: bag[:p.Tokens:p.Tokens], start: p.Start, end: p.End}, bag[p.Tokens:]
	}
	return all
}
