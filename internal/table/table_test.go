package table

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/corpus/source"
)

// parse makes a table of lines that are split at " / " into cells that are split at "|".
func parse(text string) *source.Table {
	t := &source.Table{Name: "t.csv"}
	for i, line := range strings.Split(text, " / ") {
		if cells := strings.Split(line, "|"); i == 0 {
			t.Header = cells
		} else {
			t.Rows = append(t.Rows, cells)
		}
	}
	return t
}

func describe(t *Table) string {
	s := fmt.Sprint(t.IDs)
	for _, c := range t.Columns {
		if c.Kind == Numeric {
			s += fmt.Sprintf(" %s%v", c.Name, c.Numbers)
		} else {
			s += fmt.Sprintf(" %s%v%v", c.Name, c.Levels, c.Codes)
		}
	}
	return s
}

func TestNew(t *testing.T) {
	for _, c := range []struct {
		text string
		o    Options
		want string // the description, or part of the error
	}{
		{"rownames|x / 7|1.5 / 9|2", Options{}, "[7 9] x[1.5 2]"},
		{"n|x / 1|5 / 2|3 / 3|9", Options{}, "[1 2 3] x[5 3 9]"},
		{"n|x / 1|5 / 2|3 / 3|9", Options{Columns: []string{"N"}}, "[1 2 3] n[1 2 3]"},
		{"car|x / Fiat|5 / Saab|3 / Kia|9", Options{}, "[Fiat Saab Kia] x[5 3 9]"},
		{"userId|acid|t / 4|5|1221739807711232001 / 4|3|1221739807711232005", Options{}, "[1221739807711232001 1221739807711232005] acid[5 3]"},
		{"x|k|e / 1,5|7| / 2,25|7.0|NA", Options{}, "[1 2] x[1.5 2.25]"},
		{"x|y / 1,5|1.200 / 2|950", Options{}, "[1 2] x[1.5 2] y[1200 950]"},
		{"x|y / 1.5|1,200 / 2|950", Options{}, "[1 2] x[1.5 2] y[1200 950]"},
		{"y / 1,200 / 950", Options{}, `t.csv, line 2, column "y": "1,200" may have a decimal mark`},
		{"y / 1.200 / 950", Options{}, `"1.200" may have a decimal mark`},
		{"y / 1.205 / 3", Options{}, "[1 2] y[1.205 3]"},
		{"y / －１．５ / ２", Options{}, "[1 2] y[-1.5 2]"},
		{"y / 1,200 / 950", Options{Decimal: "comma"}, "[1 2] y[1.2 950]"},
		{"y / 1,5 / 2", Options{Decimal: "point"}, `line 2, column "y": "1,5" is not a number with --decimal point`},
		{"y / 1.5 / 2,5", Options{}, `line 3, column "y": "2,5" has a decimal comma, but "1.5" on line 2`},
		{"y / 5 / 2.5 / 3o", Options{Ignore: []string{"z"}}, `no column "z"; it has y`},
		{"x|y / 5|5 / 1|2.5 / 7|3o", Options{}, `line 4, column "y": "3o" is not a number`},
		{"y / 5 / inf / 3", Options{}, `line 3, column "y": "inf" is too large`},
		{"x|c / 4|b / -|? / n/a|a / 2|b", Options{}, "[1 2 3 4] x[4 NaN NaN 2] c[a b][1 -1 0 1]"},
		{"c / 10 / 2 / 2.0 / 2", Options{Categorical: []string{"1"}}, "[1 2 3 4] c[2 10][1 0 0 0]"},
		{"c / 1 / 3+ / 2 / 3+ / 1 / 2", Options{}, "[1 2 3 4 5 6] c[1 2 3+][0 2 1 2 0 1]"},
		{"c" + strings.Repeat(" / 0 / 1", 5), Options{}, "c[0 1][0 1 0 1"},
		{"c" + strings.Repeat(" / 0 / 1", 5), Options{Numeric: []string{"c"}}, "c[0 1 0 1"},
		{"k|x / a|1 / a|2", Options{IDField: "k"}, `line 3, column "k": the id "a" is empty or repeated`},
		{"x|x / 4|1 / 7|2", Options{Columns: []string{"x"}}, `several columns named "x"`},
		{"x|y / 4|1", Options{}, "only one row, on line 2"},
		{"id|y / 4|1 / 5|1", Options{}, `"id" (ids or row numbers), "y" (constant)`},
		{"x|y / 4", Options{}, "line 2: 1 cells for 2 columns"},
		{"x|y", Options{}, "has no rows"},
	} {
		table, err := New(parse(c.text), c.o)
		if err == nil {
			err = table.NeedColumns()
		}
		if got := fmt.Sprint(err); err == nil {
			if got = describe(table); !strings.Contains(got, c.want) || c.want[0] == '[' && got != c.want {
				t.Errorf("%s: got %s, want %s", c.text, got, c.want)
			}
		} else if !strings.Contains(got, c.want) {
			t.Errorf("%s: got %s, want %s", c.text, got, c.want)
		}
	}
}

func TestReservedColumnAndNewRows(t *testing.T) {
	train, err := New(parse("class|x|c / 2|0.5|a / |1.5|b / 1|2.5|a / 2|3|a"), Options{}, "class")
	if err != nil {
		t.Fatal(err)
	}
	label, err := train.Column("class", Categorical)
	if got := fmt.Sprint(label.Levels, label.Codes, err, train.Complete(label)); !strings.HasPrefix(got, `[1 2] [1 -1 0 1] <nil> t.csv, line 3, column "class"`) {
		t.Error(got)
	}
	if mean, deviation := train.Columns[0].Moments(); mean != 1.875 || math.Abs(deviation-1.108678) > 1e-6 {
		t.Error(mean, deviation)
	}
	test, err := Like(parse("c|id|X / b|p|1 / z|q|1"), train.Columns, Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := describe(test); got != "[p q] X[1 1] c[a b][1 -1]" || !strings.Contains(test.Notes[0], `line 3, column "c": "z" is a new category`) {
		t.Error(got, test.Notes)
	}
	if _, err := Like(parse("c / b"), train.Columns, Options{}); err == nil {
		t.Error("a table without x was read")
	}
}

func TestSpellingsOfALevel(t *testing.T) {
	table, err := New(parse("c / caf\u00e9 / cafe\u0301 / tea / Tea. / tea / tea"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(table.Columns[0].Codes, table.Notes); got != `[1 1 2 0 2 2] [t.csv, line 4, column "c": "tea" and "Tea." count as different categories]` {
		t.Error(got)
	}
}
