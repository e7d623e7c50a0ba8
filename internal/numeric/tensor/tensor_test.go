package tensor

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func normals(rng *rand.Rand, n int, spread float64) []float32 {
	x := make([]float32, n)
	for i := range x {
		x[i] = float32(rng.NormFloat64() * spread)
	}
	return x
}

func TestKernelsEqualTheirTwins(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 60 {
		n, spread := Block*(1+trial%5), math.Pow(10, float64(trial%6-3))
		x, y, z := normals(rng, n, spread), normals(rng, n, spread), normals(rng, n, 1)
		for name, pair := range map[string][2]func([]float32){
			"gelu":    {gelu, geluGo},
			"softmax": {softmax, softmaxGo},
			"peak":    {func(x []float32) { x[0] = peak(x) }, func(x []float32) { x[0] = peakGo(x) }},
			"addNorm": {func(x []float32) { addNorm(x, y, z, y, 1e-5) }, func(x []float32) { addNormGo(x, y, z, y, 1e-5) }},
			"blend": {
				func(x []float32) { Blend(x, x[Strip:], z[:9], z[9:], y, 3) },
				func(x []float32) { blendGo((*[Strip]float32)(x), (*[Strip]float32)(x[Strip:]), z[:9], z[9:], y, 3) },
			},
		} {
			a, b := slices.Clone(x), slices.Clone(x)
			pair[0](a)
			pair[1](b)
			if !slices.Equal(a, b) {
				t.Fatalf("%s differs from its twin on %d values of about %g", name, n, spread)
			}
		}
		a, b, factor := make([]uint8, n), make([]uint8, n), inputLength/sqrt(peak(x))
		narrow(a, x, factor)
		narrowGo(b, x, factor)
		if !slices.Equal(a, b) {
			t.Fatalf("narrow differs from its twin on %d values of about %g", n, spread)
		}
	}
}

// The worst cases for 16-bit sums are inputs that point along the weights, and
// weights that lie in a few places, all of one sign.
func TestProductsAreExactOnEveryProcessor(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 200 {
		inputs := Block * (1 + trial%4)
		weights, biases := normals(rng, panel*inputs, 1), normals(rng, panel, 1)
		for i, w := range weights {
			switch run := 1 + trial/4; {
			case trial%4 == 1:
				weights[i] = float32(math.Copysign(1, float64(w)))
			case trial%4 > 1 && i%inputs >= run:
				weights[i] = 0
			case trial%4 > 1:
				weights[i] = float32(2*(trial%2) - 1)
			}
		}
		x := slices.Clone(weights[:tileRows*inputs])
		for i := range inputs {
			x[i], x[inputs+i] = -x[i], 0
		}
		var r Rows
		r.Set(x, inputs)
		m, got, want := NewMatrix(weights, biases), make([]float32, tileRows*panel), make([]float32, tileRows*panel)
		m.Apply(got, &r)
		multiplyGo(&tile{
			out: want, values: r.values, rowScales: (*[tileRows]float32)(r.scales), weights: m.weights,
			scales: (*[panel]float32)(m.scales), biases: (*[panel]float32)(m.biases), inputs: inputs, outputs: panel,
		})
		if !slices.Equal(got, want) {
			t.Fatalf("trial %d: the kernel gives\n%v\nand its twin\n%v", trial, got, want)
		}
		for i, y := range got {
			exact, size := biases[i%panel], float32(0)
			for k, w := range weights[i%panel*inputs:][:inputs] {
				exact, size = exact+w*x[i/panel*inputs+k], size+w*w
			}
			if abs(y-exact) > 0.04*size {
				t.Fatalf("trial %d: output %d is %v, not %v", trial, i, y, exact)
			}
		}
	}
}

func TestCurvesAreClose(t *testing.T) {
	x := make([]float32, 40*Strip)
	for i := range x {
		x[i] = float32(i-len(x)/2) / 50
	}
	activated, shares, total := slices.Clone(x), slices.Clone(x), 0.0
	GELU(activated)
	Softmax(shares)
	for _, v := range x {
		total += math.Exp2(float64(v))
	}
	for i := range x {
		v := float64(x[i])
		if want := v * math.Erfc(-v/math.Sqrt2) / 2; math.Abs(float64(activated[i])-want) > 0.0006 {
			t.Errorf("GELU(%v) = %v, not %v", v, activated[i], want)
		}
		if want := math.Exp2(v) / total; math.Abs(float64(shares[i])/want-1) > 1e-5 {
			t.Errorf("the share of %v is %v, not %v", v, shares[i], want)
		}
	}
}

func BenchmarkApply(b *testing.B) {
	const rows, inputs, outputs = 48, 384, 1536
	rng := rand.New(rand.NewPCG(3, 3))
	m, out := NewMatrix(normals(rng, inputs*outputs, 1), make([]float32, outputs)), make([]float32, rows*outputs)
	var r Rows
	r.Set(normals(rng, rows*inputs, 1), inputs)
	for b.Loop() {
		m.Apply(out, &r)
	}
	b.ReportMetric(float64(b.N)*rows*inputs*outputs/float64(b.Elapsed().Nanoseconds()), "products/ns")
}
