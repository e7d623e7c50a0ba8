package npy

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"testing"
)

func file(version byte, kind, fortran, shape string, order binary.ByteOrder, numbers any) []byte {
	dict := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': %s, }  \n", kind, fortran, shape)
	data := append([]byte(magic), version, 0, byte(len(dict)), 0)
	if version > 1 {
		data = append(data, 0, 0)
	}
	data, _ = binary.Append(append(data, dict...), order, numbers)
	return data
}

func TestRead(t *testing.T) {
	const want = "[[1 2 3] [4 5 6]]"
	little, six := binary.LittleEndian, []float32{1, 2, 3, 4, 5, 6}
	for _, c := range []struct {
		data []byte
		want string
	}{
		{file(1, "<f4", "False", "(2, 3)", little, six), want},
		{file(2, ">f8", "False", "(2, 3)", binary.BigEndian, []float64{1, 2, 3, 4, 5, 6}), want},
		{file(3, "<f4", "True", "(2, 3)", little, []float32{1, 4, 2, 5, 3, 6}), want},
		{file(1, "<f8", "False", "(2, 1)", little, []float64{1, math.NaN()}), "row 2 holds NaN"},
		{file(1, "<f4", "False", "(999999999, 999999999)", little, six), "ends before"},
		{file(1, "<f4", "False", "(6,)", little, six), "shape is (6,)"},
		{file(1, "<f4", "False", "(1, 2, 3)", little, six), "shape is (1, 2, 3)"},
		{file(1, "<i4", "False", "(2, 3)", little, six), "not float32 or float64"},
		{[]byte("1,2,3\n4,5,6\n"), "not a NumPy"},
	} {
		rows, err := read(bytes.NewReader(c.data))
		if got := fmt.Sprint(rows, err); !strings.Contains(got, c.want) {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}
