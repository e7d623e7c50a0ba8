package tokenize

// Rules names a version of the rules by which text becomes words. A stored
// vocabulary fits only the rules that made it. The zero value is the latest.
type Rules uint8

// Rules1 is the first version. Chinese and Japanese give overlapping pairs of
// characters, and Korean loses only its commonest particles. A phrase replaces
// its words, and a stop phrase has two words. There is no special handling of
// capitals, prefixes, the signs in C++ and AT&T, words split over lines, broken
// links, Hinglish, or English words that are foreign stop words.
const Rules1 Rules = 1

func (r Rules) languages() []*Language {
	if r == Rules1 {
		return firstLanguages
	}
	return languages
}

var firstLanguages = func() (first []*Language) {
	for _, l := range languages {
		if l != hinglish {
			old := *l
			old.rules, old.stopWords = Rules1, stopWords(false, l.code)
			first = append(first, &old)
		}
	}
	return first
}()
