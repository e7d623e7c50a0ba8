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
	messageVersion = 1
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
// largest needs. A round's time on a cluster goes to copying these, and a seat
// mostly needs two or three.
func encodeArray[T uint16 | int32](e *wire.Encoder, values []T) {
	all := T(1)
	for _, v := range values {
		all |= v
	}
	width := uint(bits.Len32(uint32(all)))
	e.Int(len(values), int(width))
	out, pending, held := slices.Grow(*e, packedSize(len(values), width)), uint64(0), uint(0)
	end := len(out) + packedSize(len(values), width)
	for _, v := range values {
		pending |= uint64(v) << (held & 63)
		if held += width; held >= 32 {
			out, pending, held = binary.LittleEndian.AppendUint32(out, uint32(pending)), pending>>32, held-32
		}
	}
	*e = binary.LittleEndian.AppendUint64(out, pending)[:end]
}

// packedSize leaves room to read eight bytes from any value on.
func packedSize(n int, width uint) int { return n*int(width)/32*4 + 8 }

// decodeArray reads values into the memory of s, if they fit.
func decodeArray[T uint16 | int32](d *wire.Decoder, s []T) []T {
	n, width := d.UpTo(8*len(d.Data)), uint(d.UpTo(31))
	if !d.Require(width > 0 && packedSize(n, width) <= len(d.Data)) {
		return nil
	}
	data, mask := d.Take(packedSize(n, width)), uint64(1)<<width-1
	s = sized(s, n)
	for i := range s {
		bit := uint(i) * width
		s[i] = T(binary.LittleEndian.Uint64(data[bit/32*4:]) >> (bit % 32) & mask)
	}
	return s
}
