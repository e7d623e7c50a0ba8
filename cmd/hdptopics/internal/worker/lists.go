package worker

import (
	"encoding/binary"
	"errors"
)

// Bags of words and topic counts travel as lists of varints, each after its length.

var errLists = errors.New("a list of words or topics is damaged")

func appendList(data []byte, list []int32) []byte {
	data = binary.AppendUvarint(data, uint64(len(list)))
	for _, n := range list {
		data = binary.AppendUvarint(data, uint64(n))
	}
	return data
}

func decodeLists(data []byte) (lists [][]int32, err error) {
	numbers := make([]int32, 0, len(data)/2)
	for len(data) > 0 {
		n, size := binary.Uvarint(data)
		if size <= 0 || n >= 1<<31 {
			return nil, errLists
		}
		numbers, data = append(numbers, int32(n)), data[size:]
	}
	for len(numbers) > 0 {
		end := 1 + int(numbers[0])
		if end > len(numbers) {
			return nil, errLists
		}
		lists, numbers = append(lists, numbers[1:end:end]), numbers[end:]
	}
	return lists, nil
}

// withFirst starts a frame with the number of fitted documents before its own.
func withFirst(first int) []byte { return binary.AppendUvarint(nil, uint64(first)) }

func cutFirst(frame []byte) (first int, rest []byte) {
	n, size := binary.Uvarint(frame)
	return int(n), frame[max(size, 0):]
}
