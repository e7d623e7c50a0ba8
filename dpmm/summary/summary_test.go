package summary_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hdptopics/hdptopics/dpmm/summary"
)

func Example() {
	draws := [][]int{{0, 0, 0, 1, 1}, {7, 7, 7, 3, 3}, {0, 0, 1, 1, 1}, {0, 0, 0, 1, 2}}
	best, _ := summary.Optimal(draws)
	fmt.Println(summary.Assign(best, draws))
	similarity, _ := summary.Similarity(draws)
	fmt.Println(similarity[2])
	// Output:
	// [0 0 0 1 1] [1 1 0.75 1 0.75] <nil>
	// [0.75 0.75 1 0.25 0.25]
}

func autoregression(seed uint64, rho float64, n int) []float64 {
	rng, chain := rand.New(rand.NewPCG(seed, 1)), make([]float64, n)
	for i := 1; i < n; i++ {
		chain[i] = rho*chain[i-1] + rng.NormFloat64()
	}
	return chain
}

func TestAutocorrelationTime(t *testing.T) {
	for _, rho := range []float64{-0.4, 0, 0.5, 0.9} {
		chain, want := autoregression(1, rho, 100_000), (1+rho)/(1-rho)
		if got := summary.AutocorrelationTime(chain); math.Abs(got/want-1) > 0.1 || summary.EffectiveSize(chain) != 100_000/got {
			t.Errorf("rho %v: got %v, want %v", rho, got, want)
		}
	}
	for _, chain := range [][]float64{nil, {1, 2, 3}, {0.1, 0.1, 0.1, 0.1, 0.1}} {
		if got := summary.EffectiveSize(chain); !math.IsNaN(got) {
			t.Errorf("%v: got %v, want NaN", chain, got)
		}
	}
}

func TestRHat(t *testing.T) {
	for _, c := range []struct {
		chains [][]float64
		want   float64
	}{
		{[][]float64{autoregression(1, 0.5, 5000), autoregression(2, 0.5, 7001)}, 1},
		{[][]float64{{1, 3, 5, 7}}, math.Sqrt(0.5 + 8.0/2)},
		{[][]float64{{2, 2, 2, 2}, {2, 2, 2, 2}}, 1},
		{[][]float64{{2, 2, 2, 2}, {3, 3, 3, 3}}, math.Inf(1)},
		{[][]float64{{1, 2, 3}}, math.NaN()},
		{nil, math.NaN()},
	} {
		if got := summary.RHat(c.chains); fmt.Sprintf("%.2f", got) != fmt.Sprintf("%.2f", c.want) {
			t.Errorf("got %v, want %v", got, c.want)
		}
	}
}

// The figures are scikit-learn's, with average_method="geometric".
func TestNMIAndARI(t *testing.T) {
	for _, c := range []struct {
		a, b []int
		want string
	}{
		{[]int{0, 0, 0, 1, 1, 1}, []int{0, 0, 1, 1, 2, 2}, "0.5295 0.2424"},
		{[]int{0, 0, 1, 1}, []int{0, 1, 0, 1}, "0.0000 -0.5000"},
		{[]int{0, 0, 1}, []int{9, 9, -4}, "1.0000 1.0000"},
		{[]int{0, 0, 0}, []int{1, 1, 1}, "1.0000 1.0000"},
		{[]int{0, 0, 0}, []int{1, 2, 3}, "0.0000 0.0000"},
		{[]int{0}, nil, "NaN NaN"},
	} {
		if got := fmt.Sprintf("%.4f %.4f", summary.NMI(c.a, c.b), summary.ARI(c.a, c.b)); got != c.want {
			t.Errorf("%v and %v: got %s, want %s", c.a, c.b, got, c.want)
		}
	}
}

// variation is the variation of information from its definition, summed over draws.
func variation(labels []int, draws [][]int) (sum float64) {
	for _, drawn := range draws {
		for i := range labels {
			var a, b, both float64
			for j := range labels {
				if labels[j] == labels[i] {
					a++
				}
				if drawn[j] == drawn[i] {
					b++
				}
				if labels[j] == labels[i] && drawn[j] == drawn[i] {
					both++
				}
			}
			sum += math.Log(a * b / (both * both))
		}
	}
	return sum
}

func TestOptimalCannotBeBetteredNearby(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		draws := slices.Collect(slices.Chunk(make([]int, 8*9), 9))
		for _, labels := range draws {
			for i := range labels {
				if labels[i] = i / 3; rng.IntN(3) == 0 {
					labels[i] = rng.IntN(5)
				}
			}
		}
		best, err := summary.Optimal(draws)
		if err != nil {
			t.Fatal(err)
		}
		rivals := slices.Clone(draws)
		for i := range best {
			for k := range slices.Max(best) + 2 {
				moved, merged := slices.Clone(best), slices.Clone(best)
				moved[i] = k
				for j := range merged {
					if best[j] == best[i] {
						merged[j] = k
					}
				}
				rivals = append(rivals, moved, merged)
			}
		}
		least := variation(best, draws)
		for _, rival := range rivals {
			if variation(rival, draws) < least-1e-5 {
				t.Fatalf("%v beats %v for %v", rival, best, draws)
			}
		}
	}
}

func TestOptimalNeedsNoMatrixOfPairs(t *testing.T) {
	const n = 200_000 // 40 billion pairs
	rng, truth := rand.New(rand.NewPCG(1, 1)), make([]int, n)
	draws := slices.Collect(slices.Chunk(make([]int, 7*n), n))
	for i := range truth {
		truth[i] = i % 3
		for _, labels := range draws {
			labels[i] = truth[i]
		}
		draws[rng.IntN(len(draws))][i] = rng.IntN(4)
	}
	if best, err := summary.Optimal(draws); err != nil || !slices.Equal(best, truth) {
		t.Errorf("ARI %v, error %v", summary.ARI(best, truth), err)
	}
}

func TestRaggedDrawsAreErrors(t *testing.T) {
	for _, draws := range [][][]int{nil, {{}}, {{0, 1}, {0}}} {
		_, a := summary.Optimal(draws)
		_, b := summary.Similarity(draws)
		_, _, c := summary.Assign([]int{0, 0}, draws)
		if a == nil || b == nil || c == nil {
			t.Errorf("%v: %v, %v, %v", draws, a, b, c)
		}
	}
}
