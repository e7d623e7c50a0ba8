package cloud

import (
	"fmt"
	"image"
	"image/draw"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"
)

// A Font sets the words of a PNG. It is safe for concurrent use.
type Font struct {
	faces  []*sfnt.Font // a letter comes from the first that has it
	glyphs sync.Map     // rune → *glyph, nil if missing
}

// A glyph is measured in the units of a shape.
type glyph struct {
	advance int
	ink     image.Rectangle
	outline sfnt.Segments
	masks   sync.Map // font size → *image.Alpha
}

// builtin is Go Bold, which covers Latin, Greek and Cyrillic.
var builtin = sync.OnceValue(func() *Font {
	face, _ := sfnt.Parse(gobold.TTF) // compiled in, and tested
	return &Font{faces: []*sfnt.Font{face}}
})

// OpenFont reads a TrueType or OpenType font, or the first of a collection,
// with the built-in font behind it. An empty path is the built-in font alone.
func OpenFont(path string) (*Font, error) {
	if path == "" {
		return builtin(), nil
	}
	face, _, err := openFace(path)
	if err != nil {
		return nil, fmt.Errorf("font %s: not a usable TTF, OTF or TTC file: %w", path, err)
	}
	return &Font{faces: []*sfnt.Font{face, builtin().faces[0]}}, nil
}

func (f *Font) glyph(r rune) (*glyph, bool) {
	cached, ok := f.glyphs.Load(r)
	if !ok {
		cached, _ = f.glyphs.LoadOrStore(r, f.load(r))
	}
	g := cached.(*glyph)
	return g, g != nil
}

func (f *Font) load(r rune) *glyph {
	const ppem = fixed.Int26_6(em) // so that raw 26.6 numbers are our units
	for _, face := range f.faces {
		index, err := face.GlyphIndex(nil, r)
		if err != nil || index == 0 {
			continue
		}
		outline, err := face.LoadGlyph(nil, index, ppem, nil)
		if err != nil || len(outline) == 0 && !unicode.IsSpace(r) { // a colour bitmap has no outline
			continue
		}
		advance, err := face.GlyphAdvance(nil, index, ppem, font.HintingNone)
		b := outline.Bounds()
		ink := image.Rect(int(b.Min.X), int(b.Min.Y), int(b.Max.X), int(b.Max.Y))
		if err == nil && ink.In(image.Rect(-4*em, -4*em, 8*em, 4*em)) {
			return &glyph{advance: int(advance), ink: ink, outline: outline}
		}
	}
	return nil
}

// set returns the glyphs of a text from left to right and their whole advance,
// or nothing if the font cannot draw it properly.
func (f *Font) set(text string) (run []*glyph, width int) {
	runes, ok := visual(text)
	if !ok {
		return nil, 0
	}
	for _, r := range runes {
		g, ok := f.glyph(r)
		if !ok {
			return nil, 0
		}
		run, width = append(run, g), width+g.advance
	}
	return run, width
}

// Draws reports whether the font can draw a text properly.
func (f *Font) Draws(text string) bool {
	text = printable(text)
	run, _ := f.set(text)
	return run != nil || text == ""
}

// Drawable returns a label with "[?]" for each word that the font cannot draw.
func (f *Font) Drawable(label string) string {
	words := strings.Fields(label)
	for i, word := range words {
		if !f.Draws(word) {
			words[i] = "[?]"
		}
	}
	return strings.Join(words, " ")
}

// Lacks returns the words that the font cannot draw.
func (f *Font) Lacks(words []Word) (texts []string) {
	for _, w := range words {
		if !f.Draws(w.Text) {
			texts = append(texts, w.Text)
		}
	}
	return texts
}

// Assumed reports whether the font sets all the words with the widths that [Layout] assumes.
func (f *Font) Assumed(words []Word) bool {
	return f.faces[0] == builtin().faces[0] && builtin().Lacks(words) == nil
}

// Layout is the package's Layout for a PNG in this font. Words that the font
// cannot draw are left out.
func (f *Font) Layout(words []Word, seed uint64) []Text {
	return layout(words, seed, func(text string) shape {
		run, width := f.set(text)
		s, x := newShape(width), 0
		for _, g := range run {
			s.add(g.ink.Add(image.Pt(x, 0)))
			x += g.advance
		}
		return s
	})
}

// largestKept is the largest font size whose masks are kept. Larger ones seldom come again.
const largestKept = 150

var rasterizers = sync.Pool{New: func() any { return new(vector.Rasterizer) }}

// mask returns the glyph's coverage at a font size, placed about its origin.
func (g *glyph) mask(size int) *image.Alpha {
	if m, ok := g.masks.Load(size); ok {
		return m.(*image.Alpha)
	}
	bounds := image.Rectangle{g.ink.Min.Mul(size).Div(em), g.ink.Max.Mul(size).Div(em)}.Inset(-1)
	z := rasterizers.Get().(*vector.Rasterizer)
	defer rasterizers.Put(z)
	z.Reset(bounds.Dx(), bounds.Dy())
	pixel := func(p image.Point) (x, y float32) {
		p = p.Sub(bounds.Min.Mul(em))
		return float32(p.X) / em, float32(p.Y) / em
	}
	var pen image.Point
	for _, s := range g.outline {
		controls := []image.Point{pen}
		for _, p := range s.Args[:max(int(s.Op), 1)] { // a line takes 1 point, a quadratic 2, a cubic 3
			controls = append(controls, image.Pt(int(p.X), int(p.Y)).Mul(size))
		}
		pen = controls[len(controls)-1]
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			z.MoveTo(pixel(pen))
		case sfnt.SegmentOpLineTo:
			z.LineTo(pixel(pen))
		default:
			for i, steps := 1, 3+size/24; i <= steps; i++ {
				z.LineTo(pixel(bezier(controls, i, steps)))
			}
		}
	}
	m := image.NewAlpha(bounds)
	z.DrawOp = draw.Src
	z.Draw(m, bounds, image.Opaque, image.Point{})
	if size <= largestKept {
		g.masks.Store(size, m)
	}
	return m
}

// bezier returns the point i/n of the way along a curve, by de Casteljau's rule.
// The rasterizer's own curves use floats that round differently on arm64.
func bezier(controls []image.Point, i, n int) image.Point {
	var p [4]image.Point
	for last := copy(p[:], controls) - 1; last > 0; last-- {
		for j := range last {
			p[j] = p[j].Mul(n - i).Add(p[j+1].Mul(i)).Div(n)
		}
	}
	return p[0]
}
