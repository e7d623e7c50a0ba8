package regime_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/hdptopics/hdptopics/dpmm/regime"
)

// Two wells, at -3 and 3, with a wall between that no random walk would cross.
func Example() {
	wells := func(x []float64) float64 { return -math.Pow(x[0]*x[0]-9, 2) }
	r, err := regime.Sample(context.Background(), wells, []float64{3}, 10_000, regime.Options{})
	if err != nil {
		log.Fatal(err)
	}
	left := 0.0
	for _, x := range r.Draws {
		if x[0] < 0 {
			left++
		}
	}
	fmt.Printf("%.1f of the draws are on the left\n", left/float64(len(r.Draws)))
	// Output: 0.5 of the draws are on the left
}
