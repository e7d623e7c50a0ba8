//go:build !amd64 || purego

package tensor

func peak(x []float32) float32                        { return peakGo(x) }
func narrow(dst []uint8, x []float32, factor float32) { narrowGo(dst, x, factor) }
func gelu(x []float32)                                { geluGo(x) }
func softmax(x []float32)                             { softmaxGo(x) }

func addNorm(x, y, scale, shift []float32, epsilon float32) { addNormGo(x, y, scale, shift, epsilon) }

func blend(a, b *[Strip]float32, u, v, rows []float32, stride int) { blendGo(a, b, u, v, rows, stride) }
