//go:build (amd64 || arm64) && !purego

package vec

//go:noescape
func boost(acc []float32, factors []Factor)

//go:noescape
func boostDeep(acc []float32, factors []Factor)

//go:noescape
func divide(acc, x []float32, r *Rising)

//go:noescape
func normalise(acc []float32, exponents []int32)

//go:noescape
func restore(acc []float32, exponents []int32)

//go:noescape
func weigh(dst, a, b []float32, sums *Sums)

//go:noescape
func add(acc, x []float32)
