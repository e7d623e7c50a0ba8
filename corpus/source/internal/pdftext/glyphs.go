package pdftext

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"github.com/klippa-app/go-pdfium/requests"
)

// lineEndHyphen is what PDFium leaves where a hyphen ended a line.
const lineEndHyphen = '\uFFFE'

// texLigatures are by their codes in TeX's OT1 and T1 encodings, which old fonts do not spell out.
var texLigatures = map[rune]string{
	0x0B: "ff", 0x0C: "fi", 0x0D: "fl", 0x0E: "ffi", 0x0F: "ffl",
	0x1B: "ff", 0x1C: "fi", 0x1D: "fl", 0x1E: "ffi", 0x1F: "ffl",
}

// letters mends the words of a line: it joins those that a hyphen broke, and
// spells out or drops the codes that are no letters.
func letters(line string) string {
	runes := []rune(line)
	isLower := func(i int) bool { return i >= 0 && i < len(runes) && unicode.IsLower(runes[i]) }
	var text strings.Builder
	for i, r := range runes {
		switch {
		case r == '\u00AD':
		case r == lineEndHyphen:
			if !isLower(i + 1) {
				text.WriteByte('-')
			}
		case texLigatures[r] != "" && (isLower(i-1) || isLower(i+1)):
			text.WriteString(texLigatures[r])
		case unicode.IsControl(r) || r == unicode.ReplacementChar:
			text.WriteByte(' ')
		default:
			text.WriteRune(r)
		}
	}
	return strings.TrimSpace(text.String())
}

var (
	differences  = regexp.MustCompile(`/Differences\s*\[[^\]]*\]`)
	ligatureName = regexp.MustCompile(`/[A-Za-z](_[A-Za-z])+(\.\w+)?\b`)
)

// renameLigatures works around PDFium's not knowing glyph names such as f_f_i
// (Adobe Glyph List specification, section 2). It returns a copy of the file in
// which they name private characters, and what spells those out; or nil if there
// are none. PDFium saves fonts' encodings unpacked, and rebuilds the table of
// offsets that the renaming spoils.
func (d *document) renameLigatures() ([]byte, *strings.Replacer) {
	saved, err := d.FPDF_SaveAsCopy(&requests.FPDF_SaveAsCopy{Document: d.ref, Flags: requests.SaveFlagRemoveSecurity})
	if err != nil {
		return nil, nil
	}
	const firstPrivate, lastPrivate = 0xF500, 0xF5FF
	private := map[string]rune{}
	var pairs []string
	renamed := differences.ReplaceAllFunc(*saved.FileBytes, func(encoding []byte) []byte {
		return ligatureName.ReplaceAllFunc(encoding, func(name []byte) []byte {
			spelt, _, _ := strings.Cut(strings.ReplaceAll(string(name[1:]), "_", ""), ".")
			if private[spelt] == 0 {
				if firstPrivate+len(private) > lastPrivate {
					return name
				}
				private[spelt] = rune(firstPrivate + len(private))
				pairs = append(pairs, string(private[spelt]), spelt)
			}
			return fmt.Appendf(nil, "/uni%X", private[spelt])
		})
	})
	if pairs == nil {
		return nil, nil
	}
	return renamed, strings.NewReplacer(pairs...)
}
