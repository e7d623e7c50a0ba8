package tokenize

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// joinLines mends the words that a hyphen splits at the end of a line.
func joinLines(text string) string {
	var out strings.Builder
	done := 0 // text before it is in out
	for at := 0; ; {
		n := strings.IndexByte(text[at:], '\n')
		if n < 0 {
			break
		}
		line := strings.TrimRight(text[at:at+n], " \t\r")
		hyphen, size := utf8.DecodeLastRuneInString(line)
		end := at + len(line) - size
		if at += n + 1; hyphen != '-' && hyphen != '‐' && hyphen != '\u00ad' {
			continue
		}
		start := len(text) - len(strings.TrimLeft(text[at:], " \t"))
		if glue, ok := splice(text, end, start); ok {
			out.WriteString(text[done:end])
			out.WriteString(glue)
			done = start
		}
	}
	if done == 0 {
		return text
	}
	return out.String() + text[done:]
}

// splice returns what belongs between the letters that end a line at end and
// those that start the next: nothing, or the hyphen of a compound.
func splice(text string, end, start int) (glue string, ok bool) {
	const near = 2000 // bytes in which the compound may stand whole
	before := strings.TrimRightFunc(text[:end], unicode.IsLetter)
	after := strings.TrimLeftFunc(text[start:], unicode.IsLetter)
	head, tail := text[len(before):end], text[start:len(text)-len(after)]
	first, _ := utf8.DecodeRuneInString(tail)
	switch {
	case head == "", tail == "", conjunctions[tail] && strings.HasPrefix(after, " "):
		return "", false
	case strings.HasPrefix(text[end:], "\u00ad"):
		return "", true
	case unicode.IsUpper(first) && strings.ToUpper(head+tail) != head+tail, // Anglo-Saxon
		compounders[strings.ToLower(head)],
		strings.HasSuffix(before, "-") && min(len(head), len(tail)) <= 3, // state-of-the-art
		strings.Contains(text[max(end-near, 0):min(start+near, len(text))], head+"-"+tail):
		return "-", true
	}
	return "", true
}

var (
	conjunctions = wordSet("and or und oder och og") // pre- and post-war
	compounders  = wordSet("well self half")
)

// brokenLink returns the length of the start of text that belongs to a link
// before it, which a space broke off after head. Twitter's pages break a link
// up to three times, and close it with an ellipsis.
func brokenLink(head, text string) int {
	open := strings.HasSuffix(head, "://") || strings.HasSuffix(head, "www.")
	if !open && !strings.HasSuffix(head, ".") {
		return 0
	}
	field := func(from int) int {
		for from < len(text) && text[from] == ' ' {
			from++
		}
		for from < len(text) && text[from] > ' ' {
			from++
		}
		return from
	}
	end := field(0)
	host, _, hasPath := strings.Cut(strings.TrimSpace(text[:end]), "/")
	if !(open && strings.Contains(strings.Trim(host, "."), ".") || hasPath && isEnding(host)) {
		return 0
	}
	for n, next := 0, end; n < 3 && hasPath; n++ {
		if next = field(next); strings.HasSuffix(text[:next], " …") || strings.HasSuffix(text[:next], "\u00a0…") {
			return next
		}
	}
	return end
}

// isEnding reports whether a host's name may end in it, as in "t.co".
func isEnding(label string) bool {
	return label == "co" || label == "ly" || label == "be" || isSiteName([]byte(label))
}
