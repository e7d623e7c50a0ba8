package tokenize

import (
	"strings"
)

// Strip returns a text without what [Scanner.Scan] passes over as a whole: links,
// mail addresses and, unless they are kept, mentions and emoji. The rest stays as
// it was written, on one line, for a reader of sentences.
func (s *Scanner) Strip(text string) string {
	var out strings.Builder
	for field := range strings.FieldsSeq(strings.ReplaceAll(unescape(text), "＠", "@")) {
		s.folded = append(s.folded[:0], field...)
		for i, c := range s.folded { // only ASCII, so that each byte keeps its place
			if 'A' <= c && c <= 'Z' {
				s.folded[i] = c + 'a' - 'A'
			}
		}
		for rest := s.folded; len(rest) > 0; {
			start, end, kind := s.nextSpan(rest)
			if kind == none || kind == unspaced || kind == mention && s.KeepMentions || kind == emoji && s.KeepEmoji {
				out.WriteString(field[:end])
			} else {
				out.WriteString(field[:start] + " ")
			}
			rest, field = rest[end:], field[end:]
		}
		out.WriteByte(' ')
	}
	return strings.Join(strings.Fields(out.String()), " ")
}
