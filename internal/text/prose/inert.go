package prose

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Active reports whether a terminal may obey r, rather than show it.
func Active(r rune) bool {
	return unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.Is(unicode.Bidi_Control, r)
}

// cellBreaks end a cell for a spreadsheet that splits at semicolons or tabs. It
// takes the quotes around our cells for text, so they protect nothing.
const cellBreaks = ";\t\r\n"

// Cell returns a user's text for a CSV file. An apostrophe goes wherever a
// spreadsheet might begin a cell and find a formula.
func Cell(s string) string {
	if isPlain(s) && !formula(s) {
		return s
	}
	s = Valid(s)
	var guarded strings.Builder
	for {
		end := strings.IndexAny(s, cellBreaks) + 1
		if end == 0 && guarded.Len() == 0 && !formula(s) {
			return s
		}
		part := s
		if end > 0 {
			part = s[:end]
		}
		if formula(part) || guarded.Len() == 0 && (part == "\t" || part == "\r") {
			guarded.WriteByte('\'')
		}
		if guarded.WriteString(part); end == 0 {
			return guarded.String()
		}
		s = s[end:]
	}
}

// formula reports whether s starts as one, after what a spreadsheet may drop.
func formula(s string) bool {
	for _, r := range s {
		if r != '"' && !unicode.IsSpace(r) && unicode.IsGraphic(r) {
			return strings.ContainsRune("=+-@＝＋－＠", r)
		}
	}
	return false
}

// JSON returns an encoder that leaves <, > and & as they are, and escapes every
// character that a terminal may obey. The values stay the same.
func JSON(w io.Writer) *json.Encoder {
	e := json.NewEncoder(escaper{w})
	e.SetEscapeHTML(false)
	return e
}

// An escaper gets whole values, in which the characters below DEL are escaped already.
type escaper struct{ w io.Writer }

func (e escaper) Write(p []byte) (int, error) {
	for rest := p; ; {
		at := bytes.IndexFunc(rest, func(r rune) bool { return r >= 0x7f && Active(r) })
		if at < 0 {
			_, err := e.w.Write(rest)
			return len(p), err
		}
		r, size := utf8.DecodeRune(rest[at:])
		if _, err := fmt.Fprintf(e.w, `%s\u%04x`, rest[:at], r); err != nil {
			return 0, err
		}
		rest = rest[at+size:]
	}
}

// isPlain reports whether s is all ASCII, without a break. Most cells are, and it is quick to tell.
func isPlain(s string) bool {
	for _, c := range []byte(s) {
		if c-' ' > '~'-' ' || c == ';' {
			return false
		}
	}
	return true
}
