//go:build !purego

//lint:file-ignore U1000 Some names are used only by the assembly.

package tensor

import "golang.org/x/sys/cpu"

// Each kernel reads these, and jumps to its Go twin without AVX2.
var hasAVX2, hasVNNI = cpu.X86.HasAVX2, cpu.X86.HasAVX512F && cpu.X86.HasAVX512VNNI

//go:noescape
func multiply(t *tile)

//go:noescape
func multiplyAVX2(t *tile)

//go:noescape
func multiplyVNNI(t *tile)

//go:noescape
func peak(x []float32) (top float32)

//go:noescape
func narrow(dst []uint8, x []float32, factor float32)

//go:noescape
func gelu(x []float32)

//go:noescape
func softmax(x []float32)

//go:noescape
func addNorm(x, y, scale, shift []float32, epsilon float32)

//go:noescape
func blend(a, b *[Strip]float32, u, v, rows []float32, stride int)
