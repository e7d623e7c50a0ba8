package crf

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"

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

// encodeArray writes values at their full width, which is several times quicker
// than varints.
func encodeArray[T uint16 | int32](e *wire.Encoder, values []T) {
	e.Int(len(values))
	*e, _ = binary.Append(*e, binary.LittleEndian, values) // fails only for other types
}

func decodeArray[T uint16 | int32](d *wire.Decoder) []T {
	n := d.Length()
	if n == 0 {
		return nil
	}
	values := make([]T, n)
	size, err := binary.Decode(d.Data, binary.LittleEndian, values)
	d.Require(err == nil)
	d.Take(size)
	return values
}
