package cloud

import (
	"encoding/binary"
	"math/bits"
)

// A cloud's pixels mostly repeat the one to their left or the one above. Looking
// only there takes half the time of a general compressor, which would be the
// largest cost of a fit after sampling. The codes are RFC 1951's fixed ones.

const shortestMatch, longestMatch = 3, 258

// A code is some bits of the stream, the first of them lowest.
type code struct {
	bits uint64
	n    int
}

func (c code) then(d code) code { return code{c.bits | d.bits<<c.n, c.n + d.n} }

func huffman(value, n int) code { return code{bits.Reverse64(uint64(value)) >> (64 - n), n} }

// symbol returns the code of a literal, of the end (256) or of a class of lengths (3.2.6).
func symbol(s int) code {
	switch {
	case s < 144:
		return huffman(0x30+s, 8)
	case s < 256:
		return huffman(0x190+s-144, 9)
	case s < 280:
		return huffman(s-256, 7)
	}
	return huffman(0xc0+s-280, 8)
}

// class splits a number into one of 2^precision classes for each power of two, and extra bits (3.2.5).
func class(v, precision int) (index int, extra code) {
	n := max(bits.Len(uint(v))-1-precision, 0)
	return n<<precision + v>>n, code{uint64(v & (1<<n - 1)), n}
}

func distanceCode(distance int) code {
	index, extra := class(distance-1, 1)
	return huffman(index, 5).then(extra)
}

var literals, lengths = func() (literals [256]code, lengths [longestMatch + 1]code) {
	for i := range literals {
		index, extra := class(i, 2)
		literals[i], lengths[shortestMatch+i] = symbol(i), symbol(257+index).then(extra)
	}
	lengths[longestMatch] = symbol(285)
	return literals, lengths
}()

// appendZlib appends pixels, in rows of at most 32,768, as a zlib stream (RFC 1950).
func appendZlib(dst, pixels []byte, stride int) []byte {
	dst = append(dst, 0x78, 0x01)
	left, above := distanceCode(1), distanceCode(stride)
	out := code{0b011, 3} // the last block, with fixed codes
	for i := 0; i < len(pixels); {
		rest := pixels[i:min(i+longestMatch, len(pixels))]
		n, from := 0, left
		if i > 0 {
			n = shared(rest, pixels[i-1:])
		}
		if i >= stride && n < longestMatch {
			if m := shared(rest, pixels[i-stride:]); m > n+1 { // it takes more bits
				n, from = m, above
			}
		}
		if n < shortestMatch {
			out, n = out.then(literals[rest[0]]), 1
		} else {
			out = out.then(lengths[n].then(from))
		}
		if i += n; out.n >= 32 {
			dst, out = binary.LittleEndian.AppendUint32(dst, uint32(out.bits)), code{out.bits >> 32, out.n - 32}
		}
	}
	out = out.then(symbol(256))
	dst = binary.LittleEndian.AppendUint64(dst, out.bits)[:len(dst)+(out.n+7)/8]
	return binary.BigEndian.AppendUint32(dst, adler(pixels))
}

// shared returns how much of a is a prefix of b, which is no shorter.
func shared(a, b []byte) (n int) {
	for ; n+8 <= len(a); n += 8 {
		if differ := binary.LittleEndian.Uint64(a[n:]) ^ binary.LittleEndian.Uint64(b[n:]); differ != 0 {
			return n + bits.TrailingZeros64(differ)/8
		}
	}
	for n < len(a) && a[n] == b[n] {
		n++
	}
	return n
}

// adler is Adler-32, eight bytes at a time, for up to 300 MB. A product's top
// 16 bits sum four bytes with the weights in the multiplier.
func adler(data []byte) uint32 {
	const modulus, lanes = 65521, 0x00ff_00ff_00ff_00ff
	a, b := uint64(1), uint64(0)
	for ; len(data) >= 8; data = data[8:] {
		word := binary.LittleEndian.Uint64(data)
		even, odd := word&lanes, word>>8&lanes
		b += 8*a + (even*0x0008_0006_0004_0002+odd*0x0007_0005_0003_0001)>>48
		a += (even + odd) * 0x0001_0001_0001_0001 >> 48
	}
	for _, v := range data {
		a += uint64(v)
		b += a
	}
	return uint32(b%modulus<<16 | a%modulus)
}
