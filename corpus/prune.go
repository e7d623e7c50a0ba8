package corpus

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/tokenize"
)

// grow returns a copy of l with the words and phrases of the census that are
// worth modelling. Verbatim terms come first, in order; the others by frequency.
func (l *Lexicon) grow(c *Census) (*Lexicon, Summary) {
	next := &Lexicon{
		options: c.options, texts: l.texts + c.texts, analyzer: l.analyzer,
		stems: slices.Clone(l.stems), words: slices.Clone(l.words), details: slices.Clone(l.details),
		ids: make(map[string]int32, len(l.ids)),
	}
	maps.Copy(next.ids, l.ids)
	shown := make(map[string]int32, len(l.words))
	for id, word := range l.words {
		shown[word] = int32(id)
	}
	// Two languages may stem one name differently. Stems that would be shown
	// alike share an id, which also keeps the words distinct.
	add := func(stem, word string, d detail) {
		id, ok := shown[word]
		if !ok {
			id = int32(len(next.stems))
			shown[word], next.stems, next.words = id, append(next.stems, stem), append(next.words, word)
			next.details = append(next.details, d)
		}
		next.ids[stem] = id
	}
	for _, word := range c.verbatim.strings {
		if next.id(word) == dropped {
			add(word, word, detail{})
		}
	}
	if c.texts == 0 {
		return next, Summary{}
	}

	next.analyzer = newAnalyzer(c.options, c.languageList(), nil)
	for _, phrase := range next.analyzer.bannedPairs {
		if _, known := next.ids[phrase]; !known {
			next.ids[phrase] = dropped
		}
	}
	p := c.pruning(next.texts)
	summary := Summary{Languages: slices.Clone(c.languages), MinDocs: p.minDocs, MaxShare: p.maxShare}
	var chosen, common []candidate
	for stem, t := range c.words {
		switch _, known := next.ids[stem]; {
		case known:
		case t.docs < p.minDocs:
			summary.Rare++
		case t.docs > p.maxDocs:
			common, next.ids[stem] = append(common, candidate{stem, t}), dropped
		default:
			chosen = append(chosen, candidate{stem, t})
		}
	}
	usable := func(stem string) bool {
		id, known := next.ids[stem]
		return c.words[stem] != nil && (!known || id != dropped)
	}
	for key, t := range c.pairs {
		a, b, _ := strings.Cut(key, " ")
		if _, known := next.ids[key]; !known && usable(a) && usable(b) && t.docs >= p.minDocs &&
			isPhrase(t.tokens, reversed(c.pairs, key), c.words[a].tokens, c.words[b].tokens, p.tokens) {
			chosen = append(chosen, candidate{key, t})
		}
	}
	twins := c.accentedTwins(l, byFrequency(chosen))
	for _, w := range chosen {
		if twins[w.stem] == "" {
			word := w.commonest()
			add(w.stem, word, c.detail(w, word))
		}
	}
	for stem, twin := range twins {
		if _, common := next.ids[stem]; !common {
			next.ids[stem] = next.ids[twin]
		}
	}
	next.analyzer.acronyms = acronymsIn(next.ids)
	for _, w := range byFrequency(common) {
		summary.Common = append(summary.Common, w.commonest())
	}
	return next, summary
}

func (c *Census) detail(w candidate, word string) (d detail) {
	if c.options.rules == tokenize.Rules1 {
		return d
	}
	if cased := w.usualCapitals(word); cased != word {
		d.cased = cased
	}
	if a, b, ok := strings.Cut(w.stem, " "); ok {
		d.keeps = [2]bool{standsAlone(c.words[a].tokens, w.tokens), standsAlone(c.words[b].tokens, w.tokens)}
	}
	return d
}

type candidate struct {
	stem string
	*tally
}

func byFrequency(words []candidate) []candidate {
	slices.SortFunc(words, func(a, b candidate) int { return cmp.Or(b.tokens-a.tokens, strings.Compare(a.stem, b.stem)) })
	return words
}

// A pruning keeps the words that are in minDocs to maxDocs documents.
type pruning struct {
	minDocs, maxDocs int
	maxShare         float64
	tokens           int // in the census
}

// pruning chooses the limits that the options leave open. Shares are of all the
// texts that the lexicon has seen, so the words of one new story are not common.
// A limit of our own choosing gives way if it would cost too many tokens: in a
// corpus with few words, the frequent ones are the subject.
func (c *Census) pruning(allTexts int) pruning {
	p := pruning{minDocs: c.options.MinDocs, maxShare: c.options.MaxShare}
	tokensIn := func(fewest, most int) (sum int) {
		for _, t := range c.words {
			if fewest <= t.docs && t.docs <= most {
				sum += t.tokens
			}
		}
		return sum
	}
	docsAt := func(share float64) int { return int(share * float64(allTexts)) }
	p.tokens = tokensIn(0, allTexts)

	if p.maxShare == 0 {
		switch {
		case allTexts < 20:
			p.maxShare = 1
		case 2*tokensIn(0, docsAt(0.5)) >= p.tokens:
			p.maxShare = 0.5
		case 50*tokensIn(0, docsAt(0.9)) >= p.tokens:
			p.maxShare = 0.9
		default:
			p.maxShare = 1
		}
	}
	p.maxDocs = docsAt(p.maxShare)

	if p.minDocs == 0 {
		p.minDocs = 1
		for _, step := range []struct{ tokens, minDocs int }{{2_000, 2}, {50_000, 3}, {300_000, 5}, {3_000_000, 10}} {
			if p.tokens >= step.tokens && c.texts >= 10*step.minDocs &&
				2*tokensIn(step.minDocs, p.maxDocs) >= tokensIn(0, p.maxDocs) {
				p.minDocs = step.minDocs
			}
		}
	}
	return p
}

// dropUnused takes out the unused words from id first on, and returns each old id's new one.
func (l *Lexicon) dropUnused(used []bool, first int) []int32 {
	renumbered, n := make([]int32, len(used)), 0
	for id := range used {
		if renumbered[id] = dropped; id < first || used[id] {
			renumbered[id], l.stems[n], l.words[n], l.details[n] = int32(n), l.stems[id], l.words[id], l.details[id]
			n++
		}
	}
	l.stems, l.words, l.details = l.stems[:n], l.words[:n], l.details[:n]
	for key, id := range l.ids {
		switch {
		case id == dropped:
		case renumbered[id] == dropped:
			delete(l.ids, key)
		default:
			l.ids[key] = renumbered[id]
		}
	}
	return renumbered
}
