package corpus

import (
	"math/bits"
	"strings"
	"unicode"
	"unicode/utf8"
)

// minPhraseCount is the fewest occurrences of a phrase in the smallest corpus.
const minPhraseCount = 5

type pair struct{ first, second int32 }

// phraseOf returns the stem of a phrase. No scanned word has a space.
func phraseOf(first, second string) string { return first + " " + second }

// spellPhrase puts no space between two words of Chinese or Japanese.
func spellPhrase(first, second string) string {
	last, _ := utf8.DecodeLastRuneInString(first)
	if last == 'ー' || unicode.In(last, unicode.Han, unicode.Hiragana, unicode.Katakana) {
		return first + second
	}
	return phraseOf(first, second)
}

// isPhrase reports whether a pair of words is a phrase, given how often it
// occurs, how often the other way round, and the tokens of each word and of all.
// It must be frequent and hold a fifth of its rarer word. It must keep its order,
// which words that merely share a subject do not. And it must have a normalised
// pointwise mutual information (Bouma 2009) of 0.4:
//
//	log(p(ab) / p(a)p(b)) / -log p(ab) ≥ 2/5
//
// Products alone test that, so every processor agrees.
func isPhrase(n, reversed, first, second, total int) bool {
	if n < max(minPhraseCount, min(total/25_000, 100), 4+min(first, second)/5+10*reversed) {
		return false
	}
	p := float64(n) / float64(total)
	lift := p * float64(total) / float64(first) * float64(total) / float64(second)
	return lift*lift*lift*lift*lift*p*p >= 1
}

// joinedPairs yields each two neighbours that could form a phrase, with the number of their document or passage.
func (d *draft) joinedPairs(yield func(doc int, a, b token)) {
	for i, doc := range d.parts {
		for j := 1; j < len(doc); j++ {
			if isJoined(doc[j]) && d.stemOf(doc[j-1]) != d.stemOf(doc[j]) {
				yield(i, doc[j-1], doc[j])
			}
		}
	}
}

// countPairs tallies the pairs of stems that occur least times or more, in
// either order. Most pairs occur once, so a first pass with a byte for each hash
// keeps them out of the map.
func (d *draft) countPairs(least int) map[string]*tally {
	tokens := 0
	for _, doc := range d.texts {
		tokens += len(doc)
	}
	sketch := make([]uint8, 2<<bits.Len(uint(tokens)))
	cell := func(a, b token) *uint8 {
		x, y := uint64(d.stemOf(a)), uint64(d.stemOf(b))
		return &sketch[mix(min(x, y)<<32|max(x, y))&uint64(len(sketch)-1)]
	}
	d.joinedPairs(func(_ int, a, b token) {
		if n := cell(a, b); int(*n) < least {
			*n++
		}
	})

	type count struct {
		docCounter
		useCounter
	}
	counts := map[pair]*count{} // by terms, since a phrase has its own commonest spelling
	d.joinedPairs(func(doc int, a, b token) {
		if int(*cell(a, b)) == least {
			key := pair{indexOf(a), indexOf(b)}
			n := counts[key]
			if n == nil {
				n = new(count)
				counts[key] = n
			}
			n.use(isTelling(a) && isTelling(b))
			n.see(doc)
		}
	})

	pairs := map[string]*tally{}
	for key, n := range counts {
		a, b := key.first, key.second
		t := tallyOf(pairs, phraseOf(d.stems[d.termStems[a]], d.stems[d.termStems[b]]))
		t.docs += int(n.docs)
		t.add(spelling{spellPhrase(d.spellings[a], d.spellings[b]), n.tokens, n.telling})
	}
	for key, t := range pairs {
		if t.tokens+reversed(pairs, key) < least {
			delete(pairs, key)
		}
	}
	return pairs
}

// reversed returns how often a pair occurs the other way round.
func reversed(pairs map[string]*tally, key string) int {
	first, second, _ := strings.Cut(key, " ")
	if t := pairs[phraseOf(second, first)]; t != nil {
		return t.tokens
	}
	return 0
}

// standsAlone reports whether a word stays in the bag beside its phrase, given
// the tokens of each. "Oil prices" must still meet the texts that say "oil", but
// "Hong Kong" would only count three times.
func standsAlone(word, phrase int) bool { return word >= 2*phrase }

// joinPhrases appends the word ids of the tokens to bag, but for dropped ones.
// Two joined tokens that form a phrase give its id, after those of them that
// stand alone. Where phrases overlap, the one with the lower id wins, which is
// the more frequent.
func (l *Lexicon) joinPhrases(bag []int32, doc []token, word func(token) int32, phrase func(a, b token) (int32, bool)) []int32 {
	add := func(id int32) {
		if id != dropped {
			bag = append(bag, id)
		}
	}
	phraseAt := func(i int) (int32, bool) {
		if i+1 < len(doc) && isJoined(doc[i+1]) {
			return phrase(doc[i], doc[i+1])
		}
		return dropped, false
	}
	for i := 0; i < len(doc); i++ {
		id, wins := phraseAt(i)
		// In a chain of ever stronger phrases the last wins, and every other one before it.
		for j, last, ok := i+1, id, wins; ok; j++ {
			var next int32
			if next, ok = phraseAt(j); ok && next < last {
				wins, last = !wins, next
			} else {
				ok = false
			}
		}
		if !wins {
			add(word(doc[i]))
			continue
		}
		for j, t := range doc[i : i+2] {
			if id != dropped && l.details[id].keeps[j] {
				add(word(t))
			}
		}
		add(id)
		i++
	}
	return bag
}

// phrasesAmong returns the ids of the lexicon's phrases by the indices of their stems.
func (l *Lexicon) phrasesAmong(stems []string) map[pair]int32 {
	parts := map[string]int32{}
	for key := range l.ids {
		if first, second, ok := strings.Cut(key, " "); ok {
			parts[first], parts[second] = -1, -1
		}
	}
	for i, stem := range stems {
		if _, ok := parts[stem]; ok {
			parts[stem] = int32(i)
		}
	}
	phrases := map[pair]int32{}
	for key, id := range l.ids {
		if first, second, ok := strings.Cut(key, " "); ok {
			phrases[pair{parts[first], parts[second]}] = id
		}
	}
	return phrases
}

// phrasesFrom counts the phrases among the words from the given id on.
func (l *Lexicon) phrasesFrom(id int) int {
	n := 0
	for _, stem := range l.stems[id:] {
		if strings.Contains(stem, " ") {
			n++
		}
	}
	return n
}
