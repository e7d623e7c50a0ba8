package worker

import (
	"cmp"
	"errors"
	"iter"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/hdptopics/hdptopics/corpus"
)

// A part is a run of the input, with a JSON object on each line:
//
//	{"file": "a.txt", "first": 7}   the next row is the seventh of that file
//	{"id": "x", "text": "..."}      a document; the id may be left out
//	{"tokens": "a b"}               one whose terms stand between spaces
//	{"terms": ["a", "b"]}           one whose terms are given
//	{"error": "..."}                one that could not be read
//	{"blank": true}                 a row that is no document
type part string

func (p part) documents(yield func(corpus.Document) bool) {
	file, number := "", 1
	for line := range strings.Lines(string(p)) {
		var d corpus.Document
		row, blank := true, false
		gjson.Parse(line).ForEach(func(key, value gjson.Result) bool {
			switch key.Str {
			case "file":
				file, row = value.Str, false
			case "first":
				number = int(value.Int())
			case "id":
				d.ID = value.Str
			case "text":
				d.Text = value.Str
			case "tokens":
				d.Text, d.Terms = value.Str, strings.FieldsFunc(value.Str, func(r rune) bool { return r <= ' ' })
			case "terms":
				d.Terms = []string{}
				for _, term := range value.Array() {
					if term.Str != "" {
						d.Terms = append(d.Terms, term.Str)
					}
				}
			case "error":
				d.Err = errors.New(value.Str)
			case "blank":
				blank = true
			}
			return true
		})
		if !row {
			continue
		}
		place := strconv.Itoa(number)
		if number++; file != "" {
			d.Source = file + ":" + place
		}
		if d.ID = cmp.Or(d.ID, d.Source, place); !blank && !yield(d) {
			return
		}
	}
}

// stream gives the documents in the form that package corpus reads.
func (p part) stream() iter.Seq2[corpus.Document, error] {
	return func(yield func(corpus.Document, error) bool) {
		p.documents(func(d corpus.Document) bool { return yield(d, nil) })
	}
}

// hasText reports whether the documents are text, not terms. No part has both.
func (p part) hasText() bool {
	for d := range p.documents {
		if d.Err == nil {
			return d.Terms == nil
		}
	}
	return false
}
