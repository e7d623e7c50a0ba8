package export_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/export"
	"github.com/hdptopics/hdptopics/internal/testkit/planting"
	"github.com/hdptopics/hdptopics/internal/testkit/testenv"
)

// fitAndJoin fits the files in a folder, and returns the model and joined.csv.
func fitAndJoin(t *testing.T, dir string, o source.Options, by ...string) (*hdptopics.Model, export.File) {
	t.Helper()
	join, err := export.NewJoin(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { join.Close() })
	o.EachRow = join.Add
	reader, err := source.Open([]string{dir}, o)
	if err != nil {
		t.Fatal(err)
	}
	m, err := hdptopics.Fit(t.Context(), reader.Documents(t.Context()), hdptopics.Options{By: by, Chains: 1, Sampler: crf.Options{Sweeps: 20}})
	if err != nil {
		t.Fatal(err)
	}
	return m, join.File(m, m.Documents())
}

func writeTable(t *testing.T, path string, rows [][]string) {
	t.Helper()
	var b bytes.Buffer
	csv.NewWriter(&b).WriteAll(rows)
	if err := os.WriteFile(path, b.Bytes(), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestJoinGivesEveryRowAndColumnBack(t *testing.T) {
	dir, docs := t.TempDir(), planting.Documents(60, 0, 1)
	first := [][]string{{"id", "text", "topic", "note", "note"}}
	for i, d := range docs {
		first = append(first, []string{fmt.Sprint(i / 2), d.Text, "t", "", " two\n\"lines\" "})
	}
	first = append(first, []string{"7", "", "", "-5.5", "=1+1"}, make([]string, 5), []string{"8", docs[1].Text, "skip", "", ""}, []string{"9", docs[0].Text, "t", "", ""})
	writeTable(t, filepath.Join(dir, "a.csv"), first)
	type record struct {
		Text  string `parquet:"text"`
		Stars int    `parquet:"stars"`
		Votes []int  `parquet:"votes,list"`
	}
	if err := parquet.WriteFile(filepath.Join(dir, "b.parquet"), []record{{docs[1].Text, -1, []int{3, 4}}, {"", 2, nil}}); err != nil {
		t.Fatal(err)
	}
	m, joined := fitAndJoin(t, dir, source.Options{TextField: "text", Where: []string{"topic!=skip"}})
	rows, err := csv.NewReader(bytes.NewReader(bytesOf(t, joined))).ReadAll()
	if err != nil || len(rows) != 67 || strings.Join(rows[0], ",") != "id,text,topic,note,note,stars,votes,theme,theme_name,hdp_topic,topic_name,share" {
		t.Fatalf("%d rows, %v: %q", len(rows), err, rows[0])
	}
	first[61][4] = "'=1+1"
	for i, want := range first {
		if !slices.Equal(rows[i][:5], want) {
			t.Errorf("row %d is %q, want %q", i, rows[i], want)
		}
	}
	answers := map[int]int{61: -1, 62: -1, 63: -1, 64: 0, 65: 1, 66: -1} // the document that each row has its answer from
	for i := range docs {
		answers[i+1] = i
	}
	for row, document := range answers {
		want := ",,,,"
		if d, ok := m.Document(document); ok {
			want = fmt.Sprintf("%d,%s,%d,%s,", d.Theme, m.Themes()[d.Theme-1].Title(), d.Topic, m.Topics()[d.Topic-1].Title())
		}
		if got := strings.Join(rows[row][7:], ","); !strings.HasPrefix(got, want) {
			t.Errorf("row %d has the answer %s, want %s", row, got, want)
		}
	}
	if rows[65][5] != "-1" || rows[65][6] != "[3,4]" {
		t.Errorf("%q", rows[65])
	}
}

func TestARowOfPassagesHasTheThemeOfMostOfThem(t *testing.T) {
	dir, docs := t.TempDir(), planting.Documents(120, 0, 1)
	table := [][]string{{"text"}}
	for i := 0; i < len(docs); i += 4 { // the first passage is on the other subject
		a := i / 4 % 2
		table = append(table, []string{strings.Join([]string{docs[i+1-a].Text, docs[i+a].Text, docs[i+2+a].Text}, "\n\n")})
	}
	writeTable(t, filepath.Join(dir, "a.csv"), table)
	m, joined := fitAndJoin(t, dir, source.Options{Per: "paragraph"})
	rows, _ := csv.NewReader(bytes.NewReader(bytesOf(t, joined))).ReadAll()
	for i, row := range rows[1:] {
		if d, _ := m.Document(3*i + 1); len(rows) != 31 || row[1] != fmt.Sprint(d.Theme) {
			t.Fatalf("row %d of %d is %q, want the theme %d", i+1, len(rows), row, d.Theme)
		}
	}
}

func TestEffectsAreThoseOfStatsmodels(t *testing.T) {
	if testing.Short() {
		t.Skip("starts Python")
	}
	python, dir, rng := testenv.Python(t, "statsmodels"), t.TempDir(), rand.New(rand.NewPCG(7, 7))
	table := [][]string{{"id", "author", "date", "arm", "region", "stars", "text"}}
	for i := range 1500 {
		author := i / 5
		var words []string
		for range 14 {
			list := planting.Lists[[]int{rng.IntN(3), author % 2, author % 7 % 3, i % 3}[rng.IntN(4)]]
			words = append(words, list[rng.IntN(len(list))])
		}
		table = append(table, []string{
			fmt.Sprint("d", i), fmt.Sprint("a", author), fmt.Sprint("2024-03-1", rng.IntN(5)), []string{"treated", "control"}[author%2],
			[]string{"west", "east", "north", "east", "NA"}[rng.IntN(5)], fmt.Sprint(1 + i%3 + rng.IntN(3)), strings.Join(words, " "),
		})
	}
	writeTable(t, filepath.Join(dir, "a.csv"), table)
	out := t.TempDir()
	for _, unit := range []string{"none", "author"} {
		m, joined := fitAndJoin(t, dir, source.Options{UnitField: unit}, "arm", "region", "stars")
		if err := export.Write(t.Context(), filepath.Join(out, unit), "fit", append(export.Data(m), joined)); err != nil {
			t.Fatal(err)
		}
	}
	runTool(t, python, filepath.Join("testdata", "effects.py"), out)
}
