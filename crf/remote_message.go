package crf

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"math/bits"
	"slices"

	"github.com/hdptopics/hdptopics/internal/sys/wire"
)

// The messages between a Head and its shards each open with messageVersion and
// their kind, and close with a checksum.
const (
	messageVersion = 3
	sealSize       = 4
)

const (
	headMessage = iota
	ordersMessage
	documentsMessage
	seatingMessage
	reportMessage
)

var messageNames = []string{"head", "orders", "documents", "seating", "report"}

func envelope(kind int) (e wire.Encoder) {
	e.Int(messageVersion, kind)
	return e
}

func seal(e wire.Encoder) []byte { return binary.LittleEndian.AppendUint32(e, crc32.ChecksumIEEE(e)) }

func unseal(data []byte, kind int) (*wire.Decoder, error) {
	end := len(data) - sealSize
	if end < 0 || binary.LittleEndian.Uint32(data[end:]) != crc32.ChecksumIEEE(data[:end]) {
		return nil, fmt.Errorf("the %s message is damaged or cut off", messageNames[kind])
	}
	d := &wire.Decoder{Data: data[:end]}
	expectVersion(d, messageVersion)
	if d.Int() != kind {
		d.Fail(fmt.Errorf("another message stands where the %s should", messageNames[kind]))
	}
	return d, d.Err
}

// encodeArray writes values, which are not negative, in half a byte each or as
// many bytes as the largest needs. A round on a cluster reads and writes every
// token's, and whole bytes are several times as fast as odd numbers of bits.
func encodeArray[T uint16 | int32](e *wire.Encoder, values []T) {
	var all T
	for _, v := range values {
		all |= v
	}
	width := (bits.Len32(uint32(all)) + 7) / 8
	if all < 16 {
		width = halfByte
	}
	e.Int(len(values), width)
	start, size := len(*e), arraySize(len(values), width)
	*e = slices.Grow(*e, size+3)[:start+size]
	switch data := (*e)[start:]; width {
	case halfByte:
		for i := range data[:len(values)/2] {
			pair := values[2*i : 2*i+2]
			data[i] = byte(pair[0] | pair[1]<<4)
		}
		if len(values)%2 == 1 {
			data[size-1] = byte(values[len(values)-1])
		}
	case 1:
		for i, v := range values[:len(data)] {
			data[i] = byte(v)
		}
	default:
		for i, v := range values {
			binary.LittleEndian.PutUint32(data[width*i:width*i+4], uint32(v)) // the next one overwrites the excess
		}
	}
}

const halfByte = 0 // as a width

func arraySize(n, width int) int { return max(n*width, (n+1)/2) }

// decodeArray reads values into the memory of s, if they fit.
func decodeArray[T uint16 | int32](d *wire.Decoder, s []T) []T {
	n, width := d.UpTo(2*len(d.Data)), d.UpTo(4)
	if !d.Require(arraySize(n, width) <= len(d.Data)) {
		return nil
	}
	s = sized(s, n)
	switch data := d.Take(arraySize(n, width)); width {
	case halfByte:
		for i, b := range data[:n/2] {
			pair := s[2*i : 2*i+2]
			pair[0], pair[1] = T(b&15), T(b>>4)
		}
		if n%2 == 1 {
			s[n-1] = T(data[n/2])
		}
	case 1:
		for i, b := range data[:len(s)] {
			s[i] = T(b)
		}
	case 2:
		for i := range s {
			s[i] = T(binary.LittleEndian.Uint16(data[2*i : 2*i+2]))
		}
	default:
		for i := range s {
			v := data[width*i : width*(i+1)]
			s[i] = T(uint32(v[0]) | uint32(v[1])<<8 | uint32(v[2])<<16 | uint32(v[width-1])<<(8*width-8))
		}
	}
	return s
}

// encodeStarts writes where runs start, from 0, as their lengths, which are far smaller.
func encodeStarts(e *wire.Encoder, starts []int32) {
	lengths := make([]int32, len(starts)-1)
	for i := range lengths {
		lengths[i] = starts[i+1] - starts[i]
	}
	encodeArray(e, lengths)
}

func decodeStarts(d *wire.Decoder, s []int32) []int32 {
	s = append(decodeArray(d, s), 0)
	start := int32(0)
	for i, length := range s {
		s[i], start = start, start+length
	}
	return s
}
