// Package debris undoes what programs did to a text on its way into a file: the
// escapes of Python, JSON and R, HTML's entities, and a terminal's codes.
package debris

import (
	"encoding/hex"
	"html"
	"math/bits"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

const coded = `(?:\\x[[:xdigit:]]{2})+|(?:\\u[[:xdigit:]]{4})+|\\U[[:xdigit:]]{8}`

var (
	// literal also matches one whose end was cut off, if it has a coded byte.
	literal = regexp.MustCompile(`(?s)^[bu](?:'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)"|['"](.*\\x[[:xdigit:]]{2}.*))$`)

	anyEscape  = regexp.MustCompile(coded + `|\\\\n|\\[nrt'"/\\]`)
	sureEscape = regexp.MustCompile(coded + `|\\n\b|\\n\p{Lu}`)
	noEscape   = regexp.MustCompile(`\\[a-zA-Z]`)

	// A backslash means something else in a Windows path, and in TeX's formulas and commands.
	otherUses = regexp.MustCompile(`\b[A-Z]:\\[a-z]\S*|\s\\\\\w+\\\w\S*|\$[^$\s\d][^$]*\$|\$\d[^$\s]*\$|\\[a-z]+\{`)
)

// Unescape reads a Python literal, and backslash escapes, as what they stand for.
// In a text with such as \alpha, an escape counts only if it cannot start a word.
func Unescape(text string) string {
	if len(text) > 2 && (text[1] == '\'' || text[1] == '"') {
		if match := literal.FindStringSubmatch(text); match != nil {
			return anyEscape.ReplaceAllStringFunc(match[1]+match[2]+match[3], unescape)
		}
	}
	if !strings.Contains(text, `\`) {
		return text
	}
	escapes := anyEscape
	if noEscape.MatchString(anyEscape.ReplaceAllString(text, "")) {
		escapes = sureEscape
	}
	var plain strings.Builder
	done := 0
	for _, kept := range otherUses.FindAllStringIndex(text, -1) {
		plain.WriteString(escapes.ReplaceAllStringFunc(text[done:kept[0]], unescape))
		plain.WriteString(text[kept[0]:kept[1]])
		done = kept[1]
	}
	return plain.String() + escapes.ReplaceAllStringFunc(text[done:], unescape)
}

func unescape(s string) string {
	if s == `\\n` { // escaped twice
		return "\n"
	}
	switch s[1] {
	case 'x':
		data, _ := hex.DecodeString(strings.ReplaceAll(s, `\x`, ""))
		return fromBytes(data)
	case 'u', 'U':
		var runes []rune
		for digits := range strings.SplitSeq(s[2:], `\u`) {
			runes = appendPaired(runes, fromHex(digits))
		}
		return string(runes)
	case 'n':
		return "\n" + s[2:]
	case 'r', 't':
		return " "
	}
	return s[1:]
}

var rEscapes = regexp.MustCompile(`(?:<U\+[[:xdigit:]]{4,8}>|<[89a-f][0-9a-f]>)+`)

// UnescapeR reads <U+00E9> and <c3><a9>, which R writes for what its locale lacks.
func UnescapeR(text string) string {
	if !strings.Contains(text, "<") {
		return text
	}
	return rEscapes.ReplaceAllStringFunc(text, func(run string) string {
		if run == "<dd>" { // HTML's tag
			return run
		}
		var data []byte
		missing := 0 // bytes of a character that has begun, which R may write as <U+00A0>
		for item := range strings.SplitSeq(run[1:len(run)-1], "><") {
			digits, isRune := strings.CutPrefix(item, "U+")
			switch r := fromHex(digits); {
			case missing > 0 && r >= 0x80 && r < 0xC0:
				data, missing = append(data, byte(r)), missing-1
			case isRune && utf16.IsSurrogate(r):
				data, missing = append(data, 0xED, 0x80|byte(r>>6)&0x3F, 0x80|byte(r)&0x3F), 0
			case isRune:
				data, missing = utf8.AppendRune(data, r), 0
			default:
				data, missing = append(data, byte(r)), bits.LeadingZeros8(^byte(r))-1
			}
		}
		return fromBytes(data)
	})
}

func fromHex(digits string) rune {
	n, _ := strconv.ParseInt(digits, 16, 32)
	return rune(n)
}

// fromBytes reads UTF-8, in which an emoji may be two surrogates, and takes any
// other byte for Windows-1252.
func fromBytes(data []byte) string {
	var runes []rune
	for len(data) == 1 || utf8.FullRune(data) { // the last character may be cut off
		r, size := utf8.DecodeRune(data)
		if len(data) >= 3 && data[0] == 0xED && data[1]&0xE0 == 0xA0 {
			r, size = 0xD000|rune(data[1]&0x3F)<<6|rune(data[2]&0x3F), 3
		} else if size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		runes, data = appendPaired(runes, r), data[size:]
	}
	return string(runes)
}

// appendPaired appends r, or joins it to the surrogate before it.
func appendPaired(runes []rune, r rune) []rune {
	if last := len(runes) - 1; last >= 0 {
		if pair := utf16.DecodeRune(runes[last], r); pair != utf8.RuneError {
			return append(runes[:last], pair)
		}
	}
	return append(runes, r)
}

var entity = regexp.MustCompile(`&(?:amp;)*#?\w{1,31};`)

// Entities decodes HTML's entities, even those escaped twice. Unlike a browser
// it wants the semicolon, and so leaves "?a=1&copy=2" alone.
func Entities(text string) string {
	if !strings.Contains(text, "&") || !strings.Contains(text, ";") {
		return text
	}
	return entity.ReplaceAllStringFunc(text, func(s string) string {
		name := s[strings.LastIndexAny(s[:len(s)-1], "&;")+1:]
		if decoded := html.UnescapeString("&" + name); utf8.RuneCountInString(decoded) <= 2 {
			return decoded
		}
		return "&" + name
	})
}

var notice = regexp.MustCompile(`^(Joined the server|Pinned a message|Started a (thread|call that lasted \d+ minutes)|Changed the channel (name|icon))\.$`)

// IsNotice knows what Discord's exporter writes in place of a message, where no field says so.
func IsNotice(text string) bool {
	return len(text) < 48 && strings.HasSuffix(text, ".") && notice.MatchString(text)
}

// terminalCode matches colours, and a character that a backspace takes back.
var terminalCode = regexp.MustCompile("\x1b\\[[0-9;]*[A-Za-z]|[^\b\n]?\b")

// Clean removes what copying from a terminal, a web page or a database leaves in a text.
func Clean(text string) string {
	if strings.Contains(text, "\x1b") || strings.Contains(text, "\b") {
		text = terminalCode.ReplaceAllString(text, "")
	}
	if strings.IndexByte(text, 0) < 0 && strings.IndexByte(text, "\u00A0"[0]) < 0 {
		return text
	}
	return strings.ReplaceAll(strings.ReplaceAll(text, "\x00", ""), "\u00A0", " ")
}
