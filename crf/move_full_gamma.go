package crf

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// gammas draws from Gamma(shape, 1), of which the full sampler needs one for each
// topic and word in every sweep. A draw below e^-leastLog is raised to that, so
// that products stay in range. No word is ever seated at such a φ.
type gammas struct {
	source source
	rng    *rand.Rand // on that source
}

const leastLog = 50

func newGammas(s stream) *gammas {
	g := &gammas{source: s.source()}
	g.rng = rand.New(&g.source)
	return g
}

func (g *gammas) draw(shape float64) float32 {
	var x [1]float32
	g.fill(x[:], shape)
	return x[0]
}

// fill draws all of dst. Nearly all shapes are a bare η_w, below 1. Those take the
// rejection method of Ahrens and Dieter 1974, under x^(shape-1) up to 1 and e^-x beyond.
func (g *gammas) fill(dst []float32, shape float64) {
	if shape >= 1 {
		for i := range dst {
			if shape == 1 {
				dst[i] = float32(g.rng.ExpFloat64())
			} else {
				dst[i] = float32(distuv.Gamma{Alpha: shape, Beta: 1, Src: &g.source}.Rand())
			}
		}
		return
	}
	inverse, beyond := 1/max(shape, minBase), uint64(shape/(math.E+shape)*0x1p40)
	for i := 0; i < len(dst); {
		bits := g.source.Uint64()
		u, e := fraction(uint32(bits<<8)), g.rng.ExpFloat64()
		if bits>>24 < beyond {
			if dst[i] = float32(1 + e); u < negativeExp((1-shape)*math.Log(1+e)) {
				i++
			}
		} else if x := negativeExp(e * inverse); u < 1-x || u < negativeExp(float64(x)) {
			dst[i] = x
			i++
		}
	}
}

// negativeExp takes x in fixed point, with a table for its high bits and one for
// its low bits.
const lowBits, fractionBits = 11, 16

var highExps, lowExps = func() (high [leastLog<<(fractionBits-lowBits) + 1]float32, low [1 << lowBits]float32) {
	for i := range high {
		high[i] = float32(math.Exp(-float64(i<<lowBits) / (1 << fractionBits)))
	}
	for i := range low {
		low[i] = float32(math.Exp(-(float64(i) + 0.5) / (1 << fractionBits)))
	}
	return high, low
}()

// negativeExp is e^-x to five digits, for x from 0 to leastLog. It stays level beyond.
func negativeExp(x float64) float32 {
	fixed := min(int64(x*(1<<fractionBits)), leastLog<<fractionBits)
	return float32(highExps[fixed>>lowBits] * lowExps[fixed&(1<<lowBits-1)])
}
