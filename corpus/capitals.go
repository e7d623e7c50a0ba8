package corpus

import (
	"strings"
	"unicode"
)

// A shape says where a word has capitals.
type shape uint8

const (
	small   shape = iota // ebola
	initial              // Ebola
	inner                // iPhone, MPs
	capital              // NHS
)

func shapeOf(written string) shape {
	var first, later, lower bool
	for i, r := range written {
		switch {
		case !unicode.IsUpper(r):
			lower = lower || unicode.IsLower(r)
		case i == 0:
			first = true
		default:
			later = true
		}
	}
	switch {
	case later && lower:
		return inner
	case later:
		return capital
	case first:
		return initial
	}
	return small
}

// lowerCase returns a word or phrase as a scanner without KeepCase yields it.
func lowerCase(written string) string {
	lower := strings.ToLower(written)
	if strings.Contains(written, "Σ") {
		return strings.TrimSuffix(strings.ReplaceAll(lower+" ", "σ ", "ς "), " ")
	}
	return lower
}

// recase gives the capitals of a written word to a part of it in lower case.
func recase(part, written string) string {
	lower := lowerCase(written)
	if i := strings.Index(lower, part); i >= 0 && len(lower) == len(written) {
		return written[i : i+len(part)]
	}
	return part
}

// isShouted reports whether the word at i, which is in capitals, is so only
// because its neighbours are. One short neighbour may be an acronym: "US FDA".
func isShouted(doc []token, i int, forms []form) bool {
	quiet, loud := len(doc) == 1, 0
	for _, j := range [...]int{i - 1, i + 1} {
		if j < 0 || j == len(doc) {
			continue
		}
		switch f := &forms[indexOf(doc[j])]; {
		case f.shape != capital:
			quiet = true
		case !isJoined(doc[max(i, j)]):
		case f.acronym || f.short && !f.stop:
			loud++
		default:
			return true
		}
	}
	return !quiet || loud == 2
}

// markTelling flags the words whose capitals say how they are usually written.
// The first of a run of joined words may start a sentence, and a run with no
// small word of substance may be a headline.
func markTelling(doc []token, forms []form) {
	for start, end := 0, 0; start < len(doc); start = end {
		prose, quiet := false, false
		for ; end == start || end < len(doc) && isJoined(doc[end]); end++ {
			f := &forms[indexOf(doc[end])]
			prose = prose || f.shape == small && !f.stop && !f.short
			quiet = quiet || f.shape != capital
		}
		for i := start; i < end; i++ {
			telling := prose && i > start
			switch forms[indexOf(doc[i])].shape {
			case inner:
				telling = true
			case capital:
				telling = quiet && !isShouted(doc, i, forms)
			}
			if telling {
				doc[i] |= tellingFlag
			}
		}
	}
}

// usualCapitals returns a word as most of its telling uses write it. It stays
// small if most of all its uses are.
func (t *tally) usualCapitals(word string) string {
	best, capitalised := spelling{text: word}, 0
	for _, s := range t.spellings {
		if lowerCase(s.text) != word {
			continue
		}
		if s.text == word {
			capitalised -= s.tokens
		} else {
			capitalised += s.tokens
		}
		// Small letters sort after capitals, so of equals the plainest wins.
		if s.telling > best.telling || s.telling == best.telling && s.text > best.text {
			best = s
		}
	}
	if capitalised < 0 || best.telling == 0 {
		return word
	}
	return best.text
}
