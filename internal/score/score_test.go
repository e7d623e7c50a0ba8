package score

import "testing"

func TestDiversity(t *testing.T) {
	if got := Diversity([][]int32{{1, 2, 3}, {3, 4}}); got != 0.8 {
		t.Errorf("got %v, want 4 of 5", got)
	}
}
