package corpus

import (
	"slices"
	"strings"
)

// Find returns the sorted ids of the terms that a word or phrase stands for:
//
//   - the phrase that it is, or else its words, in any of the corpus's languages;
//   - the terms that have taken it in, as "hong kong" has "kong", and the hashtag
//     "prayforboston" has "boston";
//   - if it ends in a star, all terms that start with the rest.
func (l *Lexicon) Find(word string) []int32 {
	word, anyEnding := strings.CutSuffix(strings.TrimSpace(word), "*")
	words := l.options.scanner().Words(word)
	for i := range words {
		words[i] = lowerCase(words[i])
	}
	spelling := strings.Join(words, " ")
	stems := l.stemsOf(words)
	var ids []int32
	if !anyEnding || len(words) == 1 {
		ids = l.spelled(word, stems)
	}
	for id, term := range l.words {
		first, second, phrase := strings.Cut(term, " ")
		switch {
		case spelling == "":
		case term == spelling, anyEnding && (strings.HasPrefix(term, spelling) || strings.HasPrefix(l.stems[id], spelling)) && (!phrase || len(words) > 1):
			ids = append(ids, int32(id))
		case phrase:
			parts := strings.SplitN(l.stems[id]+" ", " ", 3)
			for i, part := range []string{first, second} {
				isWord := len(words) == 1 && slices.ContainsFunc(stems, func(s []string) bool { return slices.Contains(s, parts[i]) })
				if !l.details[id].keeps[i] && (isWord || part == spelling || anyEnding && strings.HasPrefix(part, spelling)) {
					ids = append(ids, int32(id))
				}
			}
		case len(spelling) >= minRoot && len(term) >= len(spelling)+minRest && strings.Contains(term, spelling):
			ids = append(ids, int32(id))
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// With fewer letters than these, one word is inside another by chance.
const minRoot, minRest = 5, 5

// stemsOf returns the stems of some words in each language, since that of so short a text cannot be told.
func (l *Lexicon) stemsOf(words []string) (byLanguage [][]string) {
	if l.analyzer == nil {
		return nil
	}
	for language := range l.analyzer.choices() {
		var stems []string
		for _, word := range words {
			if stem := l.analyzer.term(language, word, form{}).stem; stem != "" {
				stems = append(stems, stem)
			}
		}
		byLanguage = append(byLanguage, stems)
	}
	return byLanguage
}

// spelled returns the ids of a text's phrase, or else of its words.
func (l *Lexicon) spelled(text string, byLanguage [][]string) []int32 {
	ids := l.Bag(Document{Text: text})
	for _, stems := range byLanguage {
		for i, stem := range stems {
			if ids = append(ids, l.id(stem)); i > 0 {
				ids = append(ids, l.id(phraseOf(stems[i-1], stem)))
			}
		}
	}
	ids = slices.DeleteFunc(ids, func(id int32) bool { return id == dropped })
	isWord := func(id int32) bool { return !strings.Contains(l.stems[id], " ") }
	if phrases := slices.DeleteFunc(slices.Clone(ids), isWord); len(phrases) > 0 {
		return phrases
	}
	return ids
}
