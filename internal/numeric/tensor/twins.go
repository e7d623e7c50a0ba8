package tensor

import "math"

// Adding shifter leaves a small number's nearest integer in the low bits.
const shifter = 3 << 22

// constants are shared with the assembly, which names them by position.
var constants = [...]float32{
	-60, 60, // exponents stay within these, so that no product is subnormal
	shifter,
	0.009666368, 0.05592198, 0.2402235, 0.693121, 1, // 2^x on [-½, ½], to 4 parts in a million
	-0.10294324, -2.3022082, // Φ(x) ≈ 1/(1 + 2^(ax³ + bx)): Hendrycks and Gimpel 2016
}

func nearest(x float32) float32 { return float32(x+shifter) - shifter }

func exp2(x float32) float32 {
	c := &constants
	x = min(max(x, c[0]), c[1])
	whole := x + shifter
	f, p := x-(whole-shifter), c[3]
	for _, coefficient := range c[4:8] {
		p = float32(p*f) + coefficient
	}
	return math.Float32frombits(math.Float32bits(p) + math.Float32bits(whole)<<23)
}

type sums [Lanes]float32

func (s *sums) total() float32 {
	return ((s[0] + s[4]) + (s[1] + s[5])) + ((s[2] + s[6]) + (s[3] + s[7]))
}

func geluGo(x []float32) {
	for i, v := range x {
		x[i] = v / (exp2(float32((float32(float32(v*v)*constants[8])+constants[9])*v)) + 1)
	}
}

func softmaxGo(x []float32) {
	top := x[0]
	for _, v := range x {
		top = max(top, v)
	}
	var s sums
	for i, v := range x {
		x[i] = exp2(v - top)
		s[i%Lanes] += x[i]
	}
	inverse := 1 / s.total()
	for i := range x {
		x[i] *= inverse
	}
}

func addNormGo(x, y, scale, shift []float32, epsilon float32) {
	var s, squares sums
	for i := range x {
		x[i] += y[i]
		s[i%Lanes] += x[i]
	}
	n := float32(len(x))
	mean := s.total() / n
	for i, v := range x {
		squares[i%Lanes] += float32((v - mean) * (v - mean))
	}
	inverse := 1 / sqrt(squares.total()/n+epsilon)
	for i, v := range x {
		x[i] = float32(float32((v-mean)*inverse)*scale[i]) + shift[i]
	}
}

func blendGo(a, b *[Strip]float32, u, v, rows []float32, stride int) {
	var p, q [Strip]float32
	for k, uk := range u {
		vk := v[k]
		for i, x := range (*[Strip]float32)(rows[k*stride:]) {
			p[i] += float32(uk * x)
			q[i] += float32(vk * x)
		}
	}
	*a, *b = p, q
}

// peakGo returns the greatest squared length of a half of a block.
func peakGo(x []float32) (top float32) {
	for ; len(x) > 0; x = x[Block:] {
		var s sums
		for i, v := range x[:Block] {
			s[i%Lanes] += float32(v * v)
		}
		top = max(top, (s[0]+s[4])+(s[1]+s[5]), (s[2]+s[6])+(s[3]+s[7]))
	}
	return top
}

func narrowGo(dst []uint8, x []float32, factor float32) {
	for i, v := range x {
		dst[i] = uint8(int32(nearest(float32(v*factor))) + zero)
	}
}

// multiplyGo packs two rows in a 64-bit number, so that each multiplication serves both.
func multiplyGo(t *tile) {
	for r := 0; r < tileRows; r += 2 {
		var pairs [panel]int64
		low, high := t.values[r*t.inputs:], t.values[(r+1)*t.inputs:]
		both := func(k int) int64 { return int64(low[k]) - zero + (int64(high[k])-zero)<<32 }
		for k := 0; k < t.inputs; k += step {
			a, b, c, d := both(k), both(k+1), both(k+2), both(k+3)
			w := (*[panel * step]int8)(t.weights[k*panel:])
			for i := range pairs {
				pairs[i] += a*int64(w[step*i]) + b*int64(w[step*i+1]) + c*int64(w[step*i+2]) + d*int64(w[step*i+3])
			}
		}
		for i, pair := range pairs {
			t.finish(r, i, int32(pair))
			t.finish(r+1, i, int32((pair+1<<31)>>32))
		}
	}
}

func (t *tile) finish(row, column int, sum int32) {
	t.out[row*t.outputs+column] = float32(float32(float32(sum)*t.rowScales[row])*t.scales[column]) + t.biases[column]
}
