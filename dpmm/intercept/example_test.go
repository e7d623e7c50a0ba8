package intercept_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hdptopics/hdptopics/dpmm/intercept"
)

// Four patients, who all gain about 2 a week, from one of two levels.
func Example() {
	weeks := [][]float64{{0}, {1}, {2}, {3}}
	patients := []intercept.Subject{
		{X: weeks, Y: []float64{10.1, 11.9, 14.1, 15.9}},
		{X: weeks, Y: []float64{30.0, 32.1, 33.9, 36.1}},
		{X: weeks, Y: []float64{9.9, 12.1, 13.9, 16.1}},
		{X: weeks, Y: []float64{30.1, 31.9, 34.1, 35.9}},
	}
	r, err := intercept.Fit(context.Background(), patients, intercept.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("slope %.1f, groups %v\n", r.Slopes[0].Mean, r.Labels)
	// Output: slope 2.0, groups [0 1 0 1]
}
