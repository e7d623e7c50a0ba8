package grouping

import (
	"math"
	"slices"
)

// The vectors here are slices whose length is a multiple of 4. Unlike gonum's, their sums
// do not depend on the processor or on where a slice lies in memory.

func dot(a, b []float32) float32 {
	var s0, s1, s2, s3 float32
	for i := 0; i+3 < len(a); i += 4 {
		x, y := a[i:i+4:i+4], b[i:i+4:i+4]
		s0, s1, s2, s3 = s0+float32(x[0]*y[0]), s1+float32(x[1]*y[1]), s2+float32(x[2]*y[2]), s3+float32(x[3]*y[3])
	}
	return s0 + s1 + s2 + s3
}

// addScaled takes any length.
func addScaled(dst []float32, factor float32, x []float32) {
	i := 0
	for ; i+3 < len(dst); i += 4 {
		d, s := dst[i:i+4:i+4], x[i:i+4:i+4]
		d[0], d[1], d[2], d[3] = d[0]+float32(factor*s[0]), d[1]+float32(factor*s[1]), d[2]+float32(factor*s[2]), d[3]+float32(factor*s[3])
	}
	for ; i < len(dst); i++ {
		dst[i] += float32(factor * x[i])
	}
}

func scale(x []float32, factor float32) {
	for i := range x {
		x[i] = float32(x[i] * factor)
	}
}

// normalise gives x unit length, unless it is zero.
func normalise(x []float32) {
	if square := dot(x, x); square > 0 {
		scale(x, float32(1/math.Sqrt(float64(square))))
	}
}

func identity(n int) []int {
	indices := make([]int, n)
	for i := range indices {
		indices[i] = i
	}
	return indices
}

// highest returns the first index below n that has the highest score.
func highest(n int, score func(i int) float32) (best int) {
	most := score(0)
	for i := 1; i < n; i++ {
		if x := score(i); x > most {
			best, most = i, x
		}
	}
	return best
}

func total(values []float32) (sum float32) {
	for _, x := range values {
		sum += x
	}
	return sum
}

// table returns rows of zeros.
func table(rows, columns int) [][]float32 {
	return slices.Collect(slices.Chunk(make([]float32, rows*columns), columns))
}
