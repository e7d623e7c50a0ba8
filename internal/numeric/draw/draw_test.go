package draw

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"
)

func checkMean(t *testing.T, name string, want float64, next func() float64) {
	t.Helper()
	xs := make([]float64, 40_000)
	for i := range xs {
		xs[i] = next()
	}
	if mean, deviation := stat.MeanStdDev(xs, nil); !(math.Abs(mean-want) <= 5*deviation/200) {
		t.Errorf("%s: mean %v, want %v", name, mean, want)
	}
}

func TestDrawsHaveTheirMeans(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, shape := range []float64{1e-9, 1e-3, 0.5, 1, 7, 1e9} {
		checkMean(t, "LogGamma", mathext.Digamma(shape), func() float64 { return LogGamma(rng, shape) })
		checkMean(t, "LogBeta", -1/shape, func() float64 {
			_, logRest := LogBeta(rng, 1, shape)
			return logRest
		})
	}
	checkMean(t, "FromLogs", (2*1+3*3)/5.0, func() float64 {
		return float64(FromLogs(rng, []float64{math.Inf(-1), -1000 + math.Ln2, -2000, -1000 + math.Log(3)}))
	})
	checkMean(t, "Accept", 0.25, func() float64 {
		if Accept(rng, math.Log(0.25)) && !Accept(rng, math.NaN()) {
			return 1
		}
		return 0
	})
	x := 1.0
	checkMean(t, "Slice", mathext.Digamma(3), func() float64 {
		for range 2 {
			x = Slice(rng, x, 0.5, func(x float64) float64 { return 3*x - math.Exp(x) })
		}
		return x
	})
}

func TestNormalise(t *testing.T) {
	p := []float64{-1000, -1000 + math.Log(3), math.Inf(-1)}
	if total := Normalise(p); math.Abs(total+1000-math.Log(4))+math.Abs(p[0]-0.25)+math.Abs(p[1]-0.75)+p[2] > 1e-12 {
		t.Error(total, p)
	}
}
