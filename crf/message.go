package crf

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"math"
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

// wideWord stands in for a word whose number needs more than 16 bits.
const wideWord = math.MaxUint16

// encodeWords writes a shard's words, most of every round's bytes, in 16 bits
// each. The few rare ones that do not fit follow in full.
func encodeWords(e *wire.Encoder, words []int32) {
	var wide []int32
	e.Int(len(words))
	*e = slices.Grow(*e, 2*len(words))
	for _, word := range words {
		if *e = binary.LittleEndian.AppendUint16(*e, uint16(min(word, wideWord))); word >= wideWord {
			wide = append(wide, word)
		}
	}
	encodeArray(e, wide)
}

func decodeWords(d *wire.Decoder) []int32 {
	words := make([]int32, d.Length())
	narrow, wide := d.Take(2*len(words)), decodeArray[int32](d)
	for i := range words {
		if words[i] = int32(binary.LittleEndian.Uint16(narrow[2*i:])); words[i] == wideWord && d.Require(len(wide) > 0) {
			words[i], wide = wide[0], wide[1:]
		}
	}
	return words
}
