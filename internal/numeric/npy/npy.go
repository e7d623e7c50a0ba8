// Package npy reads a matrix that numpy.save wrote.
package npy

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const magic = "\x93NUMPY"

// Read returns the rows of the matrix in a file. Its numbers must be finite, and float32 or float64.
func Read(path string) ([][]float32, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	rows, err := read(bufio.NewReaderSize(file, 1<<20))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return rows, nil
}

func read(r io.Reader) ([][]float32, error) {
	h, err := readHeader(r)
	if err != nil {
		return nil, err
	}
	// Memory is taken as the numbers arrive, since a damaged header may claim any size.
	var rows [][]float32
	block := make([]byte, 4096*h.size)
	for done, all := 0, h.rows*h.width; done < all; {
		part := block[:min(4096, all-done)*h.size]
		if _, err := io.ReadFull(r, part); errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return nil, fmt.Errorf("it ends before its %d rows of %d numbers do", h.rows, h.width)
		} else if err != nil {
			return nil, err
		}
		for number := range slices.Chunk(part, h.size) {
			row := done / h.width
			if h.byColumn {
				row = done % h.rows
			}
			if row == len(rows) {
				rows = append(rows, make([]float32, 0, min(h.width, 4096)))
			}
			x := h.value(number)
			if !(math.Abs(x) <= math.MaxFloat32) {
				return nil, fmt.Errorf("row %d holds %v, and a vector needs finite numbers", row+1, x)
			}
			rows[row], done = append(rows[row], float32(x)), done+1
		}
	}
	return rows, nil
}

type header struct {
	rows, width int
	size        int // of a number, in bytes
	order       binary.ByteOrder
	byColumn    bool
}

func (h header) value(number []byte) float64 {
	if h.size == 4 {
		return float64(math.Float32frombits(h.order.Uint32(number)))
	}
	return math.Float64frombits(h.order.Uint64(number))
}

var (
	typeField  = regexp.MustCompile(`'descr':\s*'([<>])f([48])'`)
	orderField = regexp.MustCompile(`'fortran_order':\s*True`)
	shapeField = regexp.MustCompile(`'shape':\s*(\([^)]*\))`)
	matrix     = regexp.MustCompile(`^\((\d{1,9})L?,\s*(\d{1,9})L?,?\s*\)$`)
)

// readHeader reads the version, and a Python dict whose length is given in two bytes, or in four after version 1.
func readHeader(r io.Reader) (h header, err error) {
	notNumPy := errors.New("it is not a NumPy .npy file; write one with numpy.save")
	start := make([]byte, len(magic)+4)
	if _, err := io.ReadFull(r, start); err != nil || !strings.HasPrefix(string(start), magic) {
		return h, notNumPy
	}
	skip, length := 0, int(binary.LittleEndian.Uint16(start[len(magic)+2:]))
	if start[len(magic)] > 1 {
		skip = 2 // no header of a matrix needs the high bytes
	}
	dict := make([]byte, skip+length)
	if _, err := io.ReadFull(r, dict); err != nil || !shapeField.Match(dict) {
		return h, notNumPy
	}
	kind, shape := typeField.FindSubmatch(dict), shapeField.FindSubmatch(dict)[1]
	if kind == nil {
		return h, errors.New(`its numbers are not float32 or float64; convert them with .astype("float32")`)
	}
	if sides := matrix.FindSubmatch(shape); sides != nil {
		h.rows, _ = strconv.Atoi(string(sides[1]))
		h.width, _ = strconv.Atoi(string(sides[2]))
	}
	if h.width == 0 {
		return h, fmt.Errorf("its shape is %s, and not a row of numbers for each record", shape)
	}
	h.size, h.order, h.byColumn = int(kind[2][0]-'0'), binary.LittleEndian, orderField.Match(dict)
	if kind[1][0] == '>' {
		h.order = binary.BigEndian
	}
	return h, nil
}
