package pieces

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tidwall/gjson"
)

// A splitter appends the words of a text, none of them empty.
type splitter func(words []string, text string) []string

func preTokenizer(spec gjson.Result) (splitter, error) {
	switch kind := spec.Get("type").Str; kind {
	case "Sequence":
		var split splitter
		for _, part := range spec.Get("pretokenizers").Array() {
			next, err := preTokenizer(part)
			if err != nil {
				return nil, err
			}
			split = split.then(next)
		}
		if split == nil {
			return nil, errors.New("it has no pre-tokenizer")
		}
		return split, nil
	case "WhitespaceSplit":
		return atSpaces, nil
	case "BertPreTokenizer":
		return splitter(atSpaces).then(atPunctuation), nil
	case "Metaspace":
		mark := spec.Get("replacement").Str
		if mark == "" || spec.Get("add_prefix_space").Type == gjson.False || spec.Get("split").Type == gjson.False || spec.Get("prepend_scheme").Str == "never" {
			return nil, errors.New("its Metaspace does not mark the start of every word")
		}
		return atMarks(mark), nil
	default:
		return nil, fmt.Errorf("its pre-tokenizer %q is not supported", kind)
	}
}

func (first splitter) then(second splitter) splitter {
	if first == nil {
		return second
	}
	return func(words []string, text string) []string {
		for _, part := range first(nil, text) {
			words = second(words, part)
		}
		return words
	}
}

func atSpaces(words []string, text string) []string { return append(words, strings.Fields(text)...) }

// atPunctuation makes a word of each mark. All of ASCII's symbols count as marks.
func atPunctuation(words []string, text string) []string {
	for text != "" {
		end := strings.IndexFunc(text, func(r rune) bool { return is(r, unicode.P) || r < utf8.RuneSelf && unicode.IsSymbol(r) })
		if end < 0 {
			end = len(text)
		} else if end == 0 {
			_, end = utf8.DecodeRuneInString(text)
		}
		words, text = append(words, text[:end]), text[end:]
	}
	return words
}

// atMarks starts each word with a mark that stands for the space before it.
func atMarks(mark string) splitter {
	return func(words []string, text string) []string {
		if text == "" {
			return words
		}
		for word := range strings.SplitSeq(strings.TrimPrefix(strings.ReplaceAll(text, " ", mark), mark), mark) {
			words = append(words, mark+word)
		}
		return words
	}
}
