package tensor

import (
	"math"
	"slices"
)

// A product is made in tiles, each from a few rows of input and a panel of a
// matrix's columns, and a tile in steps of four inputs.
//
// AVX2 multiplies bytes twice as fast if it may add the products in 16 bits. So
// each block of inputs is summed as two halves (the first two inputs of every
// step, and the last two) and only then widened. By Cauchy and Schwarz a half's
// sum fits if the lengths of its inputs and of its weights multiply to less than
// 2¹⁵, and both are scaled to make that so. No sum overflows, whatever the data.
const (
	tileRows = 6
	panel    = 16
	step     = 4
	Block    = 64 // the inputs of a Matrix are a multiple of it

	inputLength  = 127 // of a half; rounding adds at most √32/2
	weightLength = 252
	pairWeight   = 128 // two weights of one sign, so that 255 times them fits too
	zero         = 128 // inputs are unsigned, as the instructions want
)

// A Matrix is an affine map with eight-bit weights. It never changes.
type Matrix struct {
	inputs  int
	weights []int8    // by panel, step, column and input
	starts  []int16   // by panel, block, column and half: -zero·Σ weights, modulo 2¹⁶
	offsets []int32   // by column: the sum of its starts, in full
	scales  []float32 // by column
	biases  []float32
}

// NewMatrix rounds weights, which hold a run of inputs for each bias. Outputs
// that are always 0 fill the last panel.
func NewMatrix(weights, biases []float32) *Matrix {
	inputs, outputs := len(weights)/len(biases), Pad(len(biases), panel)
	m := &Matrix{
		inputs:  inputs,
		weights: make([]int8, inputs*outputs),
		starts:  make([]int16, inputs/Block*outputs*2),
		offsets: make([]int32, outputs),
		scales:  make([]float32, outputs),
		biases:  append(make([]float32, 0, outputs), biases...)[:outputs],
	}
	for c := range biases {
		column := weights[c*inputs:][:inputs]
		m.scales[c] = unit(column)
		first, inverse := c-c%panel, 1/m.scales[c]
		packed, starts := m.weights[first*inputs+c%panel*step:], m.starts[first*inputs/Block*2+c%panel*2:]
		for k, w := range column {
			rounded := int8(nearest(float32(w * inverse)))
			packed[k/step*step*panel+k%step] = rounded
			starts[k/Block*panel*2+k%step/2] -= zero * int16(rounded)
			m.offsets[c] -= zero * int32(rounded)
		}
	}
	return m
}

// unit returns the smallest step that keeps a column within its bounds, with
// room for rounding.
func unit(column []float32) float32 {
	var pair float32
	for k := 0; k < len(column); k += 2 {
		a, b := column[k], column[k+1]
		if p := abs(a+b) + abs(a) + abs(b); p > pair { // twice the greater of the sums of each sign
			pair = p
		}
	}
	return max(pair/2/(pairWeight-1), sqrt(peak(column))/(weightLength-3), tiny)
}

// Outputs returns the number of values that Apply gives for each row.
func (m *Matrix) Outputs() int { return len(m.scales) }

// Rows are the input of a Matrix, in eight bits. Each row has a scale of its
// own, so that its result does not depend on the others.
type Rows struct {
	values []uint8
	scales []float32
}

// Set rounds x, which holds rows of the given width.
func (r *Rows) Set(x []float32, width int) {
	rows := Pad(len(x)/width, tileRows)
	r.values = slices.Grow(r.values[:0], rows*width)[:rows*width]
	r.scales = slices.Grow(r.scales[:0], rows)[:rows]
	clear(r.scales)
	for i := range len(x) / width {
		row := x[i*width:][:width]
		r.scales[i] = max(sqrt(peak(row))/inputLength, tiny)
		narrow(r.values[i*width:][:width], row, 1/r.scales[i])
	}
}

// Room returns the number of rows that Apply writes for so many rows of input.
func Room(rows int) int { return Pad(rows, tileRows) }

// A tile is the arguments of one call of the kernel.
type tile struct {
	out             []float32
	values          []uint8
	rowScales       *[tileRows]float32
	weights         []int8
	starts          []int16
	offsets         *[panel]int32
	scales, biases  *[panel]float32
	inputs, outputs int // the distances between rows
}

// Apply writes each row's outputs to out, which must have [Room] for them. A few
// dozen rows at a time stay in the processor's cache.
func (m *Matrix) Apply(out []float32, r *Rows) {
	t := tile{inputs: m.inputs, outputs: m.Outputs()}
	for c := 0; c < t.outputs; c += panel {
		t.weights, t.starts = m.weights[c*m.inputs:][:panel*m.inputs], m.starts[c*m.inputs/Block*2:]
		t.offsets, t.scales, t.biases = (*[panel]int32)(m.offsets[c:]), (*[panel]float32)(m.scales[c:]), (*[panel]float32)(m.biases[c:])
		for i := 0; i < len(r.scales); i += tileRows {
			t.out = out[i*t.outputs+c:][:(tileRows-1)*t.outputs+panel]
			t.values, t.rowScales = r.values[i*m.inputs:][:tileRows*m.inputs], (*[tileRows]float32)(r.scales[i:])
			multiply(&t)
		}
	}
}

const tiny = 1e-18 // its square is still a normal number

func abs(x float32) float32  { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }
func sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }
