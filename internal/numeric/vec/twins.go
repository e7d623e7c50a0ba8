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

// boostGo visits only the counts above 0. It lists them first, without a branch.
func boostGo(acc []float32, factors []Factor) {
	var list places
	for start := 0; start < len(acc); start += maxPlaces {
		acc := acc[start:min(start+maxPlaces, len(acc))]
		for _, f := range factors {
			counts := f.Counts[start:][:len(acc)]
			for _, i := range list.aboveZero(counts) {
				acc[i] *= float32(asFloat[counts[i]]*f.Scale) + 1
			}
		}
	}
}

func boostDeepGo(acc []float32, factors []Factor) {
	for _, f := range factors {
		for i := range acc {
			acc[i] *= float32(float32(binary.LittleEndian.Uint16(f.Counts[2*i:]))*f.Scale) + 1
		}
	}
}

const maxPlaces = 256

type places [maxPlaces + 8]uint8

// aboveZero lists the places of the counts above 0, eight counts at a time.
func (p *places) aboveZero(counts []uint8) []uint8 {
	const ones, low7, gather = 0x0101010101010101, 0x7f7f7f7f7f7f7f7f, 0x0002040810204081
	n, first := uint64(0), uint64(0)
	eight := func(counts []uint8) {
		x := binary.LittleEndian.Uint64(counts)
		set := &setBits[((x&low7+low7)|x)&^low7*gather>>56]
		binary.LittleEndian.PutUint64(p[n%maxPlaces:n%maxPlaces+8], set.places+first)
		n, first = n+set.count, first+8*ones
	}
	for ; len(counts) >= Block; counts = counts[Block:] {
		eight(counts[:8])
		eight(counts[8:16])
		eight(counts[16:24])
		eight(counts[24:32])
	}
	return p[:n]
}

// setBits holds the places of each byte's bits, one in a byte, the lowest first.
var setBits = func() (table [256]struct{ places, count uint64 }) {
	for b := range table {
		for rest, set := uint8(b), &table[b]; rest != 0; rest &= rest - 1 {
			set.places |= uint64(bits.TrailingZeros8(rest)) << (8 * set.count)
			set.count++
		}
	}
	return table
}()

// divideGo takes four elements at a time, whose products can overlap.
func divideGo(acc, x []float32, r *Rising) {
	offsets := r.offsets[:r.pairs]
	start := func(v float32) (ends, product float32) {
		y := float32(v*r.step) + 1
		return float32(y * (y + r.span)), float32(y*r.slope) + r.middle
	}
	x = x[:len(acc)]
	for i := 0; i <= len(acc)-4; i += 4 {
		a, v := acc[i:i+4:i+4], x[i:i+4:i+4]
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

// weighGo adds a block's four vectors in pairs, and then to the sums.
func weighGo(dst, a, b []float32, sums *Sums) {
	*sums = Sums{}
	for i := 0; i < len(dst); i += Block {
		d, x, y := (*[Block]float32)(dst[i:]), (*[Block]float32)(a[i:]), (*[Block]float32)(b[i:])
		weigh := func(j int) float32 {
			v := float32(x[j] * y[j])
			d[j] = v
			return v
		}
		for l := range Lanes {
			sums[l] += (weigh(l) + weigh(l+Lanes)) + (weigh(l+2*Lanes) + weigh(l+3*Lanes))
		}
	}
}

func addGo(acc, x []float32) {
	for i, v := range x[:len(acc)] {
		acc[i] += v
	}
}
