package export_test

import (
	"bytes"
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/export"
)

func readCodebook(t *testing.T, m *hdptopics.Model, data []byte) ([]hdptopics.Code, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "codebook.csv")
	if bytes.HasPrefix(data, []byte("PK")) {
		path = strings.TrimSuffix(path, "csv") + "xlsx"
	}
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
	return export.ReadCodebook(t.Context(), m, path, source.Options{})
}

func TestACodebookIsReadHoweverItWasSaved(t *testing.T) {
	m, err := awkward(t).Edit([]hdptopics.Code{{Topic: 1, Name: "Café; +thé", Theme: "Total"}, {Topic: 2, Name: "東京 sport", Theme: "-ish"}, {Topic: 3, Name: "=cmd()", Theme: "Why?"}})
	if err != nil {
		t.Fatal(err)
	}
	written := bytesOf(t, filesAs(t, m, "codebook")[0])
	plain, marked := bytes.CutPrefix(written, []byte("\uFEFF"))
	rows, err := csv.NewReader(bytes.NewReader(plain)).ReadAll()
	if err != nil || !marked || rows[3][1] != "'=cmd()" {
		t.Fatalf("%q: %v", written, err)
	}
	saved := func(separator rune) string {
		var b strings.Builder
		w := csv.NewWriter(&b)
		w.Comma, w.UseCRLF = separator, true
		_ = w.WriteAll(rows)
		return b.String()
	}
	var ansi []byte
	for _, r := range saved(';') {
		b, ok := charmap.Windows1252.EncodeRune(r)
		if !ok {
			b = '?'
		}
		ansi = append(ansi, b)
	}
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(saved('\t'))
	book := excelize.NewFile()
	for i, row := range rows {
		cells := []any{"a remark", row[2], i, row[1], row[len(row)-1]}
		if i == 0 {
			cells = []any{"Notes", "Theme", "Topic", "Name", "Key"}
		}
		_ = book.SetSheetRow("Sheet1", "A"+string(rune('1'+i)), &cells)
	}
	xlsx, _ := book.WriteToBuffer()

	for name, data := range map[string][]byte{
		"as written": written, "Windows-1252 with semicolons": ansi, "Unicode text": []byte(utf16), "xlsx, rearranged": xlsx.Bytes(),
		"with empty rows": []byte(saved(',') + ",,,,,,,\r\n,,,,,,,\r\n"),
	} {
		if codes, err := readCodebook(t, m, data); err != nil || !slices.Equal(codes, m.Codebook()) {
			t.Errorf("%s: %v, %v", name, codes, err)
		}
	}
}

func TestABadCodebookIsRefusedByRow(t *testing.T) {
	for rows, want := range map[string]string{
		"topic,name,theme\n1,a,b\n4,c,d\n":                    `row 3: unknown topic "4"`,
		"topic,name,theme\n0,a,b\n":                           `row 2: unknown topic "0"`,
		"topic,name,theme\n1,a,b\n1.5,a,b\n":                  `row 3: unknown topic "1.5"`,
		"topic,name,theme\n1,a,b\n2,c,b\n,a,b\n":              `row 4: unknown topic ""`,
		"topic,name,theme\n1,a,b\n2,c,b\nx,a,b\n":             `row 4: unknown topic "x"`,
		"topic,name,theme\nx,a,b\n2,c,b\n3,a,b\n":             `row 2: unknown topic "x"`,
		"topic,name,theme\n2,a,b\n1,c,d\n2.0,e,f\n":           "row 4: topic 2 is repeated from row 2",
		"topic,name,theme\n1,\"a\nb\",c\n1,a,b\n":             "row 3: topic 1 is repeated from row 2",
		"topic,name,theme\n1,#NAME?,b\n":                      "row 2: #NAME? is a spreadsheet's error",
		"topic,name,theme\n1,????,b\n":                        "row 2: \"????\" lost its letters",
		"topic,name,theme,words\n1,a,b,\"rain, fog, hail\"\n": "row 2: these are not the words of topic 1",
		"topic,name\n1,a\n":                                   `no column "theme"`,
	} {
		if _, err := readCodebook(t, awkward(t), []byte(rows)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", rows, err, want)
		}
	}
}

func TestOnlyChangedRowsMustFitTheirTopics(t *testing.T) {
	m := posts(t)
	rows, err := csv.NewReader(bytes.NewReader(bytesOf(t, filesAs(t, m, "codebook")[0]))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	read := func() ([]hdptopics.Code, error) {
		var b bytes.Buffer
		_ = csv.NewWriter(&b).WriteAll(rows)
		return readCodebook(t, m, b.Bytes())
	}
	rows[1][1], rows[2][5] = "?? unclear", rows[3][5]
	if codes, err := read(); err != nil || codes[0].Name != "?? unclear" {
		t.Errorf("an untouched row of other words gives %v", err)
	}
	rows[2][1] = "Mine"
	if _, err := read(); err == nil || !strings.Contains(err.Error(), "row 3: these are not the words of topic 2, but like those of topic 3. ") {
		t.Errorf("a changed row of other words gives %v", err)
	}
}
