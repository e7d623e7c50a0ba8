// Package pieces cuts text into a sentence model's tokens, as Hugging Face's
// tokenizers library does with the same tokenizer.json.
package pieces

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/tidwall/gjson"
)

// A Tokenizer is safe for concurrent use.
type Tokenizer struct {
	First, Last int32 // the tokens that the model wants around a text
	Size        int   // every id is below it

	added     []added
	normalize func(string) string
	split     splitter
	cut       func(ids []int32, word string) []int32
}

// An added token is found in the raw text, before any other step.
type added struct {
	text        string
	id          int32
	left, right bool // whether it swallows the spaces on that side
}

// Parse reads a tokenizer.json.
func Parse(data []byte) (*Tokenizer, error) {
	if !gjson.ValidBytes(data) {
		return nil, errors.New("it is not valid JSON")
	}
	file, t := gjson.ParseBytes(data).Map(), new(Tokenizer)
	var err error
	switch model := file["model"].Map(); {
	case model["max_input_chars_per_word"].Exists():
		t.cut, err = t.wordPiece(model)
	case model["vocab"].IsArray():
		t.cut, err = t.unigram(model)
	default:
		err = fmt.Errorf("its kind is %q, and only WordPiece and Unigram are supported", model["type"].Str)
	}
	if err != nil {
		return nil, err
	}
	if t.normalize, err = normalizer(file["normalizer"]); err != nil {
		return nil, err
	}
	if t.split, err = preTokenizer(file["pre_tokenizer"]); err != nil {
		return nil, err
	}
	for _, a := range file["added_tokens"].Array() {
		if text := a.Get("content").Str; text != "" {
			t.added = append(t.added, added{text, t.id(a.Get("id")), a.Get("lstrip").Bool(), a.Get("rstrip").Bool()})
		}
	}
	return t, t.frame(file["post_processor"])
}

// id notes a token's id. One that is out of range makes Size too large for any model.
func (t *Tokenizer) id(value gjson.Result) int32 {
	id := int32(min(uint64(value.Int()), 1<<30))
	t.Size = max(t.Size, int(id)+1)
	return id
}

func (t *Tokenizer) frame(spec gjson.Result) error {
	first, last := spec.Get("cls.1"), spec.Get("sep.1")
	if single := spec.Get("single").Array(); len(single) == 3 {
		special := spec.Get("special_tokens").Map()
		first = special[single[0].Get("SpecialToken.id").Str].Get("ids.0")
		last = special[single[2].Get("SpecialToken.id").Str].Get("ids.0")
	}
	if !first.Exists() || !last.Exists() {
		return errors.New("it does not put one token before a text and one after")
	}
	t.First, t.Last = t.id(first), t.id(last)
	return nil
}

// IDs returns the tokens of a text, without First and Last.
func (t *Tokenizer) IDs(text string) (ids []int32) {
	for text != "" {
		at, next := len(text), added{}
		for _, a := range t.added {
			if i := strings.Index(text, a.text); i >= 0 && (i < at || i == at && len(a.text) > len(next.text)) {
				at, next = i, a
			}
		}
		plain := text[:at]
		text = text[at+len(next.text):]
		if next.left {
			plain = strings.TrimRightFunc(plain, unicode.IsSpace)
		}
		if next.right {
			text = strings.TrimLeftFunc(text, unicode.IsSpace)
		}
		for _, word := range t.split(nil, t.normalize(plain)) {
			ids = t.cut(ids, word)
		}
		if next.text != "" {
			ids = append(ids, next.id)
		}
	}
	return ids
}
