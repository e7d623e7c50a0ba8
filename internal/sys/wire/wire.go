// Package wire writes and reads the fields of our binary formats: whole numbers
// as varints, floats as little-endian bits, and strings after their length.
package wire

import (
	"encoding/binary"
	"errors"
	"math"
)

// An Encoder appends fields to itself.
type Encoder []byte

// Int appends numbers that are not negative.
func (e *Encoder) Int(values ...int) {
	for _, v := range values {
		e.Uint(uint64(v))
	}
}

func (e *Encoder) Uint(v uint64)     { *e = binary.AppendUvarint(*e, v) }
func (e *Encoder) Signed(v int)      { *e = binary.AppendVarint(*e, int64(v)) }
func (e *Encoder) Word(v uint64)     { *e = binary.LittleEndian.AppendUint64(*e, v) }
func (e *Encoder) Float32(v float32) { *e = binary.LittleEndian.AppendUint32(*e, math.Float32bits(v)) }

func (e *Encoder) Float(values ...float64) {
	for _, v := range values {
		e.Word(math.Float64bits(v))
	}
}

func (e *Encoder) Bool(v bool) {
	if *e = append(*e, 0); v {
		(*e)[len(*e)-1] = 1
	}
}

func (e *Encoder) Text(s string) {
	e.Int(len(s))
	*e = append(*e, s...)
}

func (e *Encoder) Texts(list []string) {
	e.Int(len(list))
	for _, s := range list {
		e.Text(s)
	}
}

// A Decoder reads what an Encoder wrote, and is safe on any bytes. After its
// first fault it returns zeros, so callers check once, with Finish.
type Decoder struct {
	Data []byte // what is left
	Err  error  // the first fault
}

// ErrDamaged is the fault of data that cannot be what an Encoder wrote.
var ErrDamaged = errors.New("the data is damaged or cut off")

// MaxInt bounds every number read as an int, so that sums of them cannot overflow.
const MaxInt = min(1<<46, math.MaxInt)

// Fail records err, unless it is nil or comes after another.
func (d *Decoder) Fail(err error) {
	if d.Err == nil && err != nil {
		d.Data, d.Err = nil, err
	}
}

// Require fails unless ok, and reports whether all is well so far.
func (d *Decoder) Require(ok bool) bool {
	if !ok {
		d.Fail(ErrDamaged)
	}
	return d.Err == nil
}

// Finish returns the first fault. Bytes left over are one.
func (d *Decoder) Finish() error {
	d.Require(len(d.Data) == 0)
	return d.Err
}

func (d *Decoder) Uint() uint64 {
	v, n := binary.Uvarint(d.Data)
	if !d.Require(n > 0) {
		return 0
	}
	d.Data = d.Data[n:]
	return v
}

// UpTo reads a number no greater than most.
func (d *Decoder) UpTo(most int) int {
	if v := d.Uint(); d.Require(most >= 0 && v <= uint64(most)) {
		return int(v)
	}
	return 0
}

func (d *Decoder) Int() int   { return d.UpTo(MaxInt) }
func (d *Decoder) Bool() bool { return d.UpTo(1) == 1 }

func (d *Decoder) Signed() int {
	zigzag := d.UpTo(MaxInt)
	return zigzag>>1 ^ -(zigzag & 1)
}

// Length reads the length of a list, each item of which takes at least a byte.
func (d *Decoder) Length() int {
	if n := d.Int(); d.Require(n <= len(d.Data)) {
		return n
	}
	return 0
}

// Take returns the next n bytes, which are not a copy.
func (d *Decoder) Take(n int) []byte {
	if !d.Require(n <= len(d.Data)) {
		return make([]byte, n)
	}
	taken := d.Data[:n]
	d.Data = d.Data[n:]
	return taken
}

func (d *Decoder) Word() uint64   { return binary.LittleEndian.Uint64(d.Take(8)) }
func (d *Decoder) Float() float64 { return math.Float64frombits(d.Word()) }
func (d *Decoder) Float32() float32 {
	return math.Float32frombits(binary.LittleEndian.Uint32(d.Take(4)))
}
func (d *Decoder) Text() string { return string(d.Take(d.Length())) }

func (d *Decoder) Texts() (list []string) {
	for range d.Length() {
		list = append(list, d.Text())
	}
	return list
}
