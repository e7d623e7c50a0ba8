//go:build !purego

package vec

import "golang.org/x/sys/cpu"

// hasAVX2 is read by each kernel, which jumps to its Go twin without it.
var hasAVX2 = cpu.X86.HasAVX2

//go:noescape
func boost(acc []float32, counts []uint8, scale float32)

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

//go:noescape
func prefetch(matrix []uint8, stride int, rows []int32)
