package vec

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomFloats(rng *rand.Rand, n int, spread float64) []float32 {
	x := make([]float32, n)
	for i := range x {
		x[i] = float32(math.Exp2(spread * (2*rng.Float64() - 1)))
	}
	return x
}

func randomInts(rng *rand.Rand, n int, from, to int32) []int32 {
	x := make([]int32, n)
	for i := range x {
		x[i] = from + rng.Int32N(to-from)
	}
	return x
}

func checkTwins(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 300 {
		n := Block * (1 + trial%11)
		x, y := randomFloats(rng, n, 20), randomFloats(rng, n, 8)
		factors, exponents := make([]Factor, trial%4), randomInts(rng, n, -150, 150)
		for f := range factors {
			factors[f] = Factor{make([]uint8, 2*n), rng.Float32()}
			for i := range 2 * n {
				factors[f].Counts[i] = uint8(rng.Uint32() >> (24 + rng.IntN(9)))
			}
		}
		var rising Rising
		rising.Set(1+trial%MaxTerms, 0.001)

		type state struct {
			acc       []float32
			exponents []int32
			sums      Sums
		}
		for name, pair := range map[string][2]func(s *state){
			"Boost":     {func(s *state) { Boost(s.acc, factors) }, func(s *state) { boostGo(s.acc, factors) }},
			"BoostDeep": {func(s *state) { BoostDeep(s.acc, factors) }, func(s *state) { boostDeepGo(s.acc, factors) }},
			"Divide":    {func(s *state) { Divide(s.acc, y, &rising) }, func(s *state) { divideGo(s.acc, y, &rising) }},
			"Normalise": {func(s *state) { Normalise(s.acc, s.exponents) }, func(s *state) { normaliseGo(s.acc, s.exponents) }},
			"Restore":   {func(s *state) { Restore(s.acc, s.exponents) }, func(s *state) { restoreGo(s.acc, s.exponents) }},
			"Weigh":     {func(s *state) { Weigh(s.acc, x, y, &s.sums) }, func(s *state) { weighGo(s.acc, x, y, &s.sums) }},
			"Add":       {func(s *state) { Add(s.acc, y) }, func(s *state) { addGo(s.acc, y) }},
		} {
			a, b := state{slices.Clone(x), slices.Clone(exponents), Sums{1}}, state{slices.Clone(x), slices.Clone(exponents), Sums{1}}
			pair[0](&a)
			pair[1](&b)
			if !slices.Equal(a.acc, b.acc) || !slices.Equal(a.exponents, b.exponents) || a.sums != b.sums {
				t.Fatalf("%s differs from its twin at length %d:\n%v\n%v", name, n, a, b)
			}
		}
	}
}

func TestKernelsAgreeWithTheirTwins(t *testing.T) { checkTwins(t) }

func TestDivideIsByTheRisingProduct(t *testing.T) {
	x := slices.Repeat([]float32{0, 1, 2, 5, 10, 50, 100, 300}, Block/Lanes)
	for n := 1; n <= MaxTerms; n++ {
		var r Rising
		r.Set(n, 0.005)
		acc := slices.Repeat([]float32{1}, Block)
		Divide(acc, x, &r)
		for i := range x {
			product := float64(acc[i])
			for j := range n {
				product *= 1 + (float64(x[i])+float64(j))*0.005
			}
			if math.Abs(product-1) > 1e-4 {
				t.Errorf("%d terms at %g are off by a factor of %g", n, x[i], product)
			}
		}
	}
}

func TestRestoreKeepsRatios(t *testing.T) {
	acc, exponents := slices.Repeat([]float32{3, 0x1p100, 0x1p90, 5, 0x1p-100, 1, 1, 1}, Block/Lanes), make([]int32, Block)
	Normalise(acc, exponents)
	Restore(acc, exponents)
	if want := []float32{0x3p-100, 1, 0x1p-10, 0x5p-100, 0, 0x1p-100, 0x1p-100, 0x1p-100}; !slices.Equal(acc[:Lanes], want) {
		t.Errorf("got %v, want %v", acc, want)
	}
}

func TestPickGivesEachElementItsShare(t *testing.T) {
	weights := (&[Block]float32{0: 1, 3: 2, 8: 3, 13: 4})[:]
	var sums Sums
	Weigh(weights, weights, slices.Repeat([]float32{1}, len(weights)), &sums)
	got := make([]float32, len(weights))
	for u := float32(0); u < sums.Total(); u++ {
		got[sums.Pick(weights, u)]++
	}
	if !slices.Equal(got, weights) || sums.Pick(weights, 11) != 13 {
		t.Errorf("picked %v from %v", got, weights)
	}
}
