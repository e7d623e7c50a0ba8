package fulltext

import (
	"bytes"
	"iter"
	"unicode"
	"unicode/utf8"
)

// unspaced lists the scripts that put no space between words.
var unspaced = []*unicode.RangeTable{unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar}

// Words yields what lies between the spaces of a text, in lower case and without
// the punctuation at its ends. In a script without spaces it yields each two
// letters in a row. The bytes are valid until the next word.
//
// The report's search.js cuts a query by the same rule.
func Words(text string) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		var word []byte
		var previous rune // the letter before, if its script has no spaces
		paired := false   // whether that letter has been yielded
		flush := func() bool {
			whole := word
			if n := len(word); n > 0 && (word[0]-'a' >= 26 || word[n-1]-'a' >= 26) {
				whole = bytes.TrimFunc(word, isTrimmed)
			}
			if word = word[:0]; previous != 0 && !paired {
				whole = utf8.AppendRune(word, previous)
			}
			previous, paired = 0, false
			return len(whole) == 0 || yield(whole)
		}
		for _, r := range text {
			more := true
			switch {
			case 'a' <= r && r <= 'z' && previous == 0: // most characters, so they are tried first
				word = append(word, byte(r))
			case r <= ' ' || r >= 0x7f && (unicode.IsSpace(r) || unicode.IsControl(r)):
				more = flush()
			case r < 0xE00 || !unicode.In(r, unspaced...):
				more = previous == 0 || flush()
				word = utf8.AppendRune(word, unicode.ToLower(r))
			case previous == 0:
				more = flush()
				previous = r
			default:
				word = utf8.AppendRune(utf8.AppendRune(word, previous), r)
				more, word, previous, paired = yield(word), word[:0], r, true
			}
			if !more {
				return
			}
		}
		flush()
	}
}

func isTrimmed(r rune) bool { return unicode.IsPunct(r) && r != '#' && r != '@' && r != '%' }
