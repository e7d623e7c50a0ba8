//go:build !purego

package tensor

import "golang.org/x/sys/cpu"

func multiply(t *tile) {
	if !cpu.ARM64.HasASIMDDP {
		multiplyGo(t)
		return
	}
	var sums [tileRows][panel]int32
	sumProducts(&sums, &t.values[0], &t.weights[0], t.inputs)
	for r := range sums {
		for i, sum := range &sums[r] {
			t.finish(r, i, sum)
		}
	}
}

//go:noescape
func sumProducts(sums *[tileRows][panel]int32, values *uint8, weights *int8, inputs int)
