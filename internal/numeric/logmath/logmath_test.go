package logmath

import (
	"math"
	"testing"
)

func TestProductNeitherOverflowsNorUnderflows(t *testing.T) {
	for _, factor := range []float64{1e-149, 0.3, 1, 7, 1e149} {
		p := One()
		for range 1000 {
			p = p.Times(factor)
		}
		if got, want := p.Log(), 1000*math.Log(factor); !(math.Abs(got-want) <= 1e-12*max(1, math.Abs(want))) {
			t.Errorf("%v: got %v, want %v", factor, got, want)
		}
	}
}

func TestDecayIsExp(t *testing.T) {
	for x := 0.0; x > -800; x = 1.01*x - 1e-4 {
		if got, want := Decay(x), math.Exp(x); !(math.Abs(got-want) <= 1e-12*want+1e-300) {
			t.Fatalf("at %v: got %v, want %v", x, got, want)
		}
	}
}

func TestLogIsLog(t *testing.T) {
	for x := 1e-310; x < 1e308; x *= 1.013 {
		if got, want := Log(x), math.Log(x); !(math.Abs(got-want) <= 1e-15*max(1, math.Abs(want))) {
			t.Fatalf("at %v: got %v, want %v", x, got, want)
		}
	}
	if !math.IsNaN(Log(-1)) || !math.IsNaN(Log(math.NaN())) || !math.IsInf(Log(0), -1) || !math.IsInf(Log(math.Inf(1)), 1) {
		t.Error("a special value is wrong")
	}
}
