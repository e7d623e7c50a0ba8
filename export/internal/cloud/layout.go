// Package cloud lays out word clouds and draws them as SVG and PNG.
//
// A word is a few boxes that follow its letters, so that small words settle
// above the short letters of large ones. Words are placed heaviest first, each
// in the free spot nearest to the middle. Positions are integers, which makes
// a picture the same on every CPU.
package cloud

import (
	"image"
	"math"
	"math/rand/v2"
)

// The size of a cloud, in pixels.
const (
	Width  = columns * cell
	Height = rows * cell
)

const (
	largest  = 320 // font size; keeps a cloud of two words from being a poster
	smallest = 20  // font size below which a word is left out, not shrunk

	// firstFill is the share of the canvas that the words' boxes cover at the
	// first try. Most clouds fit then, and the others are shrunk.
	firstFill = 0.70
)

// A Word is a text and its weight.
type Word struct {
	Text   string
	Weight int
}

// A Text is a string at its place in a picture.
type Text struct {
	Text   string
	X, Y   int // the left end of the baseline
	Size   int // of the font
	Width  int // that the text is fitted to; 0 leaves that to the font
	Colour int // index in Palette
}

// Layout packs words, given heaviest first, so that no two overlap in whatever
// font a viewer sets them. Font size goes with the square root of the weight.
func Layout(words []Word, seed uint64) []Text {
	return layout(words, seed, anyFontShape)
}

// A piece is a word that is ready to be placed.
type piece struct {
	text  string
	shape shape
	scale float64 // font size, relative to the heaviest word's
}

func layout(words []Word, seed uint64, measure func(string) shape) []Text {
	var pieces []piece
	area, top := 0.0, float64(largest)
	for _, w := range words {
		p := piece{text: printable(w.Text)}
		if p.shape = measure(p.text); w.Weight <= 0 || p.shape.width <= 0 {
			continue
		}
		p.scale = math.Sqrt(float64(w.Weight) / float64(words[0].Weight))
		area += float64(p.scale * p.scale * float64(p.shape.area())) // the conversion forbids fusing
		top = min(top, 0.9*Width*em/(p.scale*float64(p.shape.width)))
		pieces = append(pieces, p)
	}
	// Shrinking ends at the latest when every word is at the smallest size.
	for top = min(top, em*math.Sqrt(firstFill*Width*Height/area)); ; top *= 0.95 {
		texts, all := pack(pieces, top, rand.New(rand.NewPCG(seed, 0)))
		if all || top <= smallest {
			return texts
		}
	}
}

// pack places the pieces with the heaviest at font size top. It reports false
// when one has no room and could still be made smaller.
func pack(pieces []piece, top float64, rng *rand.Rand) (texts []Text, all bool) {
	var (
		canvas grid
		boxes  []image.Rectangle
		inked  image.Rectangle
	)
	for i, p := range pieces {
		size := max(int(top*p.scale), smallest)
		boxes = p.shape.cells(boxes[:0], size)
		// Later words aim a little off the middle, so that clouds differ.
		spread := min(i, 4) * 4
		aim := image.Pt(columns/2+rng.IntN(4*spread+1)-2*spread, rows/2+rng.IntN(spread+1)-spread/2)
		at, ok := canvas.nearest(boxes, aim)
		if !ok {
			if size > smallest {
				return nil, false
			}
			continue
		}
		for _, b := range boxes {
			canvas.fill(b.Add(at))
			inked = inked.Union(b.Add(at))
		}
		t := Text{Text: p.text, X: at.X*cell + margin(size), Y: at.Y * cell, Size: size, Width: max(1, p.shape.width*size/em)}
		t.Colour = colourOf(t, texts)
		texts = append(texts, t)
	}
	for i := range texts {
		texts[i].X += (columns - inked.Max.X - inked.Min.X) * cell / 2
		texts[i].Y += (rows - inked.Max.Y - inked.Min.Y) * cell / 2
	}
	return texts, true
}
