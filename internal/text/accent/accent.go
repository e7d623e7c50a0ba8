// Package accent takes the accents off Latin and Greek letters.
package accent

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Strip returns a word without its accents.
func Strip(word string) string {
	return strings.Map(func(r rune) rune {
		if 'À' <= r && r < 'Ѐ' {
			r, _ = utf8.DecodeRuneInString(norm.NFD.String(string(r)))
		}
		return r
	}, word)
}

// StripFirst returns a word without the accent of its first letter.
func StripFirst(word string) string {
	_, n := utf8.DecodeRuneInString(word)
	if n < 2 {
		return word
	}
	return Strip(word[:n]) + word[n:]
}
