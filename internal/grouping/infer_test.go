package grouping

import (
	"slices"
	"testing"
)

func TestApportion(t *testing.T) {
	for _, c := range []struct {
		shares []float64
		tokens int
		want   []Count
	}{
		{[]float64{0.2, 0.7, 0.1}, 1, []Count{{2, 1}}},
		{[]float64{0.26, 0.7, 0.04}, 10, []Count{{2, 7}, {1, 3}}},
		{[]float64{0.25, 0.25, 0.25, 0.25}, 6, []Count{{1, 2}, {2, 2}, {3, 1}, {4, 1}}},
		{[]float64{0, 0}, 3, []Count{{1, 3}}},
	} {
		if got := apportion(c.shares, c.tokens); !slices.Equal(got, c.want) {
			t.Errorf("%d tokens by %v: got %v, want %v", c.tokens, c.shares, got, c.want)
		}
	}
}
