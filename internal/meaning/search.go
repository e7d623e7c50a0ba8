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

func (a *Atlas) centred(v []float32) []float32 {
	c := make([]float32, a.Width())
	for i, x := range v {
		c[i] = x - a.centre[i]
	}
	normalise(c)
	return c
}

// nearest returns the landmarks of each vector.
func (a *Atlas) nearest(vectors [][]float32) (near [][]int32) {
	a.search(vectors, func(landmarks []int32, cosines []float32) {
		n := len(landmarks)
		for n > 0 && cosines[n-1] < a.reach {
			n--
		}
		near = append(near, slices.Clone(landmarks[:n]))
	})
	return near
}

// search finds each vector's nearest landmarks, in reach or not, by trying them all.
func (a *Atlas) search(vectors [][]float32, found func(landmarks []int32, cosines []float32)) {
	const chunk = 24
	m := a.matrix()
	var rows tensor.Rows
	var input, cosines []float32
	var landmarks []int32
	out := make([]float32, tensor.Room(min(chunk, len(vectors)))*m.Outputs())
	for part := range slices.Chunk(vectors, chunk) {
		input = input[:0]
		for _, v := range part {
			input = append(input, a.centred(v)...)
		}
		rows.Set(input, a.Width())
		m.Apply(out, &rows)
		for i := range part {
			landmarks, cosines = landmarks[:0], cosines[:0]
			for landmark, cosine := range out[i*m.Outputs():][:a.Landmarks()] {
				at := len(cosines)
				for at > 0 && cosines[at-1] < cosine {
					at--
				}
				if at < a.neighbours {
					kept := min(len(cosines), a.neighbours-1)
					landmarks, cosines = slices.Insert(landmarks[:kept], at, int32(landmark)), slices.Insert(cosines[:kept], at, cosine)
				}
			}
			found(landmarks, cosines)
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
