package meaning

import (
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/internal/numeric/tensor"
)

// Width returns the length of the vectors, with the zeros that fill their last block.
func (a *Atlas) Width() int { return tensor.Pad(len(a.centre), tensor.Block) }

// Direction sets v, of [Atlas.Width], to the mean direction of a bag's landmarks,
// which is steadier than the text's own.
func (a *Atlas) Direction(v []float32, bag int) {
	clear(v)
	for _, landmark := range a.Near[bag] {
		a.add(v, landmark)
	}
	normalise(v)
}

func (a *Atlas) add(v []float32, landmark int32) {
	code := a.landmarks[int(landmark)*len(a.centre):][:len(a.centre)]
	v = v[:len(code)]
	for i, x := range code {
		v[i] += float32(x)
	}
}

// mean counts a vector of zeros too, so that a lone text keeps a direction once it is taken away.
func mean(vectors [][]float32) []float32 {
	sum := make([]float32, len(vectors[0]))
	for _, v := range vectors {
		for i, x := range v {
			sum[i] += x / float32(len(vectors)+1)
		}
	}
	return sum
}

// centred leaves a vector of zeros as it is, so that it is near to nothing.
func (a *Atlas) centred(v []float32) []float32 {
	c := make([]float32, a.Width())
	if dot(v, v) == 0 {
		return c
	}
	for i, x := range v {
		c[i] = x - a.centre[i]
	}
	normalise(c)
	return c
}

// match finds the nearest landmarks of each vector, in reach or not.
func (a *Atlas) match(vectors [][]float32, found func(i int, matches []match)) {
	a.search(len(vectors), func(i int) []float32 { return a.centred(vectors[i]) }, max(a.neighbours, closest), found)
}

// inReach returns a document's hidden tokens. A wordless one has nothing else, so it takes them from any distance.
func (a *Atlas) inReach(matches []match, wordless bool) []int32 {
	near := make([]int32, 0, a.neighbours)
	for _, m := range matches[:min(len(matches), a.neighbours)] {
		if wordless || m.cosine >= a.reach && m.cosine != 0 {
			near = append(near, m.landmark)
		}
	}
	return near
}

// search finds, for each of n centred vectors, so many nearest landmarks, by trying them all.
func (a *Atlas) search(n int, vector func(i int) []float32, most int, found func(i int, matches []match)) {
	const chunk = 24
	m := a.matrix()
	var rows tensor.Rows
	var input []float32
	var matches []match
	out := make([]float32, tensor.Room(min(chunk, n))*m.Outputs())
	for first := 0; first < n; first += chunk {
		size := min(chunk, n-first)
		input = input[:0]
		for i := range size {
			input = append(input, vector(first+i)...)
		}
		rows.Set(input, a.Width())
		m.Apply(out, &rows)
		for i := range size {
			matches = matches[:0]
			for landmark, cosine := range out[i*m.Outputs():][:a.Landmarks()] {
				at := len(matches)
				for at > 0 && matches[at-1].cosine < cosine {
					at--
				}
				if at < most {
					matches = slices.Insert(matches[:min(len(matches), most-1)], at, match{int32(landmark), cosine})
				}
			}
			found(first+i, matches)
		}
	}
}

// dot is exact in its products, so that it does not matter whether a processor fuses them.
func dot(a, b []float32) (sum float64) {
	for i, x := range a {
		sum += float64(x) * float64(b[i])
	}
	return sum
}

// normalise gives v unit length unless it is zero, and reports whether it is finite.
func normalise(v []float32) bool {
	length := math.Sqrt(dot(v, v))
	if length > 0 {
		for i, x := range v {
			v[i] = float32(float64(x) / length)
		}
	}
	return length-length == 0
}

// appendBytes keeps a vector's direction in a byte for each value.
func appendBytes(dst []int8, v []float32) []int8 {
	top := float64(max(slices.Max(v), -slices.Min(v), math.SmallestNonzeroFloat32))
	for _, x := range v {
		dst = append(dst, int8(math.Round(float64(x)*math.MaxInt8/top)))
	}
	return dst
}
