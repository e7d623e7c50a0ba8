// Package tensor holds the arithmetic of a sentence model: products of
// eight-bit matrices, and the few steps in floating point between them.
//
// Each kernel has assembly, chosen at run time, and a Go twin for other
// processors and for the build tag purego. All give the same bits: the integer
// sums are exact, the others add in the same order, and none fuses a multiply
// with an add, which is why the twins convert every product explicitly.
package tensor

const (
	Lanes = 8  // every length here is a positive multiple of it
	Strip = 32 // the columns that [Blend] takes
)

// Pad rounds n up to a multiple of size.
func Pad(n, size int) int { return (n + size - 1) / size * size }

// GELU replaces each x by x·Φ(x), to within 0.0006.
func GELU(x []float32) { gelu(x) }

// Softmax replaces each x by 2^x over the sum of them all.
func Softmax(x []float32) { softmax(x) }

// AddNorm adds y to x, standardises the sum, and then scales and shifts it.
func AddNorm(x, y, scale, shift []float32, epsilon float32) {
	addNorm(x, y[:len(x)], scale[:len(x)], shift[:len(x)], epsilon)
}

// Blend sets a to Σ u[k]·row k and b to Σ v[k]·row k, where row k is the Strip
// of values at rows[k·stride]. Two sums at once keep the processor busy.
func Blend(a, b, u, v, rows []float32, stride int) {
	blend((*[Strip]float32)(a), (*[Strip]float32)(b), u, v[:len(u)], rows[:(len(u)-1)*stride+Strip], stride)
}
