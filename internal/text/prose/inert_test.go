package prose

import (
	"encoding/json"
	"strings"
	"testing"
)

func TestNoCellIsAFormula(t *testing.T) {
	for text, want := range map[string]string{
		"a;=5+5": "a;'=5+5", " =1": "' =1", "\u00a0\u200b+1": "'\u00a0\u200b+1", "＝1": "'＝1", "\tx": "'\tx",
		"a\t@b\n -c": "a\t'@b\n' -c", `a;"=1`: `a;'"=1`, "-1;;=2;": "'-1;;'=2;", "\n=1": "\n'=1",
		"a; b - c, =d": "a; b - c, =d", ";": ";",
	} {
		if got := Cell(text); got != want {
			t.Errorf("Cell(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestJSONIsInertAndExact(t *testing.T) {
	const text = "<é>\x1b\x7f\u009b2J\u202eab\u2066\u061c"
	var out strings.Builder
	var back string
	if err := JSON(&out).Encode(text); err != nil || json.Unmarshal([]byte(out.String()), &back) != nil || back != text {
		t.Errorf("%q came back as %q (%v)", text, back, err)
	}
	if want := `"<é>\u001b\u007f\u009b2J\u202eab\u2066\u061c"` + "\n"; out.String() != want {
		t.Errorf("got %q, want %q", &out, want)
	}
}
