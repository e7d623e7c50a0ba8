package cloud

import (
	"bufio"
	"fmt"
	"html"
	"image/color"
	"io"
)

// FontFamily lists fonts with the widths that the layout assumes, so that a
// cloud also holds in programs that ignore textLength.
const FontFamily = "Helvetica, Arial, 'Liberation Sans', Arimo, 'Noto Sans Arabic', sans-serif"

// Hex returns a colour as CSS writes it.
func Hex(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

// WriteSVG writes the words as text, which the viewer shapes in its own fonts.
func (pic *Picture) WriteSVG(w io.Writer) error {
	b := bufio.NewWriter(w)
	fmt.Fprintf(b, `<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" role="img" font-family="%s" font-weight="bold" text-rendering="geometricPrecision">
<title>%s</title>
<rect width="%[1]d" height="%[2]d" fill="#fff"/>
`, pic.width, pic.height, FontFamily, html.EscapeString(printable(pic.title)))
	for _, r := range pic.rules {
		fmt.Fprintf(b, "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"%s\"/>\n",
			r.Min.X, r.Min.Y, r.Dx(), r.Dy(), Hex(tint(grey, ruleTint)))
	}
	for _, t := range pic.texts {
		fmt.Fprintf(b, `<text x="%d" y="%d" font-size="%d" fill="%s"`, t.X, t.Y, t.Size, Hex(Palette[t.Colour]))
		if t.Width > 0 {
			fmt.Fprintf(b, ` textLength="%d" lengthAdjust="spacingAndGlyphs"`, t.Width)
		}
		fmt.Fprintf(b, ">%s</text>\n", html.EscapeString(t.Text))
	}
	b.WriteString("</svg>\n")
	return b.Flush()
}
