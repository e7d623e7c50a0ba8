//go:build !purego

package vec

import "golang.org/x/sys/cpu"

// Each kernel reads these, and jumps to its Go twin without AVX2.
var hasAVX2, hasAVX512 = cpu.X86.HasAVX2, cpu.X86.HasAVX512F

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
