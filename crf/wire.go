package crf

import (
	"encoding/binary"
	"errors"
	"math"
)

// An encoder appends whole numbers as varints and floats as their bits.
type encoder []byte

func (e *encoder) int(values ...int) {
	for _, v := range values {
		*e = binary.AppendUvarint(*e, uint64(v))
	}
}

func (e *encoder) signed(v int) { *e = binary.AppendVarint(*e, int64(v)) }

func (e *encoder) bool(v bool) {
	if *e = append(*e, 0); v {
		(*e)[len(*e)-1] = 1
	}
}

func (e *encoder) word(v uint64) { *e = binary.LittleEndian.AppendUint64(*e, v) }

func (e *encoder) float(values ...float64) {
	for _, v := range values {
		e.word(math.Float64bits(v))
	}
}

func (e *encoder) float32(v float32) { *e = binary.LittleEndian.AppendUint32(*e, math.Float32bits(v)) }

// A decoder reads what an encoder wrote. After its first fault it returns
// zeros, so callers check once, with finish.
type decoder struct {
	data []byte
	bad  bool
}

var errDamaged = errors.New("the sampler's state is damaged or cut off")

func (d *decoder) require(ok bool) bool {
	if !ok {
		d.data, d.bad = nil, true
	}
	return !d.bad
}

// upTo reads a whole number no greater than most.
func (d *decoder) upTo(most int) int {
	v, n := binary.Uvarint(d.data)
	if !d.require(n > 0 && most >= 0 && v <= uint64(most)) {
		return 0
	}
	d.data = d.data[n:]
	return int(v)
}

// maxCount bounds any count, far enough below overflow for sums of them.
const maxCount = math.MaxInt >> 17

func (d *decoder) int() int { return d.upTo(maxCount) }

// length reads the length of a list, each item of which takes at least a byte.
func (d *decoder) length() int { return d.upTo(len(d.data)) }

func (d *decoder) signed() int {
	v, n := binary.Varint(d.data)
	if !d.require(n > 0 && -maxCount <= v && v <= maxCount) {
		return 0
	}
	d.data = d.data[n:]
	return int(v)
}

func (d *decoder) bool() bool { return d.upTo(1) == 1 }

func (d *decoder) take(n int) []byte {
	if !d.require(len(d.data) >= n) {
		return make([]byte, n)
	}
	taken := d.data[:n]
	d.data = d.data[n:]
	return taken
}

func (d *decoder) word() uint64   { return binary.LittleEndian.Uint64(d.take(8)) }
func (d *decoder) float() float64 { return math.Float64frombits(d.word()) }
func (d *decoder) float32() float32 {
	return math.Float32frombits(binary.LittleEndian.Uint32(d.take(4)))
}

// parameter reads a value of α, γ or η.
func (d *decoder) parameter() float64 {
	v := d.float()
	d.require(minParameter <= v && v <= maxParameter)
	return v
}

// version reads the number that opens an encoding.
func (d *decoder) version(known int) error {
	if v := d.int(); !d.bad && v != known {
		return errors.New("the sampler's state was written by another version of hdptopics")
	}
	return nil
}

func (d *decoder) finish() error {
	if !d.require(len(d.data) == 0) {
		return errDamaged
	}
	return nil
}
