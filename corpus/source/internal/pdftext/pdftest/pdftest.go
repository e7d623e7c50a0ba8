// Package pdftest writes small PDFs for tests.
package pdftest

import (
	"fmt"
	"strings"
)

// File numbers the objects from 1. The first is the catalog.
func File(objects ...string) string {
	var body, table strings.Builder
	body.WriteString("%PDF-1.4\n")
	for i, object := range objects {
		fmt.Fprintf(&table, "%010d 00000 n \n", body.Len())
		fmt.Fprintf(&body, "%d 0 obj\n%s\nendobj\n", i+1, object)
	}
	return fmt.Sprintf("%sxref\n0 %d\n0000000000 65535 f \n%strailer\n<</Size %[2]d/Root 1 0 R>>\nstartxref\n%[4]d\n%%%%EOF\n",
		&body, len(objects)+1, &table, body.Len())
}

// Stream returns a stream object.
func Stream(content string) string {
	return fmt.Sprintf("<</Length %d>>\nstream\n%s\nendstream", len(content), content)
}

// Page returns a file of one page. Its font /F is Helvetica. Its font /U has
// two-byte codes: 1 to 3 are а, б and в, 4 is "fi", and 5 and 6 are 東 and 京.
func Page(content string) string {
	return WithFonts(content, "/F<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>/U"+TwoByteFont("/Encoding/Identity-H/ToUnicode 5 0 R"))
}

// TwoByteFont returns a composite font with the given entries.
func TwoByteFont(entries string) string {
	return "<</Type/Font/Subtype/Type0/BaseFont/X" + entries + "/DescendantFonts[<</Type/Font/Subtype/CIDFontType2/BaseFont/X/DW 500>>]>>"
}

// WithFonts returns a file of one page that has the given fonts.
func WithFonts(content, fonts string) string {
	return File("<</Type/Catalog/Pages 2 0 R>>",
		"<</Type/Pages/Count 1/Kids[3 0 R]/Resources<</Font<<"+fonts+">>>>>>",
		"<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Contents 4 0 R>>", Stream(content),
		Stream("1 beginbfchar <0004> <00660069> endbfchar 2 beginbfrange <0001> <0003> <0430> <0005> <0006> [<6771> <4EAC>] endbfrange"))
}
