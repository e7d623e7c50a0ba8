// Package vec holds the samplers' vector kernels: AVX2 or AVX-512 assembly chosen
// at run time, NEON assembly on arm64, and Go twins for other processors and for
// the build tag purego.
//
// A twin gives the same bits as its assembly. Both add in the same order and
// neither fuses a multiply with an add, which is why the twins convert every
// product explicitly.
//
// The first slice of each kernel sets the length, a positive multiple of
// Block; the others must be at least as long.
package vec

// Lanes is the number of values in a vector.
const Lanes = 8

// Block is the number of values that a kernel takes in one step.
const Block = 4 * Lanes

// Pad rounds n up to a whole number of blocks.
func Pad(n int) int { return (n + Block - 1) &^ (Block - 1) }

// A Factor is 1 + Counts[i]·Scale, for each i.
type Factor struct {
	Counts []uint8
	Scale  float32
}

// Sums holds a total for each lane: element i of a slice is in lane i%Lanes.
type Sums [Lanes]float32

// Total adds the lanes.
func (s *Sums) Total() float32 {
	return ((s[0] + s[1]) + (s[2] + s[3])) + ((s[4] + s[5]) + (s[6] + s[7]))
}

// Pick returns the element of weights on which u falls, for 0 ≤ u < Total,
// walking lane by lane. It returns a positive element even when rounding
// carries u past the end, and -1 if the lane it reaches has none.
func (s *Sums) Pick(weights []float32, u float32) int {
	lane := 0
	for l, sum := range s {
		if sum > 0 {
			lane = l
			if u < sum {
				break
			}
			u -= sum
		}
	}
	last := -1
	for i := lane; i < len(weights); i += Lanes {
		if u -= weights[i]; u < 0 {
			return i
		}
	}
	for i := lane; i < len(weights); i += Lanes {
		if weights[i] > 0 {
			last = i
		}
	}
	return last
}

// Rising describes the product of y, y+step, ..., y+(n-1)·step at
// y = 1 + x·step. Terms are paired from both ends, as
// (y + i·step)(y + (n-1-i)·step) = y(y + span) + i(n-1-i)·step²,
// so that two of them cost one add and one multiply.
type Rising struct {
	step, span    float32
	slope, middle float32 // the unpaired term is y·slope + middle, or 1
	pairs         int
	offsets       [MaxTerms / 2]float32
}

// MaxTerms is the longest product that a Rising describes.
const MaxTerms = 64

// Set prepares the product of n terms.
func (r *Rising) Set(n int, step float32) {
	r.step, r.span, r.pairs = step, float32(n-1)*step, n/2
	r.slope, r.middle = 0, 1
	if n%2 == 1 {
		r.slope, r.middle = 1, float32(n/2)*step
	}
	for i := range r.pairs {
		r.offsets[i] = float32(i*(n-1-i)) * step * step
	}
}
