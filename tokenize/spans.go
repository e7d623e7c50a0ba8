package tokenize

import (
	"bytes"
	"regexp"
	"unicode"
	"unicode/utf8"

	"github.com/rivo/uniseg"
)

// A spanKind names a stretch of text that is not cut at word boundaries.
type spanKind uint8

const (
	none spanKind = iota
	link          // or a mail address
	mention
	emoji
	unspaced
)

// nextSpan finds the first such stretch in folded text. With none, start and
// end are the length of the text.
func (s *Scanner) nextSpan(text []byte) (start, end int, kind spanKind) {
	name := 0 // where the current run of address characters began
	for i := 0; i < len(text); {
		c := text[i]
		switch {
		case c >= utf8.RuneSelf:
			r, n := utf8.DecodeRune(text[i:])
			if isEmoji(r) {
				cluster, _, _, _ := uniseg.FirstGraphemeCluster(text[i:], -1)
				return i, i + len(cluster), emoji
			}
			if scriptOf(r).isUnspaced() {
				return i, i + s.runLength(text[i:]), unspaced
			}
			i += n
			name = i
			continue
		case c == ':' && bytes.HasPrefix(text[i:], []byte(":/")) && i > name:
			if j := bytes.LastIndex(text[name:i], []byte("http")); j >= 0 {
				name += j // glued to the word before
			}
			return name, linkEnd(text, i), link
		case c == '/' && isHost(text[name:i]), c == '.' && string(text[name:i]) == "www",
			c == '.' && s.Rules != Rules1 && bytes.HasSuffix(text[name:i], []byte("www")) && isHost(text[i+1:nameEnd(text[:min(len(text), i+maxWord)], i+1)]):
			if s.Rules != Rules1 {
				name += gluedWord(text[name:i])
			}
			return name, linkEnd(text, i), link
		case (c == ':' || c == '<') && s.Rules != Rules1 && (i == 0 || classes[text[i-1]] == sign && text[i-1] != ':'):
			if n := len(namedEmoji.Find(text[i:])); n > 0 && (i+n == len(text) || classes[text[i+n]] != letter) {
				return i, i + n, emoji
			}
		case c == '@':
			end := nameEnd(text, i+1)
			if s.Rules != Rules1 && bytes.HasPrefix(text[end:], []byte("/")) && isHost(text[i+1:end]) {
				return name, linkEnd(text, end), link
			}
			if i > name && classes[text[i-1]] != sign && isHost(text[i+1:end]) {
				return name, end, link
			}
			if end > i+1 {
				return i, end, mention
			}
		}
		if i++; classes[c] == sign && c != '.' && c != '-' && c != '_' && c != '+' {
			name = i
		}
	}
	return len(text), len(text), none
}

// namedEmoji matches :wave:, and Discord's <:wave:123> and <a:wave:123>.
var namedEmoji = regexp.MustCompile(`^(?:<a?:\w+:\d+>|:[\w+-]*[a-z][\w+-]*:)`)

// isHost reports whether name ends like example.org.
func isHost(name []byte) bool {
	dot := bytes.LastIndexByte(name, '.')
	ending := name[dot+1:]
	return dot > 0 && classes[name[dot-1]] != sign && len(ending) >= 2 && len(ending) <= 6 &&
		!bytes.ContainsFunc(ending, func(r rune) bool { return r < 'a' || r > 'z' })
}

// gluedWord returns the length of what stands before a well-known start of a
// link, as in "morningpic.twitter.com".
func gluedWord(host []byte) int {
	for _, start := range [...]string{"www", "pic.twitter.com", "pic.x.com", "bit.ly", "youtu.be", "goo.gl", "tinyurl.com"} {
		if bytes.HasSuffix(host, []byte(start)) {
			return len(host) - len(start)
		}
	}
	return 0
}

// linkEnd returns the end of the link that goes on at i. Where a script has no
// spaces, the next sentence may follow at once.
func linkEnd(text []byte, i int) int {
	n := bytes.IndexFunc(text[i:], func(r rune) bool {
		return r == ' ' || r == '"' || r == '<' || r == '>' || r == ')' ||
			r >= utf8.RuneSelf && (!unicode.IsLetter(r) || scriptOf(r).isUnspaced())
	})
	if n < 0 {
		return len(text)
	}
	return i + n
}

// nameEnd returns the end of the account name that starts at i, such as ada_1,
// ada.example.org or ada@example.org.
func nameEnd(text []byte, i int) int {
	end := i
	for i < len(text) {
		r, n := utf8.DecodeRune(text[i:])
		switch {
		case r == '_' || unicode.IsDigit(r) || unicode.IsLetter(r) && !scriptOf(r).isUnspaced():
			end = i + n
		case i > end || text[i-1] == '@' || r != '.' && r != '-' && r != '@':
			return end
		}
		i += n
	}
	return end
}

func isEmoji(r rune) bool {
	return 0x1f000 <= r && r <= 0x1faff || 0x2600 <= r && r <= 0x27bf ||
		r == '⌚' || r == '⌛' || '⏩' <= r && r <= '⏺' || '⬅' <= r && r <= '⬇' || r == '⭐' || r == '⭕'
}
