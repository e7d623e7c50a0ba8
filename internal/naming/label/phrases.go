package label

import (
	"math/bits"
	"slices"
	"strings"
)

// A span is some words that stand together in a subject's documents, with counts of their uses.
type span struct {
	tokens []token // of its first use
	stems  stemSet

	uses    int
	opened  int // after a determiner or a preposition
	action  int // after "to"
	free    int // after no word of substance
	inside  int // after a word in small letters, where its capitals mean something
	closed  int // before no word of substance
	counted int // closed, and after "a"

	written, previous, next tally
}

func (p *span) head() *form { return p.tokens[len(p.tokens)-1].form }

// A tally finds the text that most uses have, by the majority vote of Boyer and Moore.
type tally struct {
	text string
	lead int
}

func (t *tally) add(text string) {
	if t.lead == 0 {
		t.text = text
	}
	t.lead += 2*count(t.text == text) - 1
}

// holds reports whether one text has about three quarters of three uses or more.
func (t tally) holds(uses int) bool { return t.text != "" && uses >= 3 && 2*t.lead >= uses }

// spans returns the parts of the excerpts that consist of leading stems and
// small words, those with the same stems together, in order of first use.
func (s *subject) spans() [][]*span {
	var groups [][]*span
	groupOf, found := map[stemSet]int{}, map[[longestPhrase]*form]*span{}
	add := func(p *span) {
		if _, known := groupOf[p.stems]; !known {
			groupOf[p.stems], groups = len(groups), append(groups, nil)
		}
		groups[groupOf[p.stems]] = append(groups[groupOf[p.stems]], p)
	}
	for _, d := range s.documents {
		for start := 0; start < len(d.tokens) && d.language == s.language; start++ {
			var key [longestPhrase]*form
			var stems stemSet
			for end := start; end < min(len(d.tokens), start+longestPhrase); end++ {
				t := d.tokens[end]
				bit := s.bitOf(t.stem)
				if end > start && !t.joined || stems&bit != 0 || bit == 0 && (end == start || t.role&(link|determiner) == 0) {
					break
				}
				if key[end-start], stems = t.form, stems|bit; bits.OnesCount64(stems) > mostStems {
					break
				}
				if bit == 0 && !t.isParticle() {
					continue
				}
				p := found[key]
				if p == nil {
					p = &span{tokens: d.tokens[start : end+1], stems: stems}
					found[key] = p
					add(p)
				}
				p.observe(d.tokens, start, end)
			}
		}
	}
	for i, stem := range s.leading { // the excerpts of long documents lack many of their words
		if _, known := groupOf[1<<i]; !known && s.stems[stem].cased != "" {
			cased := s.stems[stem].cased
			add(&span{tokens: []token{{form: s.form(s.language, cased), written: cased}}, stems: 1 << i})
		}
	}
	return groups
}

// isParticle reports whether a small word can end a phrase, as in "top up".
func (t token) isParticle() bool { return t.role == link }

func (p *span) observe(tokens []token, start, end int) {
	before, joined, closed := roleBefore(tokens, start), start > 0 && tokens[start].joined, endsRun(tokens, end)
	p.uses++
	p.opened += count(before&beforeNoun != 0)
	p.action += count(before&infinitive != 0)
	p.free += count(!joined || tokens[start-1].isSmall())
	p.inside += count(joined && tokens[start-1].written == tokens[start-1].text)
	p.closed += count(closed)
	p.counted += count(closed && before&indefinite != 0)
	if end > start {
		p.written.add(join(tokens[start:end+1], func(t token) string { return t.written }))
	}
	p.previous.add(neighbour(tokens, start-1, start))
	p.next.add(neighbour(tokens, end+1, end+1))
}

// neighbour returns the word at i if it may be the rest of a name or a term, given the token that joins it.
func neighbour(tokens []token, i, joining int) string {
	if i < 0 || i == len(tokens) || !tokens[joining].joined || tokens[i].isSmall() && tokens[i].role&^link != 0 {
		return ""
	}
	return tokens[i].text
}

func join(tokens []token, spell func(token) string) string {
	text := spell(tokens[0])
	for _, t := range tokens[1:] {
		text += t.joint + spell(t)
	}
	return text
}

// quality returns how sure it is that a span can stand alone, from 0 to 1, and
// whether it does so as an action.
func (s *subject) quality(p *span) (quality float64, isAction bool) {
	l, first, last := s.language, p.tokens[0], p.tokens[len(p.tokens)-1]
	hasSuffix := func(t token) bool { return !strings.HasSuffix(t.text, t.bare) } // a Korean particle, or "'ll"
	if strings.HasSuffix(last.text, "'s") || slices.ContainsFunc(p.tokens[:len(p.tokens)-1], hasSuffix) {
		return 0, false
	}
	quality = 1
	if last.role&vague != 0 || slices.ContainsFunc(p.tokens, func(t token) bool { return 2*t.tags > t.uses || strings.HasSuffix(t.text, "'s") }) {
		quality = vagueWorth
	}
	if p.previous.holds(p.uses) || p.next.holds(p.uses) {
		quality *= fragmentWorth
	}
	if len(p.tokens) == 1 {
		return quality * s.noun(first.form), false
	}
	// enough is 1 if n is at least a share of the uses.
	enough := func(n int, share float64) float64 { return min(1, (float64(n)+share/2)/float64(p.uses+1)/share) }
	if l.beforeVerbs != "" {
		quality *= enough(p.closed, 0.4) * enough(p.free, 0.4)
	}
	small := slices.IndexFunc(p.tokens, token.isSmall)
	action := actionWorth * enough(p.action, 0.5) * float64(count(l.infinitive != "" && p.action > p.opened))
	switch {
	case last.isSmall(): // "top up"
		return quality * enough(p.opened, 0.15) * float64(count(len(p.tokens) == 2 && 3*p.uses > first.uses)), false
	case small < 0 && l.nounFirst: // "tarjeta virtual"
		return quality * s.noun(first.form) * enough(p.opened, 0.3), false
	case small < 0 && l.beforeVerbs == "": // "美国总统"
		return quality * s.noun(last.form) * (1 + s.noun(first.form)) / 2, false
	case small < 0: // "exchange rate", "Boston Marathon" or "reset password"
		modifies := 0.9 * min(1, 3*float64(first.opening)/float64(first.uses+1))
		modifier := max(enough(p.opened, 0.3), modifies, float64(count(s.isName(first.form))))
		return quality * s.noun(last.form) * max(modifier, action), action > modifier
	case slices.ContainsFunc(p.tokens, func(t token) bool { return t.isSmall() && t.role&link == 0 }): // "reset my password"
		return quality * s.noun(last.form) * action * float64(count(small == 1 && p.tokens[1].role&determiner != 0)), true
	}
	left := p.tokens[small-1].form // "cost of living" or "waiting on hold"
	return quality * s.noun(last.form) * max(s.noun(left), float64(count(small == 1 && endsIn(left.text, l.gerund)))) * linkWorth, false
}

// isCounted reports whether a span takes "a", as "gate" does and "customer service" does not.
func (p *span) isCounted() bool { return 20*p.counted > p.closed }

// plural returns the commonest plural of a span among its variants, or nil.
func (s *subject) plural(p *span, variants []*span) (plural *span) {
	ending, singular, n := s.language.plural, p.head().text, len(p.tokens)
	if ending == "" || s.isName(p.head()) || s.language.nounFirst && n > 1 {
		return nil
	}
	for _, other := range variants {
		text := other.head().text
		sameStart := len(other.tokens) == n && slices.EqualFunc(other.tokens[:n-1], p.tokens[:n-1], func(a, b token) bool { return a.form == b.form })
		if sameStart && (text == singular+ending || text == singular+"e"+ending || text == strings.TrimSuffix(singular, "y")+"ie"+ending) &&
			(plural == nil || other.uses > plural.uses) {
			plural = other
		}
	}
	return plural
}
