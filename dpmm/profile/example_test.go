package profile_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/dpmm/profile"
)

// Tables usually come from source.ReadTable.
func Example() {
	people := &source.Table{Name: "people", Header: []string{"smokes", "diet", "sport", "ill"}, Rows: slices.Concat(
		slices.Repeat([][]string{{"no", "good", "often", "no"}}, 54),
		slices.Repeat([][]string{{"no", "good", "often", "yes"}}, 6),
		slices.Repeat([][]string{{"yes", "poor", "never", "no"}}, 12),
		slices.Repeat([][]string{{"yes", "poor", "never", "yes"}}, 28),
	)}
	r, err := profile.Fit(context.Background(), people, "ill", profile.Options{Sweeps: 100})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range r.Clusters {
		fmt.Printf("%d people, risk %.1f: %s\n", c.Size, c.Risk.Mean, c.Label)
	}
	// Output:
	// 60 people, risk 0.1: smokes = no, diet = good, sport = often
	// 40 people, risk 0.7: smokes = yes, diet = poor, sport = never
}
