package pdftext

import (
	"regexp"
	"strings"
	"unicode/utf16"

	"github.com/ledongthuc/pdf"
	"golang.org/x/text/encoding/charmap"
)

// A font says what each code stands for and how wide it is drawn.
type font struct {
	codeSize     int            // bytes
	letters      map[int]string // by code
	unicodeCodes bool           // a code is its own UTF-16
	widths       map[int]float64
	usualWidth   float64 // in ems, as are widths
}

// maxCodes bounds the work that the ranges of one font can ask for.
const maxCodes = 1 << 18

func (x *extractor) font(v pdf.Value) *font {
	key := v.String() // shows references as such, so it is short and tells fonts apart
	f := x.fonts[key]
	if f == nil {
		f = &font{codeSize: 1, letters: map[int]string{}, widths: map[int]float64{}, usualWidth: 0.5}
		x.fonts[key] = f
		if v.Key("Subtype").Name() == "Type0" {
			f.readComposite(v)
		} else {
			f.readSimple(v)
		}
		cmap, _ := x.unpack(v.Key("ToUnicode"))
		f.readToUnicode(cmap)
		x.spare -= 32 * (len(f.letters) + len(f.widths))
	}
	return f
}

// texTextFont matches the fonts of TeX that have ligatures from code 11 on. Its
// others have signs there, such as the bullet.
var texTextFont = regexp.MustCompile(`(^|\+)CM(R|B|BX|(BX)?(TI|SL)|SS[A-Z]*)\d`)

func (f *font) readSimple(v pdf.Value) {
	encoding := v.Key("Encoding")
	base := charmap.Windows1252
	if encoding.Name() == "MacRomanEncoding" || encoding.Key("BaseEncoding").Name() == "MacRomanEncoding" {
		base = charmap.Macintosh
	}
	var named pdf.TextEncoding // package pdf knows the names of the glyphs
	if encoding.Key("Differences").Len() > 0 {
		named = (&pdf.Font{V: v}).Encoder()
	}
	for code := range 256 {
		f.letters[code] = string(base.DecodeByte(byte(code)))
		if named != nil {
			if letter := named.Decode(string([]byte{byte(code)})); letter != string(rune(code)) {
				f.letters[code] = letter
			}
		}
	}
	if encoding.IsNull() && texTextFont.MatchString(v.Key("BaseFont").Name()) {
		for i, ligature := range []string{"ff", "fi", "fl", "ffi", "ffl"} {
			f.letters[11+i] = ligature
		}
	}
	scale := 0.001
	if matrix := v.Key("FontMatrix"); matrix.Len() > 0 {
		scale = matrix.Index(0).Float64()
	}
	widths, first := v.Key("Widths"), int(v.Key("FirstChar").Int64())
	for i := range min(widths.Len(), 256) {
		f.widths[first+i] = widths.Index(i).Float64() * scale
	}
}

func (f *font) readComposite(v pdf.Value) {
	name := v.Key("Encoding").Name()
	f.codeSize, f.unicodeCodes = 2, strings.Contains(name, "UCS2") || strings.Contains(name, "UTF16")
	descendant := v.Key("DescendantFonts").Index(0)
	if f.usualWidth = 1; !descendant.Key("DW").IsNull() {
		f.usualWidth = descendant.Key("DW").Float64() / 1000
	}
	// Each entry is "first [width ...]" or "first last width".
	widths := descendant.Key("W")
	for i, work := 0, 0; i+1 < widths.Len() && work < maxCodes; i += 2 {
		first, next := int(widths.Index(i).Int64()), widths.Index(i+1)
		if next.Kind() == pdf.Array {
			for j := 0; j < next.Len(); j, work = j+1, work+1 {
				f.widths[first+j] = next.Index(j).Float64() / 1000
			}
			continue
		}
		width := widths.Index(i+2).Float64() / 1000
		for code := first; code <= int(next.Int64()) && work < maxCodes; code, work = code+1, work+1 {
			f.widths[code] = width
		}
		i++
	}
}

// readToUnicode reads the CMap that gives the letters of each code.
func (f *font) readToUnicode(cmap []byte) {
	work := 0
	for operator, operands := range operations(cmap) {
		for ; operator == "endbfchar" && len(operands) >= 2; operands = operands[2:] {
			f.letters[code(operands[0].text)] = fromUTF16(operands[1].text, 0)
		}
		for operator == "endbfrange" && len(operands) >= 3 {
			first, last, start := code(operands[0].text), code(operands[1].text), operands[2]
			operands = operands[3:]
			for c := first; start.kind == '(' && c <= last && work < maxCodes; c, work = c+1, work+1 {
				f.letters[c] = fromUTF16(start.text, c-first)
			}
			for c, listed := first, start.kind == '['; listed && len(operands) > 0; c, operands = c+1, operands[1:] {
				if listed = operands[0].kind != ']'; listed {
					f.letters[c] = fromUTF16(operands[0].text, 0)
				}
			}
		}
	}
}

// code reads a big-endian number.
func code(s string) (n int) {
	for _, b := range []byte(s[:min(len(s), 3)]) {
		n = n<<8 | int(b)
	}
	return n
}

// fromUTF16 decodes up to 16 characters, after adding step to the last.
func fromUTF16(s string, step int) string {
	var units []uint16
	for ; s != "" && len(units) < 16; s = s[min(2, len(s)):] {
		units = append(units, uint16(code(s[:min(2, len(s))])))
	}
	if len(units) > 0 {
		units[len(units)-1] += uint16(step)
	}
	return string(utf16.Decode(units))
}
