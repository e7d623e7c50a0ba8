package label

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A phrase is the best way in which a subject's documents write some stems.
type phrase struct {
	*span
	plural   *span // if the documents have one
	text     string
	isAction bool
	quality  float64   // how sure it is to be good language, from 0 to 1
	worth    float64   // how much it says, from 0 to 1
	fits     []float64 // by the subject's topic
	score    float32   // not float64, so that processors agree
}

// phrases returns the finalists for a subject's label, the best first.
func (s *subject) phrases() (phrases []phrase) {
	groups := s.spans()
	var uses [64]int // of each leading stem
	for _, variants := range groups {
		for _, p := range variants {
			if len(p.tokens) == 1 {
				uses[lowest(p.stems)] += p.uses
			}
		}
	}
	for _, variants := range groups {
		if p := s.phrase(variants, &uses); p.span != nil {
			p.fits = s.fits(p.stems)
			phrases = append(phrases, p)
		}
	}
	phrases = s.ranked(phrases)
	phrases = phrases[:min(len(phrases), finalists)]
	for i, p := range phrases {
		phrases[i].text = s.write(p.span)
	}
	return phrases
}

func (s *subject) ranked(phrases []phrase) []phrase {
	for i, p := range phrases {
		phrases[i].score = float32(p.quality * p.worth * s.cover(p.fits, nil))
	}
	slices.SortStableFunc(phrases, func(a, b phrase) int { return cmp.Compare(b.score, a.score) })
	return phrases
}

// phrase chooses among spans that have the same stems. If none will do, the result has no span.
func (s *subject) phrase(variants []*span, uses *[64]int) (best phrase) {
	all := 0
	for _, p := range variants {
		all += p.uses
	}
	for _, p := range variants {
		if len(p.tokens) > 1 && p.uses < 2 {
			continue
		}
		quality, isAction := s.quality(p)
		if score := float32(quality * fourthRoot((float64(p.uses)+0.5)/(float64(all)+0.5))); float32(quality) >= leastQuality && score > best.score {
			best = phrase{span: p, quality: quality, isAction: isAction, score: score}
		}
	}
	if best.span == nil {
		return best
	}
	own, isWord := best.uses, len(best.tokens) == 1
	if !best.isAction {
		best.plural = s.plural(best.span, variants)
	}
	if p := best.plural; p != nil && (best.isCounted() || usesPerPlural*p.uses > best.uses) { // a plural names a kind of thing better
		best.span, own = p, own+p.uses
	} else if isWord && best.isCounted() {
		best.quality *= singularWorth
	}
	if !isWord {
		rarest := math.MaxInt
		for i := range members(best.stems) {
			rarest = min(rarest, uses[i])
		}
		n := float64(all) + 0.5
		best.worth = fourthRoot(min(1, n/(float64(rarest)+0.5)/cohesive)) * n / (n + 0.5)
	} else if best.worth = wordWorth; !endsIn(best.head().bare, s.language.nounEndings) {
		// "Donation" stands for "donate", but a rare "believer" does not for "believe".
		best.quality *= fourthRoot(min(1, 4*float64(own+1)/float64(all+1)))
	}
	if s.isName(best.head()) {
		best.worth *= nameWorth
	}
	return best
}

// fourthRoot is exact on every processor, as math.Pow is not.
func fourthRoot(x float64) float64 { return math.Sqrt(math.Sqrt(x)) }

// A choice is a label that a subject could have.
type choice struct {
	text  string
	score float32
}

// choices returns the phrases and their pairs that are true of the subject, the best first.
func (s *subject) choices(phrases []phrase) (choices []choice) {
	for i, a := range phrases {
		choices = append(choices, choice{a.text, a.score})
		for _, b := range phrases[i+1:] {
			if len(a.tokens)+len(b.tokens) > longestPhrase || !a.canPair() || !b.canPair() || b.score == 0 || s.alike(a, b) {
				continue
			}
			// Two words say enough, so a pair gains little from longer phrases. The weaker one must matter too.
			worth := pairWorth * (min(a.worth, pairedWorth) + min(b.worth, pairedWorth)) / 2 * math.Sqrt(fourthRoot(float64(b.score/a.score)))
			if s.isName(a.head()) != s.isName(b.head()) {
				worth *= mixedWorth
			}
			score := min(a.quality, b.quality) * worth * s.cover(a.fits, b.fits)
			choices = append(choices, choice{s.beside(a, b) + s.language.and + s.beside(b, a), float32(score)})
		}
	}
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(b.score, a.score) })
	return slices.DeleteFunc(choices, func(c choice) bool { return c.score < leastScore })
}

func (p phrase) canPair() bool { return !p.isAction && p.head().role&vague == 0 }

// beside returns a phrase in the plural if it has one and the other is a plural: "Teams and seasons".
func (s *subject) beside(p, other phrase) string {
	if p.plural != nil && strings.HasSuffix(other.head().text, s.language.plural) && p.counted+p.plural.uses > 1 && 3*p.head().bareUses < p.head().alone {
		return s.write(p.plural)
	}
	return p.text
}

// alike reports whether two phrases have forms of one word, or seem to mean the same.
func (s *subject) alike(a, b phrase) bool {
	for _, t := range a.tokens {
		for _, u := range b.tokens {
			if t.stem >= 0 && u.stem >= 0 && (related(t.bare, u.bare) || related(s.stems[t.stem].text, s.stems[u.stem].text)) {
				return true
			}
		}
	}
	return s.avoidEachOther(a.stems, b.stems) || s.senses.same(a.text, b.text)
}

// related reports whether one word starts or ends with the other, or both start with the same five letters.
// Chinese words are related if they share a character.
func related(a, b string) bool {
	if strings.ContainsFunc(a, func(r rune) bool { return unicode.Is(unicode.Han, r) && strings.ContainsRune(b, r) }) {
		return true
	}
	if len(a) > len(b) {
		a, b = b, a
	}
	same := 0
	for same < len(a) && a[same] == b[same] {
		same++
	}
	return a == b || len(a) >= 3 && (strings.HasPrefix(b, a) || strings.HasSuffix(b, a)) || utf8.RuneCountInString(a[:same]) >= 5
}
