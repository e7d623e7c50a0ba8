// Package output writes the results of the table commands, all in one style.
package output

import (
	"encoding/csv"
	"io"
	"strconv"

	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// CSV writes a header and n rows.
func CSV(w io.Writer, header []string, n int, row func(i int) []string) error {
	out := csv.NewWriter(w)
	err := out.Write(header)
	for i := 0; i < n && err == nil; i++ {
		err = out.Write(row(i))
	}
	out.Flush()
	return out.Error()
}

// Numbers returns a cell for each value, without an exponent.
func Numbers(values ...float64) (cells []string) {
	for _, x := range values {
		cells = append(cells, strconv.FormatFloat(x, 'f', -1, 64))
	}
	return cells
}

// JSON writes v, indented.
func JSON(w io.Writer, v any) error {
	out := prose.JSON(w)
	out.SetIndent("", " ")
	return out.Encode(v)
}

// Level returns a category as a cell. One such as -1 is a number, and no formula.
func Level(name string) string {
	if _, err := strconv.ParseFloat(name, 64); err == nil {
		return name
	}
	return prose.Cell(name)
}
