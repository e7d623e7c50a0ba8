package dpmm_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/dpmm/summary"
)

func Example() {
	data := []float64{-5.2, -4.9, -5.1, -4.6, 0.1, -0.2, 0.3, 6.1, 5.8}
	normal, err := family.NewNormalInvChiSq(0, 0.01, 4, 0.25)
	if err != nil {
		log.Fatal(err)
	}
	chain, err := dpmm.New(rand.New(rand.NewPCG(1, 1)), normal, data, dpmm.Options{})
	if err != nil {
		log.Fatal(err)
	}
	var draws [][]int
	err = chain.Run(context.Background(), 1000, func(sweep int) {
		if sweep > 200 {
			draws = append(draws, chain.Labels())
		}
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(summary.Optimal(draws))
	// Output: [0 0 0 0 1 1 1 2 2] <nil>
}

// counts is a family of Poisson counts, whose log rate has a normal prior.
type counts struct{}

func (counts) Draw(rng *rand.Rand) float64 { return 2 + 2*rng.NormFloat64() }

func (counts) LogLikelihood(x, logRate float64) float64 {
	return distuv.Poisson{Lambda: math.Exp(logRate)}.LogProb(x)
}

// Update is one step of random-walk Metropolis.
func (f counts) Update(rng *rand.Rand, now float64, items []float64) float64 {
	next := now + 0.3*rng.NormFloat64()
	logRatio := ((now-2)*(now-2) - (next-2)*(next-2)) / 8
	for _, x := range items {
		logRatio += f.LogLikelihood(x, next) - f.LogLikelihood(x, now)
	}
	if math.Log(rng.Float64()) < logRatio {
		return next
	}
	return now
}

// Three methods make a family.
func ExampleFamily() {
	data := []float64{2, 3, 1, 2, 3, 41, 38, 44}
	chain, err := dpmm.New(rand.New(rand.NewPCG(1, 1)), counts{}, data, dpmm.Options{Algorithm: dpmm.Slice})
	if err != nil {
		log.Fatal(err)
	}
	var draws [][]int
	for range 3000 {
		chain.Sweep()
		draws = append(draws, chain.Labels())
	}
	fmt.Println(summary.Optimal(draws[500:]))
	// Output: [0 0 0 0 0 1 1 1] <nil>
}
