package cloud

import (
	"slices"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// shaped lists scripts whose letters change order or merge by rules that lie in
// the font. Drawn one by one they would be misspelt, so a PNG leaves them out.
var shaped = []*unicode.RangeTable{
	unicode.Bengali, unicode.Devanagari, unicode.Gujarati, unicode.Gurmukhi, unicode.Kannada, unicode.Khmer,
	unicode.Malayalam, unicode.Mongolian, unicode.Myanmar, unicode.Nko, unicode.Oriya, unicode.Sinhala,
	unicode.Syriac, unicode.Tamil, unicode.Telugu, unicode.Tibetan, unicode.Regional_Indicator,
}

// visual returns the letters to draw from left to right, with Arabic joined,
// and whether drawing them so is right.
func visual(text string) ([]rune, bool) {
	runes := []rune(text)
	if !slices.ContainsFunc(runes, func(r rune) bool { return r >= 0x590 }) {
		return runes, true
	}
	for i, r := range runes {
		const joiner, firstTone, lastTone = 0x200D, 0x1F3FB, 0x1F3FF
		composedEmoji := i > 0 && (r == joiner && unicode.IsSymbol(runes[i-1]) || firstTone <= r && r <= lastTone)
		if composedEmoji || unicode.In(r, shaped...) {
			return nil, false
		}
	}
	runes = slices.DeleteFunc(join(runes), func(r rune) bool {
		return unicode.In(r, unicode.Cf, unicode.Variation_Selector)
	})
	reorder(runes)
	return runes, true
}

func rightToLeft(r rune) bool {
	return unicode.In(r, unicode.Arabic, unicode.Hebrew, unicode.Thaana) && !unicode.IsDigit(r)
}

// reorder turns round the stretch from the first right-to-left letter to the
// last, but not the numbers and other words within it.
func reorder(runes []rune) {
	first, last := slices.IndexFunc(runes, rightToLeft), len(runes)-1
	if first < 0 {
		return
	}
	for !rightToLeft(runes[last]) && !unicode.IsDigit(runes[last]) {
		last--
	}
	stretch := runes[first : last+1]
	slices.Reverse(stretch)
	for i := 0; i < len(stretch); i++ {
		start := i
		for i < len(stretch) && !rightToLeft(stretch[i]) && unicode.In(stretch[i], unicode.Letter, unicode.Digit) {
			i++
		}
		slices.Reverse(stretch[start:i])
	}
}

// forms maps an Arabic letter, or lam with an alef, to its presentation forms.
// Unicode lists them in a row: alone, final and, if it joins onwards, initial
// and medial.
var forms = sync.OnceValue(func() map[string][]rune {
	table := map[string][]rune{}
	for _, block := range [][2]rune{{0xFB50, 0xFBB1}, {0xFBD3, 0xFBE7}, {0xFBFC, 0xFBFF}, {0xFE80, 0xFEFC}} {
		for r := block[0]; r <= block[1]; r++ {
			plain := norm.NFKC.String(string(r))
			table[plain] = append(table[plain], r)
		}
	}
	return table
})

// join gives each Arabic letter the form that its neighbours call for.
func join(runes []rune) (joined []rune) {
	previous, form := -1, 0 // the last letter, if it can join onwards
	var open []rune         // its forms
	for i := 0; i < len(runes); i++ {
		own := forms()[string(runes[i])]
		if pair := forms()[string(runes[i:min(i+2, len(runes))])]; i+1 < len(runes) && pair != nil {
			own = pair
			i++
		}
		if own == nil {
			if !unicode.Is(unicode.Mn, runes[i]) {
				previous = -1
			}
			joined = append(joined, runes[i])
			continue
		}
		if previous >= 0 && len(own) > 1 {
			joined[previous] = open[form+2]
			form = 1
		} else {
			form = 0
		}
		joined, previous = append(joined, own[form]), -1
		if len(own) == 4 {
			previous, open = len(joined)-1, own
		}
	}
	return joined
}
