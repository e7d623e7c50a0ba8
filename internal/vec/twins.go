package vec

import (
	"encoding/binary"
	"math"
	"math/bits"
)

const (
	mantissaBits = 23
	mantissaMask = 1<<mantissaBits - 1
	exponentBias = 127
)

// asFloat spares the twins a conversion, which is slow on some processors.
var asFloat = func() (table [256]float32) {
	for n := range table {
		table[n] = float32(n)
	}
	return table
}()

// boostGo visits only the counts above 0, which it finds 64 at a time.
func boostGo(acc []float32, counts []uint8, scale float32) {
	const low7, gather = 0x7f7f7f7f7f7f7f7f, 0x0002040810204081
	for start := 0; start < len(acc); start += 64 {
		var set uint64
		for i := start; i < min(start+64, len(acc)); i += 8 {
			x := binary.LittleEndian.Uint64(counts[i:])
			set |= ((x&low7 + low7) | x) &^ low7 * gather >> 56 << (i & 63)
		}
		for ; set != 0; set &= set - 1 {
			i := start + bits.TrailingZeros64(set)
			acc[i] *= float32(asFloat[counts[i]]*scale) + 1
		}
	}
}

// divideGo takes four elements at a time, whose products can overlap.
func divideGo(acc, x []float32, r *Rising) {
	offsets := r.offsets[:r.pairs]
	start := func(v float32) (ends, product float32) {
		y := float32(v*r.step) + 1
		return float32(y * (y + r.span)), float32(y*r.slope) + r.middle
	}
	for i := 0; i < len(acc); i += 4 {
		a, v := (*[4]float32)(acc[i:]), (*[4]float32)(x[i:])
		e0, p0 := start(v[0])
		e1, p1 := start(v[1])
		e2, p2 := start(v[2])
		e3, p3 := start(v[3])
		for _, offset := range offsets {
			p0, p1, p2, p3 = p0*(e0+offset), p1*(e1+offset), p2*(e2+offset), p3*(e3+offset)
		}
		a[0], a[1], a[2], a[3] = a[0]/p0, a[1]/p1, a[2]/p2, a[3]/p3
	}
}

func normaliseGo(acc []float32, exponents []int32) {
	exponents = exponents[:len(acc)]
	for i, v := range acc {
		b := math.Float32bits(v)
		exponents[i] += int32(b>>mantissaBits) - exponentBias
		acc[i] = math.Float32frombits(b&mantissaMask | exponentBias<<mantissaBits)
	}
}

func restoreGo(acc []float32, exponents []int32) {
	exponents = exponents[:len(acc)]
	top := exponents[0]
	for _, e := range exponents {
		top = max(top, e)
	}
	for i, e := range exponents {
		acc[i] *= math.Float32frombits(uint32(max(e-top+exponentBias, 0)) << mantissaBits)
		exponents[i] = 0
	}
}

// weighGo keeps the eight sums in registers.
func weighGo(dst, a, b []float32, sums *Sums) {
	var s0, s1, s2, s3, s4, s5, s6, s7 float32
	for i := 0; i < len(dst); i += Lanes {
		d, x, y := (*Sums)(dst[i:]), (*Sums)(a[i:]), (*Sums)(b[i:])
		weigh := func(lane int) float32 {
			v := float32(x[lane] * y[lane])
			d[lane] = v
			return v
		}
		s0, s1, s2, s3 = s0+weigh(0), s1+weigh(1), s2+weigh(2), s3+weigh(3)
		s4, s5, s6, s7 = s4+weigh(4), s5+weigh(5), s6+weigh(6), s7+weigh(7)
	}
	*sums = Sums{s0, s1, s2, s3, s4, s5, s6, s7}
}

func addGo(acc, x []float32) {
	for i, v := range x[:len(acc)] {
		acc[i] += v
	}
}
