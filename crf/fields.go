package crf

import (
	"errors"
	"math"

	"github.com/hdptopics/hdptopics/internal/wire"
)

// expectVersion reads the number that opens an encoding.
func expectVersion(d *wire.Decoder, known int) {
	if d.Int() != known {
		d.Fail(errors.New("the sampler's state was written by another version of hdptopics"))
	}
}

// decodeParameter reads a value of α, γ or η.
func decodeParameter(d *wire.Decoder) float64 {
	v := d.Float()
	d.Require(minParameter <= v && v <= maxParameter)
	return v
}

func decodeBaseMass(d *wire.Decoder) float32 {
	v := d.Float32()
	d.Require(minBase <= v && v <= maxParameter*math.MaxInt32)
	return v
}

func encodeSlots(e *wire.Encoder, values []uint16) {
	for _, v := range values {
		e.Int(int(v))
	}
}

func decodeSlots(d *wire.Decoder, values []uint16, below int) {
	for i := range values {
		values[i] = uint16(d.UpTo(below - 1))
	}
}
