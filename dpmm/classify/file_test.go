package classify

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func TestSavedModelIsTheSame(t *testing.T) {
	m := must(Fit(background, corners(1, 40, 0.2), "class", Options{Sweeps: 10}))
	dir := t.TempDir()
	if err := m.Save(filepath.Join(dir, FileName)); err != nil {
		t.Fatal(err)
	}
	test := corners(2, 20, 0.5)
	if !reflect.DeepEqual(must(m.Predict(background, test, Selection{})), must(must(Load(dir)).Predict(background, test, Selection{}))) {
		t.Error("the saved model predicts otherwise")
	}
}

// The fixture must stay readable for ever. It was written by version 1 of the
// format, from 8 sweeps on corners(1, 60, 0.2).
const fixture = "../../api/fixtures/classifier-1.json.gz"

func TestFixture(t *testing.T) {
	m := must(Load(fixture))
	p := must(m.Predict(background, parse("x|y|colour / 0.2|5.5|red / 6.1|6.3|blue"), Selection{}))
	const want = "class[even odd] [x y colour] [{1 odd [0.011016 0.988984] } {2 even [0.987101 0.012899] }]"
	if got := fmt.Sprint(m.Label(), m.Classes(), m.Columns(), p.Rows); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDamageIsFound(t *testing.T) {
	file := must(os.ReadFile(fixture))
	whole := must(Decode(bytes.NewReader(file)))
	for at := 0; at < len(file); at += 1 + min(at, len(file)-at)/8 {
		if _, err := Decode(bytes.NewReader(file[:at])); !strings.Contains(fmt.Sprint(err), "cut off") {
			t.Errorf("cut at %d: got %v", at, err)
		}
		flipped := bytes.Clone(file)
		flipped[at] ^= 0x10
		if m, err := Decode(bytes.NewReader(flipped)); err == nil && !reflect.DeepEqual(m, whole) {
			t.Errorf("a flip at %d changed the model unnoticed", at)
		}
	}
}

func TestBadContents(t *testing.T) {
	const good = `{"format":"hdptopics classifier","version":1,"classes":["a","b"],"columns":[{"name":"x","spread":1},{"name":"c","levels":["u"]}],
		"draws":[[{"weight":1,"means":[0],"deviations":[1],"log_levels":[[0]],"coefficients":[0,0,0,0,0,0]}]]}`
	for _, c := range [][3]string{
		{"", "", "<nil>"},
		{"hdptopics", "other", "not a classifier file"},
		{`"version":1`, `"version":2,"label":[]`, "format version 2, but this program reads up to 1"},
		{`"a",`, "", "lacks"},
		{`"spread":1`, `"spread":0`, `column "x" has neither`},
		{`["u"]`, `[]`, `column "c" has neither`},
		{`[[{`, `[[null,{`, "draw 1 does not fit"},
		{`"deviations":[1]`, `"deviations":[0]`, "draw 1 does not fit"},
		{`[[0]]`, `[[]]`, "draw 1 does not fit"},
		{`[0,0,`, `[0,`, "draw 1 does not fit"},
		{`[0,0,`, `[1e300,0,`, "draw 1 does not fit"},
		{`"weight":1`, `"weight":"1"`, "is damaged"},
	} {
		var file bytes.Buffer
		zipped := gzip.NewWriter(&file)
		fmt.Fprint(zipped, strings.Replace(good, c[0], c[1], 1))
		zipped.Close()
		if _, err := Decode(&file); !strings.Contains(fmt.Sprint(err), c[2]) {
			t.Errorf("with %s: got %v, want %s", c[1], err, c[2])
		}
	}
	if _, err := Load("file.go"); fmt.Sprint(err) != "file.go: not a classifier file of hdptopics" {
		t.Errorf("got %v", err)
	}
}
