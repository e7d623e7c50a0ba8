package crf

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"math/bits"
	"slices"

	"github.com/hdptopics/hdptopics/internal/wire"
)

// The messages between a Head and its shards each open with messageVersion and
// their kind, and close with a checksum.
const (
	messageVersion = 2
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

// encodeArray writes values, which are not negative, in as many bits each as the
// largest needs, and as many as fit in each word of 64. A round's time on a
// cluster goes to copying these, and a seat mostly needs two or three bits.
func encodeArray[T uint16 | int32](e *wire.Encoder, values []T) {
	all := T(1)
	for _, v := range values {
		all |= v
	}
	width := bits.Len32(uint32(all))
	e.Int(len(values), width)
	*e = slices.Grow(*e, 8*(len(values)/(64/width)+1))
	for group := range slices.Chunk(values, 64/width) {
		word := uint64(0)
		for _, v := range slices.Backward(group) {
			word = word<<(width&63) | uint64(v)
		}
		e.Word(word)
	}
}

// decodeArray reads values into the memory of s, if they fit.
func decodeArray[T uint16 | int32](d *wire.Decoder, s []T) []T {
	n, width := d.Int(), d.UpTo(31)
	if !d.Require(width > 0 && n <= len(d.Data)/8*(64/width)) {
		return nil
	}
	s = sized(s, n)
	each, mask := 64/width, uint64(1)<<width-1
	data := d.Take(8 * ((n + each - 1) / each))
	for rest := s; len(rest) > 0; data = data[8:] {
		word, group := binary.LittleEndian.Uint64(data), rest[:min(each, len(rest))]
		for i := range group {
			group[i], word = T(word&mask), word>>(width&63)
		}
		rest = rest[len(group):]
	}
	return s
}
