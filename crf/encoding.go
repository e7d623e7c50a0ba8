package crf

import (
	"encoding/json"
	"errors"
	"math"

	"github.com/hdptopics/hdptopics/internal/sys/wire"
)

// expectVersion reads the number that opens an encoding.
func expectVersion(d *wire.Decoder, known int) {
	if d.Int() != known {
		d.Fail(errors.New("the sampler's state was written by another version of hdptopics"))
	}
}

// encodeOptions writes JSON, so that a new option needs no line here.
func encodeOptions(e *wire.Encoder, o Options) {
	o.Threads = 0              // they never change a result
	text, _ := json.Marshal(o) // valid options always encode
	e.Int(len(text))
	*e = append(*e, text...)
}

// decodeOptions reads options whose defaults have been filled in.
func decodeOptions(d *wire.Decoder) (o Options) {
	d.Require(json.Unmarshal(d.Take(d.Length()), &o) == nil && o.Validate() == nil && o.Eta > 0)
	return o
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
