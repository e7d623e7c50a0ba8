package workbook

import (
	"bytes"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func readBack(t *testing.T, rowLimit int, rows ...[]any) map[string][][]string {
	t.Helper()
	var b bytes.Buffer
	if err := write(&b, []Sheet{{"Rows", []Column{{"id", Text(10)}, {"n", Integer}}, slices.Values(rows)}}, rowLimit); err != nil {
		t.Fatal(err)
	}
	f, err := excelize.OpenReader(&b)
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	sheets := map[string][][]string{}
	for _, name := range f.GetSheetList() {
		if sheets[name], err = f.GetRows(name); err != nil {
			t.Fatal(err)
		}
	}
	return sheets
}

func TestALongTableGoesOnInAnotherSheet(t *testing.T) {
	got := readBack(t, 3, []any{"a", 1}, []any{"b", nil}, []any{"c", 3}, []any{"", 4})
	want := map[string][][]string{
		"Rows":   {{"id", "n"}, {"a", "1"}, {"b"}},
		"Rows 2": {{"id", "n"}, {"c", "3"}, {"", "4"}},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSheetsGiveTheSameBytesEveryTime(t *testing.T) {
	sheets := []Sheet{{"Rows", []Column{{"n", Integer}}, slices.Values(slices.Repeat([][]any{{1}}, 20))}}
	var a, b bytes.Buffer
	if err := errors.Join(write(&a, sheets, 2), write(&b, sheets, 2)); err != nil || !bytes.Equal(a.Bytes(), b.Bytes()) {
		t.Errorf("twenty sheets gave different files, or failed: %v", err)
	}
}

func TestTextSurvivesOrShowsItsCut(t *testing.T) {
	full := strings.Repeat("é", excelize.TotalCellChars)
	for text, want := range map[string]string{
		"1221739807711232001":          "1221739807711232001",
		"=cmd()":                       "=cmd()",
		" <a> & b\n":                   " <a> & b\n",
		"_x0041_":                      "_x0041_",
		"bad\xff":                      "bad\uFFFD",
		full:                           full,
		full + "é":                     full[2:] + "…",
		"a" + strings.Repeat("🔥", 2e4): "a" + strings.Repeat("🔥", 16382) + "…", // two units each, and none is split
	} {
		if got := readBack(t, 10, []any{text})["Rows"][1][0]; got != want {
			t.Errorf("%.30q (%d bytes) came back as %.30q (%d bytes)", text, len(text), got, len(got))
		}
	}
}
