package cloud

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// Nearly every pixel of a cloud repeats the one above, so PNG's filter Up leaves
// runs of zeros with a few small steps between. This file writes those as a zlib
// stream (RFC 1950 and 1951), and visits only the steps. A general compressor takes
// several times as long, which for hundreds of clouds is a fifth of a fit.

const (
	filterUp = 2
	block    = 64 // pixels that are compared at a time

	shortestMatch, longestMatch = 3, 258
	endOfBlock, symbolCount     = 256, 286
)

// A code is some bits, the first in the lowest place.
type code struct{ bits, length uint64 }

func (c code) then(d code) code { return code{c.bits | d.bits<<(c.length&63), c.length + d.length} }

// symbolLengths is one complete Huffman code for all pictures.
var symbolLengths = slices.Concat(
	[]int{2}, slices.Repeat([]int{6}, 15), // no step, and steps to a darker tint
	slices.Repeat([]int{11}, 31), slices.Repeat([]int{12}, 194), // steps to another ink
	slices.Repeat([]int{6}, 15),                              // steps to a lighter tint
	[]int{8}, slices.Repeat([]int{7}, 25), []int{8, 8, 8, 7}, // the end, and the lengths of matches
)

var symbolCodes = func() (codes [symbolCount]code) {
	for length, next := 1, uint64(0); length < 16; length, next = length+1, next*2 {
		for symbol := range codes {
			if symbolLengths[symbol] == length {
				codes[symbol], next = code{bits.Reverse64(next) >> (64 - length), uint64(length)}, next+1
			}
		}
	}
	return codes
}()

// zeros holds the code of each run: a zero and a match at distance 1, if it is long enough.
var zeros = func() (codes [1 + longestMatch + 1]code) {
	for n := 1; n < len(codes); n++ {
		codes[n] = codes[n-1].then(symbolCodes[0])
		if match := n - 1 - shortestMatch; match > shortestMatch {
			shift := max(bits.Len(uint(match))-3, 0)
			length := symbolCodes[endOfBlock+1+4*shift+match>>shift].then(code{uint64(match & (1<<shift - 1)), uint64(shift)})
			if n-1 == longestMatch {
				length = symbolCodes[symbolCount-1]
			}
			codes[n] = symbolCodes[0].then(length).then(code{0, 1})
		}
	}
	return codes
}()

// header starts the stream and its only block, which has two distances.
var header = func() []code {
	const zlib, final, dynamic = 0x0178, 1, 2
	codes := []code{{zlib, 16}, {final | dynamic<<1, 3}, {symbolCount - 257, 5}, {2 - 1, 5}, {19 - 4, 4}}
	codes = append(codes, code{0, 3 * 3}) // no symbol for repeats, and four bits for each length
	codes = append(codes, slices.Repeat([]code{{4, 3}}, 16)...)
	for _, length := range slices.Concat(symbolLengths, []int{1, 1}) {
		codes = append(codes, code{uint64(bits.Reverse8(uint8(length)) >> 4), 4})
	}
	return codes
}()

// A deflater writes a stream of which it is told only the bytes that are not zero.
type deflater struct {
	out     []byte // with room for all that is to come
	written int
	pending code // under a byte

	next          int    // the place after the latest step
	sum, weighted uint64 // of the steps, and of each times its place, for Adler-32
}

func (d *deflater) write(c code) {
	c = d.pending.then(c)
	binary.LittleEndian.PutUint64(d.out[d.written:], c.bits)
	d.written, d.pending = d.written+int(c.length/8), code{c.bits >> (c.length & 56), c.length % 8}
}

// skip returns the code for the zeros up to a place, or for the last of them if it has written the others.
func (d *deflater) skip(place int) code {
	n := place - d.next
	for ; n >= len(zeros); n -= len(zeros) - 1 {
		d.write(zeros[len(zeros)-1])
	}
	return zeros[n]
}

// steps writes a block of a row that starts at a place. White takes the ink of
// the pixel above, in its lightest tint, which keeps most steps small.
func (d *deflater) steps(place int, pixels, shown *[block]byte, changed uint64) {
	for ; changed != 0; changed &= changed - 1 {
		x := bits.TrailingZeros64(changed) % block
		pixel, ink := uint32(pixels[x]), uint32(shown[x]&^(tints-1))
		if pixel == 0 {
			pixel = ink
		}
		step := byte(pixel) - shown[x]
		shown[x] = byte(pixel)
		d.write(d.skip(place + x).then(symbolCodes[step]))
		d.next, d.sum, d.weighted = place+x+1, d.sum+uint64(step), d.weighted+uint64(step)*uint64(place+x)
	}
}

// differences has a bit for each place at which two blocks differ. Pixels are below 128.
func differences(a, b *[block]byte) (set uint64) {
	const low7, gather = 0x7f7f7f7f7f7f7f7f, 0x0002040810204081
	at := func(i int) uint64 { return binary.LittleEndian.Uint64(a[8*i:]) ^ binary.LittleEndian.Uint64(b[8*i:]) }
	x0, x1, x2, x3, x4, x5, x6, x7 := at(0), at(1), at(2), at(3), at(4), at(5), at(6), at(7)
	if x0|x1|x2|x3|x4|x5|x6|x7 == 0 {
		return 0
	}
	eight := func(x uint64) uint64 { return (x + low7) &^ low7 * gather >> 56 }
	return eight(x0) | eight(x1)<<8 | eight(x2)<<16 | eight(x3)<<24 | eight(x4)<<32 | eight(x5)<<40 | eight(x6)<<48 | eight(x7)<<56
}

// deflate returns a PNG's data, in the memory of scratch. The pixels are in rows of
// whole blocks, which are white beyond the width.
func deflate(scratch, pixels []byte, width, stride int) []byte {
	d := deflater{out: scratch[:cap(scratch)]}
	reserve := func(n int) { d.out = append(d.out, make([]byte, max(d.written+n-len(d.out), 0))...) }
	reserve(len(header))
	for _, c := range header {
		d.write(c)
	}
	above, shown, place := make([]byte, stride), make([]byte, stride), 0
	for row := range slices.Chunk(pixels, stride) {
		reserve(2*stride + block)
		d.steps(place, &[block]byte{filterUp}, new([block]byte), 1)
		for x := 0; x < stride; x += block {
			if changed := differences((*[block]byte)(row[x:]), (*[block]byte)(above[x:])); changed != 0 {
				d.steps(place+1+x, (*[block]byte)(row[x:]), (*[block]byte)(shown[x:]), changed)
			}
		}
		above, place = row, place+1+width
	}
	d.write(d.skip(place).then(symbolCodes[endOfBlock]).then(code{0, 7}))
	const modulus = 65521
	a := 1 + d.sum
	return binary.BigEndian.AppendUint32(d.out[:d.written], uint32((uint64(place)*a-d.weighted)%modulus<<16|a%modulus))
}
