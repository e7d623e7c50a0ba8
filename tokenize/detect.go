package tokenize

import (
	"slices"
	"strings"

	"github.com/abadojack/whatlanggo"
	"github.com/hdptopics/hdptopics/internal/text/clue"
)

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
func Detect(sample [][]string) []*Language { return Rules(0).Detect(sample) }

// Detect is [Detect] for languages that keep to these rules.
func (r Rules) Detect(sample [][]string) []*Language {
	languages := r.languages()
	pools, all := r.poolByLanguage(sample)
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
	if i := slices.IndexFunc(languages, func(l *Language) bool { return l.detected == verdict.Lang && l != hinglish }); i >= 0 {
		return []*Language{languages[i]}
	}
	return nil
}

// confirmed reports whether the pool is really in its language.
func (p pool) confirmed(largest bool) bool {
	script := p.language.scripts[0]
	if p.language.code == "ja" && p.language.rules != Rules1 {
		return slices.ContainsFunc(p.words, isHiragana) // Chinese has some of its stop words
	}
	if script.isUnspaced() {
		return true
	}
	distinct := map[string]bool{}
	for _, word := range p.words {
		if p.language.IsStop(word) {
			distinct[word] = true
		}
	}
	if p.language == hinglish {
		return isHinglish(p.words)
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

// isHinglish reports whether one word in fifty is a stop word that only Hindi has.
func isHinglish(words []string) bool {
	n := 0
	for _, word := range words {
		if onlyHindi[word] {
			n++
		}
	}
	return n >= max(3, len(words)/50)
}

var onlyHindi = wordSet("hai hain nahi nahin nhi aur kya bhi yeh woh tha raha rahi rahe bahut kuch")

// poolByLanguage returns a pool for each language, the largest first, and all the words.
func (r Rules) poolByLanguage(sample [][]string) (pools []pool, all []string) {
	languages := r.languages()
	pools = make([]pool, len(languages))
	for i, l := range languages {
		pools[i].language = l
	}
	clues, votes := map[string]clue.Set{}, make(clue.Votes, len(languages))
	for _, words := range sample {
		if len(words) == 0 {
			continue
		}
		all = append(all, words...)
		clear(votes)
		for _, word := range words {
			set, ok := clues[word]
			if !ok {
				if set = clue.Of(word, languages); r != Rules1 && clue.IsFalseFriend(word) {
					set = 0
				}
				clues[word] = set
			}
			votes.Add(set)
		}
		best := votes.Best()
		if votes[best] == 0 { // then only the script speaks
			if best = slices.Index(languages, languages[0].For(words[len(words)/2], nil)); best == 0 {
				continue
			}
		}
		p := &pools[best]
		p.words, p.docs, p.stops = append(p.words, words...), p.docs+1, p.stops+int(votes[best])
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
