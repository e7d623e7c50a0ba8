package worker

import (
	"bufio"
	"encoding"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
)

const (
	endMark  = math.MaxUint32
	maxFrame = math.MaxInt32 - 16 // the JVM's largest array
)

var errFewFrames = errors.New("the request lacks a frame")

// frames reads a request and writes its answer. After the first error it does
// nothing, and keeps that error.
type frames struct {
	in    *bufio.Reader
	out   io.Writer
	ended bool
	err   error
}

func (f *frames) fail(err error) {
	if f.err == nil {
		f.err = err
	}
}

// next reads a frame, if one is left, into the memory of *frame.
func (f *frames) next(frame *[]byte) bool {
	if f.ended || f.err != nil {
		return false
	}
	var size uint32
	err := binary.Read(f.in, binary.LittleEndian, &size)
	switch {
	case err != nil:
	case size == endMark:
		f.ended = true
		return false
	case size > maxFrame:
		err = errors.New("this is not the worker protocol")
	default:
		*frame = slices.Grow((*frame)[:0], int(size))[:size]
		_, err = io.ReadFull(f.in, *frame)
	}
	if err != nil {
		f.fail(fmt.Errorf("the request is damaged or cut off: %w", err))
	}
	return err == nil
}

// take returns a frame that must be there.
func (f *frames) take() (frame []byte) {
	if !f.next(&frame) {
		f.fail(errFewFrames)
	}
	return frame
}

// rest yields the remaining frames.
func (f *frames) rest(yield func([]byte) bool) {
	for {
		var frame []byte
		if !f.next(&frame) || !yield(frame) {
			return
		}
	}
}

// pairs yields the remaining frames by twos. Each pair overwrites the last.
func (f *frames) pairs(yield func(a, b []byte) bool) {
	var a, b []byte
	for f.next(&a) {
		if !f.next(&b) {
			f.fail(errFewFrames)
			return
		}
		if !yield(a, b) {
			return
		}
	}
}

// decode fills value from a frame: in its own encoding if it has one, else JSON.
func (f *frames) decode(frame []byte, value any) {
	if v, ok := value.(encoding.BinaryUnmarshaler); ok {
		f.fail(v.UnmarshalBinary(frame))
	} else {
		f.fail(json.Unmarshal(frame, value))
	}
}

// takeValues decodes a frame into each value, and returns the error so far.
func (f *frames) takeValues(values ...any) error {
	for _, v := range values {
		f.decode(f.take(), v)
	}
	return f.err
}

func (f *frames) give(frame []byte) {
	if len(frame) > maxFrame {
		f.fail(fmt.Errorf("a message of %d bytes is more than Spark can hold; use more shards or fewer words", len(frame)))
	}
	f.write(binary.LittleEndian.AppendUint32(nil, uint32(len(frame))))
	f.write(frame)
}

// giveValues writes a frame for each value, as decode reads them.
func (f *frames) giveValues(values ...any) {
	for _, value := range values {
		marshal := func() ([]byte, error) { return json.Marshal(value) }
		if v, ok := value.(encoding.BinaryMarshaler); ok {
			marshal = v.MarshalBinary
		}
		frame, err := marshal()
		f.fail(err)
		f.give(frame)
	}
}

// send gives a frame, after the number of the shard or part that it is for.
func (f *frames) send(to int, frame []byte) {
	f.give(strconv.AppendInt(nil, int64(to), 10))
	f.give(frame)
}

func (f *frames) write(data []byte) {
	if f.err == nil && len(data) > 0 {
		_, f.err = f.out.Write(data)
	}
}

// close ends the answer to a request that has been read to its end.
func (f *frames) close() error {
	if f.next(new([]byte)) {
		f.fail(errors.New("the request has a frame too many"))
	}
	f.write(binary.LittleEndian.AppendUint32(nil, endMark))
	return f.err
}
