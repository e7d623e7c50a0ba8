package cloud

import (
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/rivo/uniseg"

	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// Palette holds the inks. They lie along the blue-orange axis, which readers
// with any common colour blindness can see, and each has a contrast of at least
// 4.5 on white. Colour only sets neighbours apart; it carries no value.
var Palette = [...]color.RGBA{
	navy:   {0x14, 0x2b, 0x4d, 0xff},
	orange: {0xc4, 0x4e, 0x00, 0xff},
	blue:   {0x12, 0x6b, 0xc0, 0xff},
	grey:   {0x6b, 0x72, 0x7a, 0xff},
}

const (
	navy = iota
	orange
	blue
	grey
)

// colourOf gives the leading words the strong inks and lets the rest recede,
// but shuns the inks of a word's neighbours. Above all it shuns that of a word
// beside it, with which it could read as a phrase.
func colourOf(t Text, earlier []Text) int {
	choices := []int{grey, blue, navy, orange}
	if len(earlier) < 9 {
		choices = []int{navy, orange, blue}
	}
	box := func(t Text) image.Rectangle { return image.Rect(t.X, t.Y-t.Size*3/4, t.X+t.Width, t.Y) }
	around := box(t).Inset(-t.Size)
	var clash [len(Palette)]int
	for _, e := range earlier {
		if touch := box(e).Intersect(around); 2*max(e.Y-t.Y, t.Y-e.Y) < t.Size && !touch.Empty() {
			clash[e.Colour] += Width * Height
		} else {
			clash[e.Colour] += touch.Dx() * touch.Dy()
		}
	}
	return slices.MinFunc(choices, func(a, b int) int { return clash[a] - clash[b] })
}

// A Panel is a cloud with its caption.
type Panel struct {
	Name, Label string // "Topic 3" and what it is about
	Note        string // its size
	Words       []Text
	Lacking     int // words that are left out, because no font can draw them
}

// A Picture is ready to be written as SVG or PNG.
type Picture struct {
	width, height int
	title         string
	texts         []Text
	rules         []image.Rectangle
}

// Slide is a 16:9 picture of one cloud.
func Slide(p Panel) *Picture {
	const width, height, edge = 1600, 900, (1600 - Width) / 2
	pic := &Picture{width: width, height: height, title: p.Name + ": " + p.Label}
	pic.place(p.Words, image.Pt(edge, edge), Width)
	pic.rules = append(pic.rules, image.Rect(2*edge, height-78, width-2*edge, height-76))
	pic.caption(p, image.Pt(2*edge, height-32), width-4*edge, 26)
	pic.admit(p.Lacking, image.Pt(width-2*edge, 28), 22)
	return pic
}

// Sheet is a 16:9 picture of several clouds in a grid, under a heading.
func Sheet(heading, note string, panels []Panel) *Picture {
	const width, height, edge, gap, header = 2400, 1350, 72, 48, 150
	across := max(1, int(math.Ceil(math.Sqrt(float64(len(panels))))))
	down := max(1, (len(panels)+across-1)/across)
	tile := (width - 2*edge - (across-1)*gap) / across
	size := min(17+tile/72, 32)
	pitch := (height - header - edge/2) / down
	room := pitch - 2*size - gap/3 // for a cloud, under its caption
	cloud := min(tile, room*Width/Height)

	pic := &Picture{width: width, height: height, title: heading}
	pic.texts = append(pic.texts, Text{Text: heading, X: edge, Y: 100, Size: 48, Colour: navy})
	pic.right(note, image.Pt(width-edge, 100), 28)
	lacking := 0
	for i, p := range panels {
		at := image.Pt(edge+i%across*(tile+gap), header+i/across*pitch)
		pic.rules = append(pic.rules, image.Rect(at.X, at.Y, at.X+tile, at.Y+2))
		pic.caption(p, at.Add(image.Pt(0, size*3/2+2)), tile, size)
		pic.place(p.Words, at.Add(image.Pt((tile-cloud)/2, 2*size+(room-cloud*Height/Width)/2)), cloud)
		lacking += p.Lacking
	}
	pic.admit(lacking, image.Pt(width-edge, height-16), 26)
	return pic
}

// place adds a cloud, scaled to a width.
func (pic *Picture) place(words []Text, corner image.Point, width int) {
	for _, t := range words {
		size := t.Size * width / Width
		t.X, t.Y = corner.X+t.X*width/Width, corner.Y+t.Y*width/Width
		t.Size, t.Width = size, max(1, t.Width*size/t.Size)
		pic.texts = append(pic.texts, t)
	}
}

// caption adds a panel's name, label and note on a line of the given width.
func (pic *Picture) caption(p Panel, at image.Point, width, size int) {
	name, note := widthOf(p.Name, size), widthOf(p.Note, size)
	pic.texts = append(pic.texts, Text{Text: p.Name, X: at.X, Y: at.Y, Size: size, Width: name, Colour: orange})
	pic.right(p.Note, at.Add(image.Pt(width, 0)), size)
	label := printable(p.Label)
	for n := uniseg.GraphemeClusterCount(label); n > 1 && widthOf(label, size) > width-name-note-size*3/2; n-- {
		label = shorten(label, n-1)
	}
	if label != "" {
		pic.texts = append(pic.texts, Text{Text: label, X: at.X + name + size*2/3, Y: at.Y, Size: size, Width: widthOf(label, size), Colour: navy})
	}
}

// admit says, in a line that ends at a point, how many words are left out.
func (pic *Picture) admit(lacking int, end image.Point, size int) {
	if lacking > 0 {
		pic.right(prose.Count(lacking, "word")+" missing: no font; see the SVG", end, size)
		pic.texts[len(pic.texts)-1].Colour = orange
	}
}

// right adds a quiet text that ends at a point.
func (pic *Picture) right(text string, end image.Point, size int) {
	width := widthOf(text, size)
	pic.texts = append(pic.texts, Text{Text: text, X: end.X - width, Y: end.Y, Size: size, Width: width, Colour: grey})
}

func widthOf(text string, size int) int { return anyFontShape(text).width * size / em }
