package bert

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
)

// A stored tensor is a place in a safetensors file.
type stored struct {
	Type    string   `json:"dtype"`
	Shape   []int    `json:"shape"`
	Offsets [2]int64 `json:"data_offsets"`

	name string
	file io.ReaderAt
}

var valueBytes = map[string]int{"F32": 4, "F16": 2, "BF16": 2}

// readIndex reads the list of tensors at the start of a file.
func readIndex(file io.ReaderAt, size int64) (map[string]stored, error) {
	const maxHeader = 100 << 20 // the format's own limit
	errFormat := errors.New("it is not a safetensors file")
	var first [8]byte
	_, err := file.ReadAt(first[:], 0)
	length := binary.LittleEndian.Uint64(first[:])
	if err != nil || length > uint64(min(size-8, maxHeader)) {
		return nil, errFormat
	}
	var index map[string]stored
	if json.NewDecoder(io.NewSectionReader(file, 8, int64(length))).Decode(&index) != nil {
		return nil, errFormat
	}
	start := 8 + int64(length)
	for name, s := range index {
		if s.Offsets[0] < 0 || s.Offsets[1] < s.Offsets[0] || s.Offsets[1] > size-start {
			return nil, errors.New("it is cut short")
		}
		s.name, s.file = name, io.NewSectionReader(file, start+s.Offsets[0], s.Offsets[1]-s.Offsets[0])
		index[name] = s
	}
	return index, nil
}

// check says why the tensor is not numbers of the given shape, if it is not.
func (s stored) check(shape ...int) error {
	size := int64(valueBytes[s.Type])
	if size == 0 {
		return fmt.Errorf("%s has numbers of type %s, which is not supported", s.name, s.Type)
	}
	for _, n := range shape {
		size *= int64(n)
	}
	if !slices.Equal(s.Shape, shape) || size != s.Offsets[1]-s.Offsets[0] {
		return fmt.Errorf("%s has the shape %v, and the configuration needs %v", s.name, s.Shape, shape)
	}
	return nil
}

// read fills dst with the values from the given one on.
func (s stored) read(dst []float32, from int) error {
	size := valueBytes[s.Type]
	raw := make([]byte, len(dst)*size)
	if _, err := s.file.ReadAt(raw, int64(from)*int64(size)); err != nil {
		return fmt.Errorf("%s: %w", s.name, err)
	}
	half := s.Type == "F16"
	for i := range dst {
		switch {
		case size == 4:
			dst[i] = math.Float32frombits(binary.LittleEndian.Uint32(raw[4*i:]))
		case half:
			dst[i] = fromHalf(uint32(binary.LittleEndian.Uint16(raw[2*i:])))
		default:
			dst[i] = math.Float32frombits(uint32(binary.LittleEndian.Uint16(raw[2*i:])) << 16)
		}
		if dst[i]-dst[i] != 0 {
			return fmt.Errorf("%s holds a value that is no number", s.name)
		}
	}
	return nil
}

func fromHalf(h uint32) float32 {
	if h&0x7c00 == 0x7c00 {
		return float32(math.NaN())
	}
	return math.Float32frombits(h&0x8000<<16|h&0x7fff<<13) * 0x1p112
}
