package prose

import (
	"strings"
)

// Line returns a stranger's text on one line of at most so many characters,
// without anything that a terminal would obey or that turns the direction of writing.
func Line(text string, most int) string {
	text = strings.Map(func(r rune) rune {
		if Active(r) {
			return ' '
		}
		return r
	}, Valid(text))
	runes := []rune(strings.Join(strings.Fields(text), " "))
	if len(runes) > most {
		return strings.TrimSpace(string(runes[:most-1])) + "…"
	}
	return string(runes)
}
