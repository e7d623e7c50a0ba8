package tokenize

// Rules names a version of the rules by which text becomes words. A stored
// vocabulary fits only the rules that made it. The zero value is the latest.
type Rules uint8

// Rules1 is the first version. It keeps each rule that a later one has mended.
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
