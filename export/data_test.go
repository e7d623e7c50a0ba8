package export

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpora"
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
)

const longID = "1221739807711232001"

// dataOf fits the sample posts and some awkward ones, and returns the tables.
func dataOf(t *testing.T) (*hdptopics.Model, map[string][]byte) {
	t.Helper()
	docs := func(yield func(corpus.Document, error) bool) {
		for _, d := range []corpus.Document{
			{ID: longID, Text: "=cmd() <b>whale</b>, \"harbour\"\nrescue", Group: "+44"},
			{ID: "@twin", Text: "=cmd() <b>whale</b>, \"harbour\"\nrescue"},
			{ID: "empty", Text: "the and of"},
			{ID: "bad", Err: errors.New("cut off")},
		} {
			if !yield(d, nil) {
				return
			}
		}
		corpora.Posts()(yield)
	}
	m, err := hdptopics.Fit(t.Context(), docs, hdptopics.Options{Chains: 2, Sampler: crf.Options{Sweeps: 12, Alpha: 3}})
	if err != nil {
		t.Fatal(err)
	}
	files := map[string][]byte{}
	for _, file := range append(Data(m), Assignments(m)) {
		var buf bytes.Buffer
		if err := file.Write(&buf); err != nil {
			t.Fatal(err)
		}
		if files[file.Name] = buf.Bytes(); file.Write(fullDisk{}) == nil {
			t.Errorf("%s hides a failure to write", file.Name)
		}
	}
	return m, files
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

// sumsBy adds up a column of rows for each value of their first.
func sumsBy(rows [][]string, column int) map[string]float64 {
	sums := map[string]float64{}
	for _, row := range rows {
		x, _ := strconv.ParseFloat(row[column], 64)
		sums[row[0]] += x
	}
	return sums
}

func TestTablesReadBack(t *testing.T) {
	m, files := dataOf(t)
	tables := map[string][][]string{}
	for name, data := range files {
		if !strings.HasSuffix(name, ".csv") {
			continue
		}
		rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
		if err != nil || len(rows) < 2 {
			t.Fatalf("%s: %v in %.80q", name, err, data)
		}
		if tables[name] = rows[1:]; name == "documents.csv" || name == "trace.csv" || name == "events.csv" || name == "findings.csv" {
			continue
		}
		for key, sum := range sumsBy(rows[1:], slices.IndexFunc(rows[0], func(c string) bool { return c == "share" || c == "probability" })) {
			if math.Abs(sum-1) > 1e-6 {
				t.Errorf("%s: the shares of %s add up to %v", name, key, sum)
			}
		}
	}
	tokens := sumsBy(tables["topic_words.csv"], 3)
	for _, topic := range m.Topics() {
		if got := tokens[strconv.Itoa(topic.ID)]; got != float64(topic.Tokens) {
			t.Errorf("topic %d has %d tokens, and its words %v", topic.ID, topic.Tokens, got)
		}
	}
	documents, counts := tables["documents.csv"], sumsBy(tables["doc_topics.csv"], 2)
	for id, n := range sumsBy(documents, 3) {
		if counts[id] != n {
			t.Errorf("document %s has %v tokens, and its topics %v", id, n, counts[id])
		}
	}
	for _, row := range slices.Concat(tables["themes_by_time.csv"], tables["themes_by_group.csv"]) {
		number := func(i int) float64 { x, _ := strconv.ParseFloat(row[i], 64); return x }
		if share, low, high := number(4), number(5), number(6); !(0 <= low && low <= share && share <= high && low < high && high <= 1) {
			t.Errorf("the interval of %q", row)
		}
	}
	for _, row := range tables["events.csv"] {
		n := 0
		for _, d := range m.Documents() {
			if day := d.Time.Format(time.DateOnly); strconv.Itoa(d.Topic) == row[0] && row[2] <= day && day <= row[3] {
				n++
			}
		}
		if strconv.Itoa(n) != row[4] {
			t.Errorf("the event %q has %d documents", row, n)
		}
	}
	first := documents[0]
	for i, want := range [][]string{
		{longID, "", "ok", first[3], first[4], first[5], `'=cmd() <b>whale</b>, "harbour" rescue`},
		{"'@twin", "", "duplicate", first[3], first[4], first[5], first[6]},
		{"empty", "", "empty", "0", "", "", "the and of"},
		{"bad", "", "unreadable", "0", "", "", "cut off"},
	} {
		if !slices.Equal(documents[i][:len(want)], want) {
			t.Errorf("got the row %q, want %q", documents[i], want)
		}
	}
	if trace := tables["trace.csv"]; len(documents) != 404 || len(trace) != 24 || trace[23][0] != "2" || tables["topics_by_group.csv"][0][0] != "'+44" {
		t.Errorf("%d documents, %d steps, and the first group %q", len(documents), len(trace), tables["topics_by_group.csv"][0])
	}
}

func TestJSONReadsBack(t *testing.T) {
	m, files := dataOf(t)
	var all topicsJSON
	if err := json.Unmarshal(files["topics.json"], &all); err != nil {
		t.Fatal(err)
	}
	documents, tokens, share := 0, 0, 0.0
	for i, topic := range all.Topics {
		documents, tokens, share = documents+topic.Documents, tokens+topic.Tokens, share+float64(topic.Share)
		if topic.ID != i+1 || topic.Stability == nil || len(topic.Words) == 0 || len(topic.Examples) == 0 {
			t.Errorf("topic %d is %+v", i+1, topic)
		}
	}
	if documents != all.Corpus.Documents || tokens != all.Corpus.Tokens || math.Abs(share-1) > 1e-6 {
		t.Errorf("%d documents, %d tokens and a share of %v in %+v", documents, tokens, share, all.Corpus)
	}
	if fit := all.Fit; all.Format != 1 || fit.Sampler != "marginal" || fit.Alpha != 3 || fit.Sweeps != 12 || len(fit.Chains) != 2 || fit.Convergence == nil {
		t.Errorf("fit %+v", fit)
	}

	var grouped themesJSON
	if err := json.Unmarshal(files["themes.json"], &grouped); err != nil {
		t.Fatal(err)
	}
	for i, theme := range grouped.Themes {
		documents, tokens = documents-theme.Documents, tokens-theme.Tokens
		if theme.ID != i+1 || len(theme.Words) == 0 || slices.ContainsFunc(theme.Topics, func(id int) bool { return all.Topics[id-1].Theme != theme.ID }) {
			t.Errorf("theme %d is %+v", i+1, theme)
		}
	}
	if documents != 0 || tokens != 0 {
		t.Errorf("the themes lack %d documents and %d tokens", documents, tokens)
	}

	lines := bytes.Split(bytes.TrimSpace(files["assignments.jsonl"]), []byte("\n"))
	if len(lines) != m.Rows() {
		t.Fatalf("%d lines of assignments", len(lines))
	}
	for row, d := range m.Documents() {
		var line assignmentsJSON
		if err := json.Unmarshal(lines[row], &line); err != nil || line.ID != d.ID || len(line.Words) != d.Tokens || line.Words == nil {
			t.Fatalf("%s (%v) is the line for %+v", lines[row], err, d)
		}
	}
	var line strings.Builder
	d, _ := m.Document(0)
	if err := JSONLine(&line, m, d); err != nil || !strings.Contains(line.String(), `"id":"`+longID+`"`) || !strings.Contains(line.String(), `"text":"=cmd() <b>`) {
		t.Errorf("%s, %v", &line, err)
	}
}
