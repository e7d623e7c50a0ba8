package vec

// Boost multiplies acc by each factor in turn.
func Boost(acc []float32, factors []Factor) { boost(acc, factors) }

// BoostDeep is Boost for counts of two bytes each, the low byte first.
func BoostDeep(acc []float32, factors []Factor) { boostDeep(acc, factors) }

// Divide divides each acc[i] by the product r at x[i].
func Divide(acc, x []float32, r *Rising) { divide(acc, x[:len(acc)], r) }

// Normalise moves the binary exponent of each acc[i], a positive normal
// number, into exponents[i], so that long products stay in range.
func Normalise(acc []float32, exponents []int32) { normalise(acc, exponents[:len(acc)]) }

// Restore undoes Normalise up to a common factor that makes the largest
// exponent 0, and clears exponents. What would underflow becomes 0.
func Restore(acc []float32, exponents []int32) { restore(acc, exponents[:len(acc)]) }

// Weigh sets dst[i] = a[i]·b[i] and sums the result by lane.
func Weigh(dst, a, b []float32, sums *Sums) { weigh(dst, a[:len(dst)], b[:len(dst)], sums) }

// Add adds x to acc.
func Add(acc, x []float32) { add(acc, x[:len(acc)]) }
