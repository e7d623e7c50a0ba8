package pdftext

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/corpus/source/internal/pdftext/pdftest"
)

func extract(t *testing.T, file string) (Result, error) {
	return Extract(t.Context(), io.NewSectionReader(strings.NewReader(file), 0, int64(len(file))), 1<<20)
}

var pages = map[string]string{
	`/F 10 Tf [(W)80(ord)-300(gap)] TJ`:                              "Word gap",
	`/F 10 Tf (a) Tj 5 0 Td (b) Tj 9 0 Td (c) Tj`:                    "ab c",
	`/F 10 Tf 12 TL (har-) Tj (bour) ' (wall) ' 0 -30 Td (Next) Tj`:  "harbour\nwall\n\nNext",
	`/F 10 Tf (caf\351 \(a (b)\)) Tj % (no) Tj`:                      "café (a (b))",
	`/U 10 Tf <000100020003 0004> Tj q 1 0 0 1 9 0 cm <00050006> Tj`: "абвfi 東京",
	"/F 10 Tf BI /W 1 ID (\x00 EI (kept) Tj <4":                      "kept",
}

func TestText(t *testing.T) {
	for content, want := range pages {
		file := strings.Replace(pdftest.Page("BT "+content), "1.4", "2.0", 1) + "appended"
		if got, err := extract(t, file); err != nil || got.Text != want || got.Damage != nil {
			t.Errorf("%s: got %q, %v, %v", content, got.Text, got.Damage, err)
		}
	}
}

func TestTeXLigatures(t *testing.T) {
	for font, want := range map[string]string{"ABCDEF+CMR10": "baffle", "CMBXTI10": "baffle", "ABCDEF+CMSY10": "ba e", "ACMDEF+Symbol": "ba e"} {
		got, err := extract(t, pdftest.File("<</Pages 2 0 R>>", "<</Contents 3 0 R/Resources<</Font<</F<</BaseFont/"+font+">>>>>>>>",
			pdftest.Stream(`BT /F 10 Tf (ba\017e) Tj`)))
		if err != nil || got.Text != want {
			t.Errorf("%s: got %q, %v; want %q", font, got.Text, err, want)
		}
	}
}

// Each of these would hang package pdf, or end the process.
func hostileFiles() map[string]string {
	good := pdftest.Page("")
	const selfPacked = "%PDF-1.5\n1 0 obj\n<</Type/XRef/Size 3/Index[2 1]/W[1 1 1]/Root 2 0 R/Length 3>>\nstream\n\x02\x02\x00\nendstream\nendobj\nstartxref\n9\n%%EOF"
	return map[string]string{
		"pages in a loop":          pdftest.File("<</Pages 2 0 R>>", "<</Kids[2 0 R 2 0 R]>>"),
		"tables in a loop":         strings.Replace(good, "/Root", fmt.Sprintf("/Prev %d/Root", strings.Index(good, "xref")), 1),
		"a vast table":             strings.Replace(good, "xref\n0 ", "xref\n90000000000 ", 1),
		"a vast packed table":      strings.Replace(selfPacked, "/Size 3", "/Size 90000000000", 1),
		"packed in itself":         selfPacked,
		"a form that draws itself": pdftest.File("<</Pages 2 0 R>>", "<</Contents 3 0 R/Resources<</XObject<</X 3 0 R>>>>>>", "<</Subtype/Form"+pdftest.Stream("/X Do /X Do")[2:]),
		"its length is in itself": "%PDF-1.5\n2 0 obj\n<</Type/ObjStm/N 1/First 4/Length 3 0 R>>\nstream\n3 0 5\nendstream\nendobj\n" +
			"1 0 obj\n<</Type/XRef/Size 4/Index[2 2]/W[1 1 1]/Root 3 0 R/Length 6>>\nstream\n\x01\x09\x00\x02\x02\x00\nendstream\nendobj\nstartxref\n89\n%%EOF",
	}
}

func TestHostileFiles(t *testing.T) {
	for name, file := range hostileFiles() {
		_, err := extract(t, file)
		if said := fmt.Sprint(err); !strings.Contains(said, "loop") && !strings.Contains(said, "10 million") && err != errLarge {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func FuzzExtract(f *testing.F) {
	for content := range pages {
		f.Add(pdftest.Page(content), content)
	}
	for _, file := range hostileFiles() {
		f.Add(file, "")
	}
	f.Fuzz(func(t *testing.T, file, content string) {
		extract(t, file)
		if got, err := extract(t, pdftest.Page(content)); strings.Contains(fmt.Sprint(err, got.Damage), "runtime error") {
			t.Fatal(err, got.Damage)
		}
	})
}
