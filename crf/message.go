package crf

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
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

func envelope(kind int) (e encoder) {
	e.int(messageVersion, kind)
	return e
}

func (e encoder) seal() []byte { return binary.LittleEndian.AppendUint32(e, crc32.ChecksumIEEE(e)) }

func unseal(data []byte, kind int) (*decoder, error) {
	end := len(data) - sealSize
	if end < 0 || binary.LittleEndian.Uint32(data[end:]) != crc32.ChecksumIEEE(data[:end]) {
		return nil, fmt.Errorf("the %s message is damaged or cut off", messageNames[kind])
	}
	d := &decoder{data: data[:end]}
	if err := d.version(messageVersion); err != nil {
		return nil, err
	}
	if d.int() != kind {
		return nil, fmt.Errorf("another message stands where the %s should", messageNames[kind])
	}
	return d, nil
}

// encodeArray writes values at their full width, which is several times quicker
// than varints.
func encodeArray[T uint16 | int32](e *encoder, values []T) {
	e.int(len(values))
	*e, _ = binary.Append(*e, binary.LittleEndian, values) // fails only for other types
}

func decodeArray[T uint16 | int32](d *decoder) []T {
	n := d.length()
	if n == 0 {
		return nil
	}
	values := make([]T, n)
	size, err := binary.Decode(d.data, binary.LittleEndian, values)
	d.require(err == nil)
	d.take(size)
	return values
}
