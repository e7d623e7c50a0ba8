//go:build !amd64 || purego

package vec

import "runtime"

func boost(acc []float32, counts []uint8, scale float32) { boostGo(acc, counts, scale) }
func divide(acc, x []float32, r *Rising)                 { divideGo(acc, x, r) }
func normalise(acc []float32, exponents []int32)         { normaliseGo(acc, exponents) }
func restore(acc []float32, exponents []int32)           { restoreGo(acc, exponents) }
func weigh(dst, a, b []float32, sums *Sums)              { weighGo(dst, a, b, sums) }
func add(acc, x []float32)                               { addGo(acc, x) }

// prefetch reads a byte of each cache line, since Go has no way only to ask.
func prefetch(matrix []uint8, stride int, rows []int32) {
	sum := uint8(0)
	for _, row := range rows {
		for i := int(row) * stride; i < min(int(row+1)*stride, len(matrix)); i += 64 {
			sum += matrix[i]
		}
	}
	runtime.KeepAlive(sum)
}
