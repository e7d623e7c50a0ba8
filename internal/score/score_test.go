package score

import (
	"math"
	"testing"
)

func TestDiversity(t *testing.T) {
	if got := Diversity([][]int32{{1, 2, 3}, {3, 4}}); got != 0.8 {
		t.Errorf("got %v, want 4 of 5", got)
	}
}

// The values are those of scikit-learn's adjusted_mutual_info_score.
func TestAMI(t *testing.T) {
	for _, c := range []struct {
		a, b []int
		want float64
	}{
		{[]int{0, 0, 1, 1}, []int{5, 5, 2, 2}, 1.000000},
		{[]int{0, 0, 0, 1, 1, 1}, []int{0, 0, 1, 1, 2, 2}, 0.298792},
		{[]int{0, 0, 0, 0, 1, 1, 2, 2, 2}, []int{0, 1, 0, 1, 0, 1, 2, 2, 3}, 0.240568},
		{[]int{0, 0, 1, 1}, []int{0, 0, 0, 0}, 0.000000},
		{[]int{0, 1, 0, 1}, []int{0, 0, 1, 1}, -0.500000},
	} {
		if got := AMI(c.a, c.b); math.Abs(got-c.want) > 1e-6 {
			t.Errorf("%v and %v: got %v, want %v", c.a, c.b, got, c.want)
		}
	}
}
