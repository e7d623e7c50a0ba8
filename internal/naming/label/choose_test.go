package label

import "testing"

func TestFormsOfOneWordAreRelated(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"bag", "baggage"}: true, {"economy", "economic"}: true, {"股票", "股价"}: true, {"股票", "汽车"}: false, {"bag", "gate"}: false,
	} {
		if got := related(pair[0], pair[1]); got != want {
			t.Errorf("%v: got %v", pair, got)
		}
	}
}
