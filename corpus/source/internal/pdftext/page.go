package pdftext

import (
	"bytes"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ledongthuc/pdf"
)

// A matrix maps x, y to m[0]x + m[2]y + m[4], m[1]x + m[3]y + m[5].
type matrix [6]float64

var identity = matrix{1, 0, 0, 1, 0, 0}

// then applies m and then n. The conversions keep every CPU from fusing.
func (m matrix) then(n matrix) (p matrix) {
	for i := 0; i < 6; i += 2 {
		p[i] = float64(m[i]*n[0]) + float64(m[i+1]*n[2])
		p[i+1] = float64(m[i]*n[1]) + float64(m[i+1]*n[3])
	}
	p[4], p[5] = p[4]+n[4], p[5]+n[5]
	return p
}

func shift(x, y float64) matrix { return matrix{1, 0, 0, 1, x, y} }

// graphics is the part of the graphics state that places text.
type graphics struct {
	transform                                      matrix
	face                                           *font
	size, leading, letterSpace, wordSpace, stretch float64
}

// A page follows the pen, since a PDF marks words and lines only by position.
type page struct {
	text []byte // of all pages so far
	graphics
	saved     []graphics
	line, pen matrix  // where the line starts, and the next glyph
	endX      float64 // where the last glyph ended, on the page
	endY      float64
	undecoded bool // some code had no letter
}

func (p *page) startPage() {
	*p = page{text: p.text, graphics: graphics{transform: identity, stretch: 1}, line: identity, pen: identity, endY: math.Inf(1)}
}

// interpret runs the content of a page or a form.
func (x *extractor) interpret(content, resources pdf.Value, depth int) error {
	data, err := x.unpack(content)
	fonts := map[string]*font{}
	for operator, operands := range operations(data) {
		if x.spare < 0 {
			return errLarge
		}
		var n matrix // the numbers among the first operands
		name := ""
		for i, o := range operands[:min(len(operands), len(n))] {
			if n[i] = o.number; o.kind == '/' {
				name = o.text
			}
		}
		switch operator {
		case "Tf":
			if fonts[name] == nil {
				fonts[name] = x.font(resources.Key("Font").Key(name))
			}
			x.face, x.size = fonts[name], n[1]
		case "Do":
			if err := x.drawForm(resources.Key("XObject").Key(name), resources, depth+1); err != nil {
				return err
			}
		case "'", `"`, "Tj", "TJ":
			if len(operator) == 1 {
				x.move("T*", n)
			}
			before := len(x.text)
			x.show(operands, operator == "TJ")
			x.spare -= max(0, len(x.text)-before)
		default:
			x.move(operator, n)
		}
	}
	return err
}

func (x *extractor) drawForm(form, resources pdf.Value, depth int) error {
	if form.Key("Subtype").Name() != "Form" || depth > maxDepth {
		return nil
	}
	if own := form.Key("Resources"); !own.IsNull() {
		resources = own
	}
	defer func(outer graphics) { x.graphics = outer }(x.graphics)
	x.spare -= 4096 // forms that draw one another must run out soon
	return x.interpret(form, resources, depth)
}

// move applies an operator that changes the state and draws no text.
func (p *page) move(operator string, n matrix) {
	switch operator {
	case "q":
		if len(p.saved) < 1000 {
			p.saved = append(p.saved, p.graphics)
		}
	case "Q":
		if last := len(p.saved) - 1; last >= 0 {
			p.graphics, p.saved = p.saved[last], p.saved[:last]
		}
	case "cm":
		p.transform = n.then(p.transform)
	case "Tc":
		p.letterSpace = n[0]
	case "Tw":
		p.wordSpace = n[0]
	case "Tz":
		p.stretch = n[0] / 100
	case "TL":
		p.leading = n[0]
	case "BT":
		p.startLine(identity)
	case "Tm":
		p.startLine(n)
	case "TD":
		p.leading = -n[1]
		fallthrough
	case "Td":
		p.startLine(shift(n[0], n[1]).then(p.line))
	case "T*":
		p.startLine(shift(0, -p.leading).then(p.line))
	}
}

func (p *page) startLine(m matrix) { p.line, p.pen = m, m }

func (p *page) advance(width float64) { p.pen = shift(width*p.stretch, 0).then(p.pen) }

func (p *page) show(operands []operand, kerned bool) {
	for _, o := range operands {
		if o.kind == '0' && kerned {
			p.advance(-o.number / 1000 * p.size)
		}
		for s := o.text; o.kind == '(' && p.face != nil && len(s) >= p.face.codeSize; s = s[p.face.codeSize:] {
			p.draw(code(s[:p.face.codeSize]))
		}
	}
}

func (p *page) draw(code int) {
	letters, known := p.face.letters[code]
	if !known && p.face.unicodeCodes {
		letters, known = string(rune(code)), true
	}
	p.undecoded = p.undecoded || !known
	p.separate(letters)
	if letters = strings.TrimFunc(letters, func(r rune) bool { return r <= ' ' || r == utf8.RuneError }); letters != "" {
		p.text = append(p.text, letters...)
	} else {
		p.space(" ")
	}
	width, ok := p.face.widths[code]
	if !ok {
		width = p.face.usualWidth
	}
	p.advance(width * p.size)
	if code == ' ' && p.face.codeSize == 1 {
		p.advance(p.wordSpace)
	}
	p.advance(p.letterSpace)
	end := p.pen.then(p.transform)
	p.endX, p.endY = end[4], end[5]
}

// separate writes what the gap before the next letters means.
func (p *page) separate(next string) {
	m := p.pen.then(p.transform)
	// The gap in ems, along and across the direction of writing.
	dx, dy := m[4]-p.endX, m[5]-p.endY
	em := (float64(m[0]*m[0]) + float64(m[1]*m[1])) * p.size
	along := (float64(dx*m[0]) + float64(dy*m[1])) / em
	across := math.Abs((float64(dy*m[0]) - float64(dx*m[1])) / em)
	switch {
	case !(across < 1.7): // true of NaN too, as at the start of a page
		p.space("\n\n")
	case across > 0.7:
		first, _ := utf8.DecodeRuneInString(next)
		if word, cut := bytes.CutSuffix(p.text, []byte("-")); cut && unicode.IsLower(first) {
			p.text = word
		} else {
			p.space("\n")
		}
	case along > 0.15 || along < -1:
		p.space(" ")
	}
}

// space ends the text with white space, unless it ends in more already.
func (p *page) space(white string) {
	text := bytes.TrimRight(p.text, " \n")
	if had := p.text[len(text):]; len(text) > 0 && len(had) <= len(white) && string(had) != "\n" || string(had) == "\n" && len(white) > 1 {
		p.text = append(text, white...)
	}
}
