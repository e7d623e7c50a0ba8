package schedule

import (
	"context"
	"fmt"
	"testing"
)

func TestKeptSweeps(t *testing.T) {
	for sweeps, want := range map[int]string{1: "[1]", 2: "[2]", 6: "[4 5 6]", 7: "[5 7]", 60: "[40 50 60]", 0: "[]"} {
		var kept []int
		err := Plan{Sweeps: sweeps, BurnIn: sweeps / 2, Draws: 3}.Run(context.Background(), func() {}, func(sweep int) { kept = append(kept, sweep) })
		if fmt.Sprint(kept) != want || (err != nil) != (sweeps == 0) {
			t.Errorf("%d sweeps: kept %v with error %v, want %s", sweeps, kept, err, want)
		}
	}
}
