package logmath

import "math"

// The samplers for tables spend most of their time on exponentials and logs.
// These take a table and a short series, and are several times quicker than
// those of package math.

const steps = 256 // of each table, in one doubling

var halvings, inverses, logs = func() (halvings, inverses, logs [steps]float64) {
	for step := range steps {
		middle := 1 + (float64(step)+0.5)/steps
		halvings[step], inverses[step], logs[step] = math.Exp2(-float64(step)/steps), 1/middle, math.Log(middle)
	}
	return halvings, inverses, logs
}()

// Decay is math.Exp for x ≤ 0, to twelve digits.
func Decay(x float64) float64 {
	if x < -700 {
		return 0
	}
	n := int(0.5 - x*(steps/math.Ln2))
	x += float64(n) * (math.Ln2 / steps)
	return math.Float64frombits(uint64(1023-n>>8)<<52) * halvings[uint8(n)] * (1 + x + x*x*(0.5+x*(1.0/6)))
}

// Log is math.Log, to fifteen places or digits.
func Log(x float64) float64 {
	bits := math.Float64bits(x)
	exponent, step := int(bits>>52), uint8(bits>>44)
	if exponent == 0 || exponent >= 2047 { // tiny, infinite or not positive
		return math.Log(x)
	}
	r := math.Float64frombits(bits&(1<<52-1)|1023<<52)*inverses[step] - 1
	square := r * r
	return float64(exponent-1023)*math.Ln2 + logs[step] + (r + square*(r*(1.0/3)-0.5+square*(r*0.2-0.25)))
}
