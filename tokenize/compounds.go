package tokenize

import "bytes"

// prefixes are no words, so they stay with the word after their hyphen.
var prefixes = wordSet("co re de pre non anti semi multi inter intra sub bi tri neo ultra pseudo quasi mis dis")

// compound returns the length of the word that starts text, given that a segment
// of n bytes starts with a letter and has more behind it. Next measures a segment.
func (s *Scanner) compound(text []byte, n int, next func([]byte) int) int {
	sign, rest := text[n], text[n+1:]
	lettersFollow := len(rest) > 0 && classes[rest[0]] == letter
	switch {
	case sign == '-' && n == 1 && lettersFollow && len(rest) > 1: // e-mail, x-ray
		return n + 1 + next(rest)
	case s.Rules == Rules1:
	case sign == '-' && prefixes[string(text[:n])] && wordScript(string(rest[:min(len(rest), 3)])) == latin && classes[rest[0]] != digit:
		if at := s.offset(text); at == 0 || s.folded[at-1] != '-' { // but not Pas-de-Calais
			return n + 1 + next(rest)
		}
	case sign == '&' && lettersFollow: // AT&T, but not you&me
		m := next(rest)
		if name, _, _ := bytes.Cut(rest[:m], []byte("'")); n+len(name) <= 4 {
			return n + 1 + m
		}
	case sign == '#' && n == 1 && !lettersFollow && bytes.IndexByte([]byte("cfjq"), text[0]) >= 0:
		return n + 1
	case sign == '+' && bytes.HasPrefix(rest, []byte("+")) && !bytes.HasPrefix(rest, []byte("++")) &&
		(n == 1 || plusNames[string(text[:n])]):
		return n + 2
	}
	return n
}

var plusNames = wordSet("notepad clang libc libstdc vc")
