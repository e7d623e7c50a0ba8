//go:build !(amd64 || arm64) || purego

package vec

func boost(acc []float32, factors []Factor)      { boostGo(acc, factors) }
func boostDeep(acc []float32, factors []Factor)  { boostDeepGo(acc, factors) }
func divide(acc, x []float32, r *Rising)         { divideGo(acc, x, r) }
func normalise(acc []float32, exponents []int32) { normaliseGo(acc, exponents) }
func restore(acc []float32, exponents []int32)   { restoreGo(acc, exponents) }
func weigh(dst, a, b []float32, sums *Sums)      { weighGo(dst, a, b, sums) }
func add(acc, x []float32)                       { addGo(acc, x) }
