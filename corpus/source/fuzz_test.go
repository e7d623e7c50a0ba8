package source

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

// readAnything checks what holds for every input.
func readAnything(t *testing.T, content string, o Options) {
	skipPDFIfShort(t, content)
	o.Stdin = strings.NewReader(content)
	got := read(t, o, "-")
	for _, d := range got.documents {
		if d.ID == "" || d.Source == "" || !utf8.ValidString(d.Text) {
			t.Fatalf("bad document %+v", d)
		}
	}
	if got.Documents != len(got.documents) {
		t.Fatalf("%d documents, but the report says %d", len(got.documents), got.Documents)
	}
	o.Stdin = strings.NewReader(content)
	if table, err := ReadTable(t.Context(), "-", o); err == nil {
		if len(table.Lines) != len(table.Rows) || slices.ContainsFunc(table.Rows, func(cells []string) bool { return len(cells) != len(table.Header) }) {
			t.Fatalf("ragged table %q", table.Rows)
		}
	}
}

// FuzzDocuments covers the recognition and the reader of every format.
func FuzzDocuments(f *testing.F) {
	for _, c := range allReadings() {
		for _, content := range c.files {
			if len(content) < 2000 {
				f.Add(content, uint8(0), uint8(0))
			}
		}
	}
	formats := append([]string{""}, Formats()...)
	f.Fuzz(func(t *testing.T, content string, format, per uint8) {
		readAnything(t, content, Options{Format: formats[int(format)%len(formats)], Per: []string{"", "file", "line", "paragraph"}[per%4]})
	})
}

// FuzzOffice changes the XML inside xlsx and docx, which a zip's checksums would shield.
func FuzzOffice(f *testing.F) {
	f.Add(`<row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1"><v>1.5</v></c></row><row r="3"><c r="A3" t="inlineStr"><is><t>a b</t></is></c></row>`,
		`<si><t>text</t></si><si><r><t>rich</t></r></si>`)
	f.Fuzz(func(t *testing.T, rows, shared string) {
		const relation = `<Relationships><Relationship Id="r" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/`
		readAnything(t, files{
			"_rels/.rels":                relation + `officeDocument" Target="xl/workbook.xml"/></Relationships>`,
			"xl/_rels/workbook.xml.rels": relation + `worksheet" Target="worksheets/sheet1.xml"/></Relationships>`,
			"xl/workbook.xml": `<workbook xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships">` +
				`<sheets><sheet name="S" sheetId="1" r:id="r"/></sheets></workbook>`,
			"xl/worksheets/sheet1.xml": `<worksheet><sheetData>` + rows + `</sheetData></worksheet>`,
			"xl/sharedStrings.xml":     `<sst xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">` + shared + `</sst>`,
		}.zip(), auto)
		readAnything(t, docx(shared), auto)
	})
}
