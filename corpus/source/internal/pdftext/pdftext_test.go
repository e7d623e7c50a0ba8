package pdftext

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/hdptopics/hdptopics/corpus/source/internal/pdftext/pdftest"
)

func extract(ctx context.Context, t *testing.T, file string) (Result, error) {
	if testing.Short() {
		t.Skip("compiles PDFium")
	}
	return Extract(ctx, io.NewSectionReader(strings.NewReader(file), 0, int64(len(file))), 1<<10)
}

func TestText(t *testing.T) {
	const long = "a line that is as long as those of most books"
	page := func(content string) string { return pdftest.Page("BT 50 700 Td " + content + " ET") }
	for file, want := range map[string]string{
		page(`/F 10 Tf [(W)80(ord)-300(gap)] TJ`):                                           "Word gap",
		page(`/F 10 Tf 12 TL (har-) Tj (bour) ' (wall) ' 0 -30 Td (Next) Tj`):               "harbour\nwall\n\nNext",
		page(`/F 10 Tf 12 TL (Anglo-) Tj (Saxon) '`):                                        "Anglo-Saxon",
		page(`/F 10 Tf (caf\351 \(a (b)\)) Tj`):                                             "café (a (b))",
		page(`/U 10 Tf <0001000200030004> Tj 40 0 Td <00050006> Tj`):                        "абвfi 東京",
		page(`/F 10 Tf 22 TL ` + strings.Repeat("("+long+") ' ", 5) + `0 -44 Td (Next) Tj`): strings.Repeat(long+"\n", 5) + "\nNext",
		pdftest.WithFonts(`BT /F 10 Tf (\001e o\002ce a\003ic) Tj ET`,
			"/F<</Type/Font/Subtype/Type1/BaseFont/Times-Roman/Encoding<</Differences[1/T_h/f_f_i/t_t.liga]>>>>"): "The office attic",
	} {
		if got, err := extract(t.Context(), t, file); err != nil || got.Text != want || got.Damage != nil {
			t.Errorf("got %q, %v, %v; want %q", got.Text, got.Damage, err, want)
		}
	}
}

// Each file in testdata has its text beside it.
func TestFontsAndEncryption(t *testing.T) {
	names, _ := filepath.Glob("testdata/*.pdf")
	if len(names) == 0 {
		t.Fatal("no files")
	}
	for _, name := range names {
		file, _ := os.ReadFile(name)
		want, _ := os.ReadFile(strings.TrimSuffix(name, "pdf") + "txt")
		if got, err := extract(t.Context(), t, string(file)); err != nil || got.Text != strings.TrimSpace(string(want)) {
			t.Errorf("%s: got %q, %v", name, got.Text, err)
		}
	}
}

func TestTeXLigatures(t *testing.T) {
	if got := letters("ba\x0fe \x1cnd \x0b = 1"); got != "baffle find   = 1" {
		t.Errorf("got %q", got)
	}
}

func TestGlyphNumbersAreNoText(t *testing.T) {
	got, err := extract(t.Context(), t, pdftest.WithFonts("BT /F 10 Tf <0037004B00480049004800550055005C> Tj ET", "/F"+pdftest.TwoByteFont("/Encoding/Identity-H")))
	if err != nil || got.Text != "" || !errors.Is(got.Damage, errNoLetters) {
		t.Errorf("got %q, %v, %v", got.Text, got.Damage, err)
	}
}

func TestRefusals(t *testing.T) {
	locked, _ := os.ReadFile("testdata/no-password-rc4-40.pdf")
	for file, want := range map[string]error{
		"%PDF-1.4\nnothing more":                                                 errDamaged,
		strings.Replace(string(locked), "/P -", "/P  ", 1):                       errPassword, // the key depends on the permissions
		pdftest.Page("BT /F 10 Tf (" + strings.Repeat("word ", 300) + ") Tj ET"): errLarge,
	} {
		if _, err := extract(t.Context(), t, file); err != want {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func TestEndlessFileIsStopped(t *testing.T) {
	// Each form draws the next one twice.
	objects := []string{"<</Pages 2 0 R>>", "<</Type/Pages/Count 1/Kids[3 0 R]>>", "<</Type/Page/Contents 4 0 R/Resources<</XObject<</X 5 0 R>>>>>>"}
	for i := range 30 {
		objects = append(objects, fmt.Sprintf("<</Subtype/Form/Resources<</XObject<</X %d 0 R>>>>", i+5)+pdftest.Stream("/X Do /X Do")[2:])
	}
	good := pdftest.Page("BT /F 10 Tf (Hello) Tj ET")
	extract(t.Context(), t, good)
	ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	if _, err := extract(ctx, t, pdftest.File(objects...)); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
	if got, err := extract(t.Context(), t, good); got.Text != "Hello" {
		t.Errorf("the next file gave %q, %v", got.Text, err)
	}
}
