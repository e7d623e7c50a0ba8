package source

import (
	"encoding/binary"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

// numbered returns a NumPy file whose rows hold their own numbers, from 1.
func numbered(rows int) string {
	dict := fmt.Sprintf("{'descr': '<f4', 'fortran_order': False, 'shape': (%d, 1), }\n", rows)
	data := fmt.Appendf(nil, "\x93NUMPY\x01\x00%c\x00%s", len(dict), dict)
	for row := range rows {
		data, _ = binary.Append(data, binary.LittleEndian, float32(row+1))
	}
	return string(data)
}

func TestVectorsAreCountedBeforeWhere(t *testing.T) {
	const table = "id,text,shop\na,fresh bread,north\nb,,south\nc,stale cake,south\nd,warm rolls,north\n"
	dir := files{"in.csv": table, "3.npy": numbered(3), "4.npy": numbered(4), "5.npy": numbered(5)}.write(t)
	for _, c := range []struct {
		options Options
		want    string
	}{
		{Options{Vectors: "4.npy"}, "a[1] b[2] c[3] d[4] "},
		{Options{Vectors: "4.npy", Where: []string{"shop=north"}}, "a[1] d[4] "},
		{Options{Vectors: "3.npy"}, "has 3 rows and the input has 4 records"},
		{Options{Vectors: "5.npy", Where: []string{"shop=south"}}, "has 5 rows and the input has 4 records"},
		{Options{Vectors: "4.npy", Per: "line"}, "cannot be used with --per"},
	} {
		c.options.Vectors, c.options.TextField = filepath.Join(dir, c.options.Vectors), "text"
		reader, err := Open([]string{filepath.Join(dir, "in.csv")}, c.options)
		got := fmt.Sprint(err)
		if err == nil {
			got = ""
			for d, err := range reader.Documents(t.Context()) {
				if got += fmt.Sprintf("%s%v ", d.ID, d.Vector); err != nil {
					got = err.Error()
				}
			}
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%+v gives %q, want %q", c.options, got, c.want)
		}
	}
}
