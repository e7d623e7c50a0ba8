package label

import "testing"

func TestListsPreferPhrasesAndDiffer(t *testing.T) {
	ranked := func(terms map[string]int32) (candidates []listWord) {
		for text, n := range terms {
			c := listWord{text: text, weight: float32(n)}
			c.Word, c.N = n, n
			candidates = append(candidates, c)
		}
		return candidates
	}
	l := newLister(nil)
	for _, c := range []struct {
		terms map[string]int32
		want  string
	}{
		{map[string]int32{"health": 100, "insurance": 60, "law": 50, "Obamacare": 40, "health insurance": 20}, "health insurance, law, Obamacare"},
		{map[string]int32{"Sierra": 100, "Ebola": 90, "case": 80, "toll": 70, "Sierra Leone": 50}, "Sierra Leone, Ebola, case"},
		{map[string]int32{"flu": 100, "shot": 90, "season": 80, "bird flu": 10}, "flu, shot, season"},
		{map[string]int32{"season": 100, "flu": 90, "shot": 80, "early": 70}, "season, flu, shot, early"},
		{map[string]int32{"shot": 100, "season": 90, "flu": 80}, "shot, season, flu (7)"},
		{map[string]int32{"noise": 1}, "noise (7)"},
	} {
		if got := l.compose(7, ranked(c.terms), nil); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
