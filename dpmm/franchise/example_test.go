package franchise_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/dpmm/franchise"
)

// Fish of three sizes in two lakes, which share the middle size.
func Example() {
	lengths := []float64{10.2, 9.7, 10.1, 20.3, 19.8, 20.1, 19.9, 30.4, 29.8, 30.1}
	lakes := []int{0, 0, 0, 0, 0, 1, 1, 1, 1, 1}
	normal, err := family.NewKnownVariance(0.1, 20, 400)
	if err != nil {
		log.Fatal(err)
	}
	s, err := franchise.New(rand.New(rand.NewPCG(1, 2)), normal, lengths, lakes, franchise.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if err := s.Run(context.Background(), 100, nil); err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.Labels())
	// Output: [0 0 0 1 1 1 1 2 2 2]
}
