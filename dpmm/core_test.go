package dpmm_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/summary"
	"github.com/hdptopics/hdptopics/internal/testkit/exact"
)

func TestResampleMatchesQuadrature(t *testing.T) {
	for _, c := range []struct {
		prior       dpmm.GammaPrior
		tables      int
		restaurants []dpmm.SizeCount
	}{
		{dpmm.GammaPrior{Shape: 2, Rate: 1}, 7, []dpmm.SizeCount{{Size: 3, Count: 3}, {Size: 10, Count: 1}, {Size: 0, Count: 4}}},
		{dpmm.GammaPrior{Shape: 0.001, Rate: 0.001}, 1, []dpmm.SizeCount{{Size: 50, Count: 1}}},
		{dpmm.GammaPrior{Shape: 1, Rate: 1e-9}, 20, []dpmm.SizeCount{{Size: 20, Count: 1}}},
		{dpmm.GammaPrior{Shape: 1, Rate: 1}, 1e9, []dpmm.SizeCount{{Size: 20, Count: 2e8}}},
	} {
		alpha, rng, trace := dpmm.Concentration{Prior: c.prior}, seeded(1), make([]float64, 10_020)
		for i := range trace {
			alpha.Resample(rng, c.tables, c.restaurants)
			trace[i] = math.Log(alpha.Value)
		}
		trace = trace[20:]
		mean, deviation := stat.MeanStdDev(trace, nil)
		var xs, weights []float64
		for x := max(mean-12*deviation, -69); x < min(mean+12*deviation, 69); x += deviation / 200 {
			a := math.Exp(x)
			xs = append(xs, x)
			weights = append(weights, c.prior.Shape*x-c.prior.Rate*a+dpmm.Concentration{Value: a}.LogNormaliser(c.tables, c.restaurants))
		}
		peak := slices.Max(weights)
		for i := range weights {
			weights[i] = math.Exp(weights[i] - peak)
		}
		want, wantDeviation := stat.PopMeanStdDev(xs, weights)
		if !(math.Abs(mean-want) < 5*deviation/math.Sqrt(summary.EffectiveSize(trace))) || math.Abs(deviation/wantDeviation-1) > 0.06 {
			t.Errorf("%v: log alpha is %v ± %v, want %v ± %v", c, mean, deviation, want, wantDeviation)
		}
	}
}

func TestLogNormaliserKeepsItsDigits(t *testing.T) {
	for _, a := range []float64{1e-20, 0.3, 9999, 10001, 1e15} {
		want := 3 * math.Log(a)
		for i := range 30 {
			want -= 2 * math.Log(a+float64(i))
		}
		if got := (dpmm.Concentration{Value: a}).LogNormaliser(3, []dpmm.SizeCount{{Size: 30, Count: 2}}); math.Abs(got-want) > 1e-9 {
			t.Errorf("at %v: got %v, want %v", a, got, want)
		}
	}
}

// All three constructions must give the Ewens law of partitions.
func TestPriorDrawsAgree(t *testing.T) {
	const n, alpha = 5, 1.7
	want, rng := exact.Enumerate(n, alpha, func([]int) float64 { return 0 }), seeded(1)
	for name, labels := range map[string]func() []int{
		"restaurant": func() []int { return must(dpmm.Restaurant(rng, alpha, n)) },
		"urn":        func() []int { return must(dpmm.Urn(rng, alpha, n, (*rand.Rand).Int)) },
		"sticks": func() (labels []int) {
			weights := must(dpmm.BreakSticks(rng, alpha, 1e-6))
			for range n {
				labels = append(labels, pick(rng, weights))
			}
			return labels
		},
	} {
		rng = seeded(1)
		if err := want.Compare(20_000, func() ([]int, exact.Values) { return labels(), exact.Values{Alpha: alpha} }); err != nil {
			t.Errorf("%s:\n%v", name, err)
		}
	}
}

// pick draws an index by weight. The last takes whatever weight is left.
func pick(rng *rand.Rand, weights []float64) (k int) {
	for u := rng.Float64(); k < len(weights)-1 && u >= weights[k]; k++ {
		u -= weights[k]
	}
	return k
}
