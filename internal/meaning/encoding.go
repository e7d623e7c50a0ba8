package meaning

import (
	"github.com/hdptopics/hdptopics/internal/sys/wire"
)

// Encode returns the atlas as the model file holds it.
func (a *Atlas) Encode() []byte {
	var e wire.Encoder
	e.Text(a.Name)
	e.Text(a.Checksum)
	e.Int(len(a.centre), a.Landmarks(), a.neighbours)
	for _, values := range [][]float32{{a.reach}, a.Probe, a.centre} {
		for _, x := range values {
			e.Float32(x)
		}
	}
	for _, x := range a.landmarks {
		e = append(e, byte(x))
	}
	for _, near := range a.Near {
		e.Int(len(near))
		for _, landmark := range near {
			e.Int(int(landmark))
		}
	}
	if a.Input != WithMentions {
		e.Int(int(a.Input))
	}
	return e
}

// Decode undoes Encode, for a model with a number of bags. It is safe on any bytes.
func Decode(data []byte, bags int) (*Atlas, error) {
	d := &wire.Decoder{Data: data}
	a := &Atlas{Source: Source{Name: d.Text(), Checksum: d.Text()}}
	width := d.Length()
	landmarks := d.UpTo(min(len(d.Data)/max(width, 1), bags))
	if a.neighbours = d.UpTo(maxNeighbours); !d.Require(width > 0 && landmarks > 0 && a.neighbours > 0) {
		return nil, d.Err
	}
	floats := func(n int) []float32 {
		values := make([]float32, n)
		for i := range values {
			values[i] = d.Float32()
			d.Require(-2 <= values[i] && values[i] <= 2)
		}
		return values
	}
	a.reach, a.Probe, a.centre = floats(1)[0], floats(width), floats(width)
	for _, x := range d.Take(landmarks * width) {
		a.landmarks = append(a.landmarks, int8(x))
	}
	a.Near = make([][]int32, bags)
	for bag := range a.Near {
		a.Near[bag] = make([]int32, d.UpTo(a.neighbours))
		for i := range a.Near[bag] {
			a.Near[bag][i] = int32(d.UpTo(landmarks - 1))
		}
	}
	if len(d.Data) > 0 {
		a.Input = Input(d.UpTo(int(Given)))
	}
	a.prepare()
	return a, d.Finish()
}
