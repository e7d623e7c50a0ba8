package tokenize

import (
	"slices"
	"strings"

	"github.com/abadojack/whatlanggo"
)

// Evidence counts, for each of up to 64 languages, the words of one text that
// speak for it. It costs a few nanoseconds a word once the [Clues] are cached.
type Evidence []int32

// Clues returns the set of the languages, by index, that have word as a stop word.
func Clues(word string, among []*Language) uint64 {
	var set uint64
	for i, l := range among {
		if l.isOwnStop(word) {
			set |= 1 << i
		}
	}
	return set
}

// Add counts one word's clues.
func (e Evidence) Add(clues uint64) {
	for i := 0; clues != 0 && i < len(e); i, clues = i+1, clues>>1 {
		e[i] += int32(clues & 1)
	}
}

// Best returns the index of the language with the most evidence; the first of equals.
func (e Evidence) Best() int {
	best := 0
	for i, n := range e {
		if n > e[best] {
			best = i
		}
	}
	return best
}

// A pool is the words of the documents that seem to share a language.
type pool struct {
	language    *Language
	words       []string
	docs, stops int
}

// Detect returns the languages of a sample of documents, given as their words,
// the commonest first. Short texts are too little for a detector, so they are
// pooled by their stop words and the detector confirms each pool. A language
// needs 1% of the documents. Text with no clue counts as English; the result is
// empty when the text is clearly in a language that is not known.
func Detect(sample [][]string) []*Language {
	pools, all := poolByLanguage(sample)
	var found []*Language
	for i, p := range pools {
		if p.docs == 0 || p.docs*100 < len(sample) {
			break
		}
		if p.confirmed(i == 0) {
			found = append(found, p.language)
		}
	}
	if len(found) > 0 {
		return found
	}
	verdict := examine(all)
	if distinct := len(slices.Compact(slices.Sorted(slices.Values(all)))); !verdict.IsReliable() || distinct < 200 {
		return []*Language{languages[0]}
	}
	if i := slices.IndexFunc(languages, func(l *Language) bool { return l.detected == verdict.Lang }); i >= 0 {
		return []*Language{languages[i]}
	}
	return nil
}

// confirmed reports whether the pool is really in its language.
func (p pool) confirmed(largest bool) bool {
	script := p.language.scripts[0]
	if script.isUnspaced() {
		return true
	}
	distinct := map[string]bool{}
	for _, word := range p.words {
		if p.language.isOwnStop(word) {
			distinct[word] = true
		}
	}
	verdict := examine(p.words)
	if verdict.Lang == p.language.detected {
		// Names such as "Los Angeles" bring a foreign stop word or two.
		return len(distinct) >= 3 && p.stops > p.docs || script != latin || largest && len(distinct) == 2 && verdict.IsReliable()
	}
	if script != latin {
		return !verdict.IsReliable()
	}
	// A few sentences can mislead the detector, but are not a quarter stop words by chance.
	return !verdict.IsReliable() && len(distinct) >= 3 && 4*p.stops >= len(p.words) && (largest || p.stops >= 4*p.docs)
}

// poolByLanguage returns a pool for each language, the largest first, and all the words.
func poolByLanguage(sample [][]string) (pools []pool, all []string) {
	pools = make([]pool, len(languages))
	for i, l := range languages {
		pools[i].language = l
	}
	clues, evidence := map[string]uint64{}, make(Evidence, len(languages))
	for _, words := range sample {
		if len(words) == 0 {
			continue
		}
		all = append(all, words...)
		clear(evidence)
		for _, word := range words {
			set, ok := clues[word]
			if !ok {
				set = Clues(word, languages)
				clues[word] = set
			}
			evidence.Add(set)
		}
		best := evidence.Best()
		if evidence[best] == 0 { // then only the script speaks
			if best = slices.Index(languages, languages[0].For(words[len(words)/2], nil)); best == 0 {
				continue
			}
		}
		p := &pools[best]
		p.words, p.docs, p.stops = append(p.words, words...), p.docs+1, p.stops+int(evidence[best])
	}
	slices.SortStableFunc(pools, func(a, b pool) int { return b.docs - a.docs })
	return pools, all
}

// examine runs the detector on an even spread of the words.
func examine(words []string) whatlanggo.Info {
	const enough = 5000
	var text strings.Builder
	for i := 0; i < len(words); i += 1 + len(words)/enough {
		text.WriteString(words[i])
		text.WriteByte(' ')
	}
	return whatlanggo.Detect(text.String())
}
