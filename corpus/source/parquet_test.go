package source

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
)

// pyarrow wrote the file, with one value of each logical type.
func TestParquetTypes(t *testing.T) {
	want := []string{"The ferry is late", "18446744073709551614", "4294967294", "-3", "4.5", "-12345678901234567890.05", "09:05:07", "23:00:01.5", "2024-03-01",
		"2024-03-01T00:30:00+09:00", "2024-02-29T12:00:00-03:30", "2024-02-29T15:30:00Z", "00000000-0000-0000-0000-000000000123", "-1.5", "0.1", "true", `{"a":1}`}
	var got []string
	read(t, Options{EachRow: func(r Row) error { got = r.Cells; return nil }}, "testdata/types.parquet")
	if !slices.Equal(got, want) {
		t.Errorf("\n got %q\nwant %q", got, want)
	}
}

// parquetOf writes each list of texts as a group of rows.
func parquetOf(groups ...[]string) []byte {
	type post struct {
		Text string `parquet:"text,plain"`
	}
	var b bytes.Buffer
	w := parquet.NewGenericWriter[post](&b)
	for _, texts := range groups {
		for _, text := range texts {
			w.Write([]post{{text}})
		}
		w.Flush()
	}
	w.Close()
	return b.Bytes()
}

func TestParquetPartitions(t *testing.T) {
	part := string(parquetOf([]string{"a b"}))
	check(t, []reading{{"columns in the folders' names", files{"date=2024-03-01/label=rye%20bread/p.parquet": part, "date=__HIVE_DEFAULT_PARTITION__/label=__HIVE_DEFAULT_PARTITION__/p.parquet": part, "_SUCCESS": ""},
		Options{IDField: "text"}, rows("a b|rye bread|2024-03-01|a b", "a b|||a b"), `time from "date"`}})
}

func TestDamagedPageCostsOnlyItsRows(t *testing.T) {
	groups := make([][]string, 4)
	for i := range 4 * 1100 {
		groups[i/1100] = append(groups[i/1100], fmt.Sprint("ferry number ", i))
	}
	for damaged := range groups {
		data := parquetOf(groups...)
		file, _ := parquet.OpenFile(bytes.NewReader(data), int64(len(data)))
		copy(data[file.Metadata().RowGroups[damaged].Columns[0].MetaData.DataPageOffset+1:], strings.Repeat("\xFF", 20))
		got := read(t, auto, one("a.parquet", string(data)).write(t))
		for i, d := range got.documents {
			if lost := i/1100 == damaged; lost != (d.Err != nil) || !lost && d.Text != fmt.Sprint("ferry number ", i) {
				t.Fatalf("group %d damaged: row %d is %q, %v", damaged, i, d.Text, d.Err)
			}
		}
		if got.Documents != 4400 || got.Unreadable != 1100 {
			t.Errorf("group %d damaged: %s", damaged, got.said())
		}
	}
}
