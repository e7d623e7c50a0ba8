package corpus

import (
	"cmp"
	"slices"

	"github.com/hdptopics/hdptopics/internal/text/accent"
)

// accentedTwins maps each new stem that is written only in capitals, which often
// lose their accents, to the stem of the same word with them: SECURITE to
// sécurité. The twin is one of l's words or of the chosen ones, the first that fits.
func (c *Census) accentedTwins(l *Lexicon, chosen []candidate) map[string]string {
	accented := map[string]string{}
	see := func(stem, word string) {
		if bare := accent.Strip(word); bare != word && accented[bare] == "" {
			accented[bare] = stem
		}
	}
	for id, word := range l.words {
		see(l.stems[id], word)
	}
	for _, w := range chosen {
		if !w.inCapitals() {
			see(w.stem, w.commonest())
		}
	}
	twins := map[string]string{}
	for stem, t := range c.words {
		if _, known := l.ids[stem]; !known && len(stem) > len("ETA") && t.inCapitals() {
			if twin := accented[accent.Strip(t.commonest())]; twin != "" {
				twins[stem] = twin
			}
		}
	}
	return twins
}

// withAccents returns a spelling in lower case, with the accents that its
// capitals lack if the tally has the word with them: éoliennes for Eoliennes.
func (t *tally) withAccents(written string) string {
	lower, strip := lowerCase(written), accent.StripFirst
	if lower == written {
		return lower
	}
	if shapeOf(written) == capital {
		strip = accent.Strip
	}
	accented := ""
	for _, s := range t.spellings {
		if s.text == lower {
			return lower
		}
		if strip(s.text) == lower {
			accented = max(accented, s.text)
		}
	}
	return cmp.Or(accented, lower)
}

func (t *tally) inCapitals() bool {
	return !slices.ContainsFunc(t.spellings, func(s spelling) bool { return shapeOf(s.text) != capital })
}
