package pdftext

import (
	"errors"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"

	pdferrors "github.com/klippa-app/go-pdfium/errors"
	"github.com/klippa-app/go-pdfium/references"
	"github.com/klippa-app/go-pdfium/requests"
)

var errNoLetters = errors.New("a font does not say which letters it draws")

// A line is a line of a page, as PDFium has put it together.
type line struct {
	text     string
	y        float64 // of its baseline
	height   float64 // of its first letter's font
	unmapped bool    // that font names no letter for it
}

func (d *document) pageText(index int) (string, error) {
	page, err := d.FPDF_LoadPage(&requests.FPDF_LoadPage{Document: d.ref, Index: index})
	if errors.Is(err, pdferrors.ErrPage) {
		return "", errDamaged
	} else if err != nil {
		return "", errStopped
	}
	defer d.FPDF_ClosePage(&requests.FPDF_ClosePage{Page: page.Page})
	loaded, err := d.FPDFText_LoadPage(&requests.FPDFText_LoadPage{Page: requests.Page{ByReference: &page.Page}})
	if err != nil {
		return "", errStopped
	}
	defer d.FPDFText_ClosePage(&requests.FPDFText_ClosePage{TextPage: loaded.TextPage})
	lines, err := d.lines(loaded.TextPage)
	if err != nil {
		return "", err
	}
	if areGlyphNumbers(lines) {
		lines, err = slices.DeleteFunc(lines, func(l line) bool { return l.unmapped }), errNoLetters
	}
	return paragraphs(lines), err
}

// lines asks for the whole text at once, and then for the place of each line:
// a call into WebAssembly for each letter would take most of the time.
func (d *document) lines(page references.FPDF_TEXTPAGE) ([]line, error) {
	chars, err := d.FPDFText_CountChars(&requests.FPDFText_CountChars{TextPage: page})
	switch {
	case err != nil:
		return nil, errStopped
	case chars.Count > d.limit:
		return nil, errLarge
	case chars.Count <= 0:
		return nil, nil
	}
	all, err := d.FPDFText_GetText(&requests.FPDFText_GetText{TextPage: page, Count: chars.Count})
	if err != nil {
		return nil, errStopped
	}
	var lines []line
	at := 0 // in UTF-16 units
	for text := range strings.SplitSeq(all.Text, "\r\n") {
		if start := strings.TrimLeft(text, " "); start != "" {
			l := d.measure(page, at+len(text)-len(start))
			l.text = start
			lines = append(lines, l)
		}
		d.strayCodes = d.strayCodes || strings.ContainsFunc(text, unicode.IsControl)
		at += len(utf16.Encode([]rune(text))) + len("\r\n")
	}
	d.strayCodes = d.strayCodes || at-len("\r\n") < chars.Count // PDFium has dropped some
	return lines, nil
}

// measure describes the line that starts at an index of the page's text.
func (d *document) measure(page references.FPDF_TEXTPAGE, at int) (l line) {
	char, err := d.FPDFText_GetCharIndexFromTextIndex(&requests.FPDFText_GetCharIndexFromTextIndex{TextPage: page, NTextIndex: at})
	if err != nil {
		return l
	}
	if origin, err := d.FPDFText_GetCharOrigin(&requests.FPDFText_GetCharOrigin{TextPage: page, Index: char.CharIndex}); err == nil {
		l.y = origin.Y
	}
	if box, err := d.FPDFText_GetLooseCharBox(&requests.FPDFText_GetLooseCharBox{TextPage: page, Index: char.CharIndex}); err == nil {
		l.height = math.Abs(float64(box.Rect.Top - box.Rect.Bottom))
	}
	if mapping, err := d.FPDFText_HasUnicodeMapError(&requests.FPDFText_HasUnicodeMapError{TextPage: page, Index: char.CharIndex}); err == nil {
		l.unmapped = mapping.HasUnicodeMapError
	}
	return l
}

// areGlyphNumbers reports whether most of a page is in fonts that name no letters,
// and whose codes are not ASCII either, as those of TeX's bitmap fonts are.
func areGlyphNumbers(lines []line) bool {
	var all, unmapped, lower int
	for _, l := range lines {
		for _, r := range l.text {
			if all++; l.unmapped {
				if unmapped++; r >= 'a' && r <= 'z' {
					lower++
				}
			}
		}
	}
	return unmapped > all/2 && lower < unmapped/4
}

// paragraphs joins lines, with a blank one where they lie further apart than is
// usual on the page.
func paragraphs(lines []line) string {
	// PDFium has joined a line that ends in a hyphen to the next.
	step := func(i int) float64 {
		return (lines[i-1].y - lines[i].y) / float64(1+strings.Count(lines[i-1].text, string(lineEndHyphen)))
	}
	var steps []float64
	for i := 1; i < len(lines); i++ {
		if step(i) > lines[i].height/2 && len(lines[i-1].text) >= 40 { // not within a formula or after a heading
			steps = append(steps, step(i))
		}
	}
	slices.Sort(steps)
	var text strings.Builder
	for i, l := range lines {
		if i > 0 {
			usual := 1.3 * l.height
			if len(steps) > 3 {
				usual = min(steps[len(steps)/3], 2.5*l.height) // double spacing, at most
			}
			if text.WriteByte('\n'); step(i) > 1.3*usual || step(i) < -2*usual {
				text.WriteByte('\n')
			}
		}
		text.WriteString(letters(l.text))
	}
	return text.String()
}
