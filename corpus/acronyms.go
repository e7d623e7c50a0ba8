package corpus

import (
	"strings"
)

var (
	// usualAcronyms are stop words in small letters, and acronyms however little a corpus shows of them.
	usualAcronyms = setOf("WHO US IT MS UN EU AI IA ER MIT UE")

	// asides are written in capitals, and say nothing of a subject.
	asides = setOf("BTW FYI IMO MT")

	// determiners stand before a noun.
	determiners = setOf(`the an my our your his their its der die das dem den des ein eine le la les un une du el los las del il het een`)
)

// findAcronyms returns the stop words that the corpus uses as nouns when it writes
// them in capitals, as in "the CAN bus". Capitals for stress, as in "we CAN", leave
// a word in its usual company, and are rare beside its other uses. Such a word's
// stem is in capitals too, which keeps it apart from that of "cans".
func (d *draft) findAcronyms(forms []form) (found []int32) {
	type uses struct{ all, afterDeterminer int }
	capitals, others := map[int32]uses{}, make([]uses, len(d.words))
	isDeterminer := make([]bool, len(d.words))
	for i, f := range forms {
		isDeterminer[i] = f.stop && determiners[d.words[d.lower[i]]]
	}
	for _, doc := range d.texts {
		for i, t := range doc {
			word, after := indexOf(t), 0
			f := &forms[word]
			if !f.stop {
				continue
			} else if i > 0 && isJoined(t) && isDeterminer[indexOf(doc[i-1])] {
				after = 1
			}
			if u := &others[d.lower[word]]; f.shape != capital {
				*u = uses{u.all + 1, u.afterDeterminer + after}
			} else if !f.acronym && !f.negation && !isShouted(doc, i, forms) {
				capitals[word] = uses{capitals[word].all + 1, capitals[word].afterDeterminer + after}
			}
		}
	}
	for word, c := range capitals {
		written, o := d.words[word], others[d.lower[word]]
		noun := c.afterDeterminer >= 2 && 5*c.afterDeterminer >= c.all && c.afterDeterminer*o.all >= 5*o.afterDeterminer*c.all && (len(written) <= 3 || 50*o.afterDeterminer < o.all)
		usual := c.all >= 5 && c.all >= o.all && len(written) <= 3 && !fillers[d.words[d.lower[word]]] && !asides[written]
		if (noun || usual) && !strings.Contains(written, "'") {
			found = append(found, word)
		}
	}
	return found
}

// acronymsIn returns those that an earlier corpus showed.
func acronymsIn(ids map[string]int32) map[string]bool {
	found := map[string]bool{}
	for key := range ids {
		for stem := range strings.SplitSeq(key, " ") {
			if shapeOf(stem) == capital {
				found[stem] = true
			}
		}
	}
	return found
}
