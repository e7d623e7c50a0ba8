package columns

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/corpus"
)

// cells give each row's value, by the name of the column.
type cells []struct {
	name string
	cell func(row int) any
}

func (c cells) documents(n int) (docs []corpus.Document) {
	for row := range n {
		var d corpus.Document
		for _, column := range c {
			d.Columns, d.Values = append(d.Columns, column.name), append(d.Values, fmt.Sprint(column.cell(row)))
		}
		docs = append(docs, d)
	}
	return docs
}

func cycle(values ...any) func(int) any { return func(row int) any { return values[row%len(values)] } }

func collect(old *Table, oldRows []corpus.Row, docs []corpus.Document, by ...string) (*Table, []corpus.Row, string, error) {
	c, rows := Collect(old, oldRows, by, nil), []corpus.Row(nil)
	for d := range c.Watch(func(yield func(corpus.Document, error) bool) {
		for _, d := range docs {
			yield(d, nil)
		}
	}) {
		rows = append(rows, corpus.Row{Group: d.Group})
	}
	t, notes, err := c.Table(rows)
	return t, rows, strings.Join(notes, "\n"), err
}

func levelNames(c Column, n int) string {
	rows := make([]int32, n)
	for i := range rows {
		rows[i] = int32(i)
	}
	return strings.Join(c.Levels(rows).Names, "|")
}

var survey = cells{
	{"", func(row int) any { return row }},
	{"customer_id", func(row int) any { return row % 7 }},
	{"contact", func(row int) any { return fmt.Sprintf("p%d@example.org", row%40) }},
	{"ticket", func(row int) any { return 7_000_000_000 + row*row }},
	{"remark", func(row int) any {
		return []string{"no", "no", "no", "no", fmt.Sprint("it was the visit number ", row)}[row%5]
	}},
	{"town", func(row int) any { return fmt.Sprint("t", row/3) }},
	{"unused", cycle("")},
	{"region", cycle("North", "North", " north", "South", "NA", "none")},
	{"stars", cycle(1, "2.0", 10, 2, "")},
	{"price", func(row int) any { return []string{"unknown", fmt.Sprintf("%d,5", row)}[min(row%100, 1)] }},
	{"votes", func(row int) any { return max(row%100-79, 0) }},
}

func TestCategoriesAndNumbersAreKept(t *testing.T) {
	table, _, notes, err := collect(nil, nil, survey.documents(1000))
	if err != nil || fmt.Sprint(table.names()) != "[region stars price votes]" {
		t.Fatalf("%v, %v", table.names(), err)
	}
	for i, want := range []string{"North|South|none", "1|2|10", "1.5 to 199.5|201.5 to 399.5|401.5 to 599.5|601.5 to 799.5|801.5 to 999.5", "0|1 to 5|6 to 10|11 to 15|16 to 20"} {
		if got := levelNames(table.Columns[i], 1000); got != want {
			t.Errorf("%s: %s, want %s", table.Columns[i].Name, got, want)
		}
	}
	if want := `region: values that differ only in case, spaces or Unicode form are one, such as "north" and "North"
region: values such as "NA" are missing
price: words among the numbers are missing values, in 10 rows
columns not kept, as free text, times or identifiers: , customer_id, contact, ticket, remark (--by)
columns not kept, with more than the limit of 250 values: town (--by)`; notes != want {
		t.Errorf("the notes are\n%s", notes)
	}
}

func TestNamedColumns(t *testing.T) {
	docs := survey.documents(1000)
	if table, _, _, err := collect(nil, nil, docs, "Town", "customer_id"); err != nil || fmt.Sprint(table.By, table.names()) != "[town customer_id] [customer_id town region stars price votes]" {
		t.Errorf("%+v, %v", table, err)
	}
	if table, _, notes, _ := collect(nil, nil, docs, None); table.Columns != nil || notes != "" {
		t.Errorf("none keeps %v: %s", table.names(), notes)
	}
	for by, want := range map[string]string{"star": "is not among , customer_id, contact, ticket, remark, town, unused, region, stars, price, votes", "unused": "is empty", Group: "is not among"} {
		if _, _, _, err := collect(nil, nil, docs, by); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: %v", by, err)
		}
	}
	table, _, _, _ := collect(nil, nil, docs)
	if _, err := table.Choose([]string{"town"}); !strings.Contains(fmt.Sprint(err), "name it when you fit. It has kept region, stars, price, votes") {
		t.Error(err)
	}
}

func TestTheLimitOnColumnsSparesTheNamed(t *testing.T) {
	var wide cells
	for i := range 70 {
		wide = append(wide, cells{{fmt.Sprint("q", i), cycle("yes", []string{"yes", "no"}[min(i, 1)])}}...)
	}
	table, _, notes, _ := collect(nil, nil, wide.documents(20), "q69")
	if names := table.names(); len(names) != maxColumns+1 || names[0] != "q1" || names[maxColumns] != "q69" || !strings.Contains(notes, "beyond the limit of 50: q0, q51") {
		t.Errorf("%v: %s", names, notes)
	}
}

func TestAnUpdateGoesOnFromAStoredTable(t *testing.T) {
	first := survey.documents(1000)
	for i := range first {
		first[i].Group, first[i].Unit = []string{"Zürich", "Zürich", "ZU\u0308RICH", "n/a"}[i%4], fmt.Sprint(i/2)
	}
	old, oldRows, _, _ := collect(nil, nil, first, "region")
	if oldRows[2].Group != "Zürich" || oldRows[3].Group != "" {
		t.Errorf("groups %+v", oldRows[:4])
	}
	data := old.Encode()
	stored, err := Decode(data, 1000)
	if err != nil || !slices.Equal(stored.Encode(), data) {
		t.Fatal("the table changed in the file: ", err)
	}
	for cut := 0; cut < len(data); cut += 97 {
		if _, err := Decode(data[:cut], 1000); err == nil {
			t.Fatalf("%d bytes of %d were accepted", cut, len(data))
		}
	}
	more := cells{{"Region", cycle("NORTH", "West")}, {"price", cycle("3,25")}, {"town", cycle("t1")}, {"wave", cycle("b", "c")}}.documents(2000)
	more[0].Group, more[0].Unit = "zürich", "0"
	table, rows, _, err := collect(stored, oldRows, more)
	if err != nil || fmt.Sprint(table.By, table.names()) != "[region] [region stars price votes wave]" || rows[0].Group != "Zürich" {
		t.Fatalf("%v by %v, %q, %v", table.names(), table.By, rows[0].Group, err)
	}
	price := table.Columns[2].Number()
	if levelNames(table.Columns[0], 3000) != "North|South|West|none" || price(1000) != 3.25 || !math.IsNaN(table.Columns[1].Number()(2999)) || table.Units[1000] != table.Units[1] {
		t.Errorf("%s, %v", levelNames(table.Columns[0], 3000), price(1000))
	}
	if !slices.Equal(stored.Encode(), data) {
		t.Error("the update changed the old table")
	}
}

func TestAnOldModelsPassagesAreKnownByTheirIDs(t *testing.T) {
	var rows []corpus.Row
	for _, id := range strings.Fields("a#1 a#2 a#3 b b#2 c#1 c#2") {
		rows = append(rows, corpus.Row{ID: id, Source: id[:1]})
	}
	if u := (*Table).OrDerived(nil, rows).Units; u[0] == 0 || u[0] != u[2] || u[3]+u[4] != 0 || u[5] != u[6] || u[5] == u[0] {
		t.Error(u)
	}
}
