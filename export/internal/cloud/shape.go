package cloud

import (
	"image"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"
)

// em is the font size in the units of a shape.
const em = 1024

// Every word fills the band between these heights, whatever its letters.
// Heights grow downwards from the baseline.
const (
	coreTop    = -590
	coreBottom = 30
)

// A shape is the room that a word needs: boxes around an origin at the left end
// of its baseline. The first is the core band, as wide as the word.
type shape struct {
	width int
	boxes []image.Rectangle
}

func newShape(width int) shape {
	return shape{width, []image.Rectangle{image.Rect(0, coreTop, width, coreBottom)}}
}

// add makes room for a letter's ink, where it leaves the core band.
func (s *shape) add(ink image.Rectangle) {
	ink.Min.X, ink.Max.X = max(ink.Min.X, 0), min(ink.Max.X, s.width)
	above, below := ink, ink
	above.Max.Y, below.Min.Y = coreTop, coreBottom
	s.merge(above)
	s.merge(below)
}

// merge joins a box to an earlier one on the same side of the core, if the gap
// between them is too narrow to be of use.
func (s *shape) merge(b image.Rectangle) {
	if b.Empty() {
		return
	}
	for i := 1; i < len(s.boxes); i++ {
		if old := &s.boxes[i]; old.Min.Y < 0 == (b.Min.Y < 0) && b.Min.X < old.Max.X+em/2 {
			*old = old.Union(b)
			return
		}
	}
	s.boxes = append(s.boxes, b)
}

// area includes the usual margins.
func (s shape) area() (sum int) {
	for _, b := range s.boxes {
		sum += b.Dx() * b.Dy()
	}
	return sum + s.width*em/8 + em*em/4
}

// margin is the clear space on each side of a word, in pixels: enough that
// neighbours on one baseline do not read as a phrase.
func margin(size int) int { return 4 + size/12 }

// cells appends the grid cells that the shape covers at a font size, with the
// origin at the left end of the margin.
func (s shape) cells(dst []image.Rectangle, size int) []image.Rectangle {
	const unit = em * cell
	up := func(v int) int { return (v + unit - 1) / unit }
	for _, b := range s.boxes {
		c := image.Rect(b.Min.X*size/unit, -up(em-b.Min.Y*size), up(b.Max.X*size+2*margin(size)*em), up(b.Max.Y*size+em))
		if b.Min.Y > 0 {
			c.Min.Y = 0
		} else if b.Max.Y < 0 {
			c.Max.Y = 0
		}
		dst = append(dst, c)
	}
	return dst
}

// anyFontShape is a word's shape in a font that we don't know. The SVG fixes the
// word's width; this allows each letter the heights of its kind, at any place
// between where Helvetica and a typewriter would put it.
func anyFontShape(text string) shape {
	var letters []letter
	width := 0
	for state := -1; text != ""; {
		var cluster string
		var cells int
		cluster, text, cells, state = uniseg.FirstGraphemeClusterInString(text, state)
		l := letterOf(cluster, cells)
		letters = append(letters, l)
		width += l.width
	}
	s, x := newShape(width), 0
	var extent letter // of all the letters that may be reordered or joined
	for i, l := range letters {
		const slack = em / 10
		left, right := min(x, i*width/len(letters)), max(x+l.width, (i+1)*width/len(letters))
		s.add(image.Rect(left-slack, l.top, right+slack, l.bottom))
		if l.wanders {
			extent.top, extent.bottom = min(extent.top, l.top), max(extent.bottom, l.bottom)
		}
		x += l.width
	}
	s.add(image.Rect(0, extent.top, width, extent.bottom))
	return s
}

// A letter is the room for one grapheme cluster.
type letter struct {
	width, top, bottom int
	wanders            bool // its place in the word is hard to foresee
}

// letterOf takes a cluster and its width on a terminal.
func letterOf(cluster string, cells int) letter {
	const ascender, descender, accent = -810, 250, -1000
	runes := []rune(cluster)
	r := runes[0]
	if g, ok := builtin().glyph(r); ok && len(runes) == 1 {
		// The built-in font has Helvetica's widths.
		l := letter{width: g.advance, top: ascender, bottom: descender}
		switch {
		case r > unicode.MaxASCII && g.ink.Min.Y < ascender:
			l.top = accent
		case g.ink.Min.Y >= coreTop && (unicode.IsLetter(r) || r == ' '):
			l.top = coreTop
		case r > unicode.MaxASCII || !unicode.IsLetter(r):
			l.top = ascender - 50
		}
		if g.ink.Max.Y <= 2*coreBottom && r != 'J' {
			l.bottom = coreBottom
		}
		return l
	}
	switch {
	case unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul) || r == 'ー':
		return letter{em, -920, 150, true}
	case cells > 1 && !unicode.IsLetter(r) || unicode.IsSymbol(r): // emoji
		return letter{1240, -1000, 290, true}
	case unicode.Is(unicode.Arabic, r):
		return letter{arabicWidth(r), -1060, 460, true}
	case unicode.Is(unicode.Hebrew, r):
		return letter{560, -860, 300, true}
	}
	width := 0
	for _, r := range runes {
		switch {
		case unicode.Is(unicode.Mc, r):
			width += 330
		case !unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
			width += 660
		}
	}
	return letter{width, -1150, 460, true}
}

// arabicWidth is a letter's usual width when joined.
func arabicWidth(r rune) int {
	switch {
	case strings.ContainsRune("اأإآل", r):
		return 310
	case strings.ContainsRune("بتثنيیئپرزژ", r):
		return 430
	case strings.ContainsRune("سشصضطظ", r):
		return 920
	}
	return 600
}

// printable replaces what XML forbids or a viewer would not show, and cuts off
// what is too long to be a word.
func printable(text string) string {
	text = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.In(r, unicode.Bidi_Control, unicode.Noncharacter_Code_Point) {
			return ' '
		}
		return r
	}, text)
	return shorten(strings.Join(strings.Fields(text), " "), 48)
}

// shorten cuts text to at most limit grapheme clusters.
func shorten(text string, limit int) string {
	if len(text) <= limit || uniseg.GraphemeClusterCount(text) <= limit {
		return text
	}
	rest := text
	for range limit - 1 {
		_, rest, _, _ = uniseg.FirstGraphemeClusterInString(rest, -1)
	}
	return strings.TrimRight(text[:len(text)-len(rest)], " ,·") + "…"
}
