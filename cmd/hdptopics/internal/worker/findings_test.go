package worker

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
)

// datedDocuments have six subjects. The first grows, the second is the north's, and the third bursts.
func datedDocuments() (docs []corpus.Document, parts [][]byte) {
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range 1500 {
		day, group, subject := i/25, []string{"north", "North ", "south", "west", "NA"}[rng.IntN(5)], rng.IntN(6)
		switch {
		case rng.IntN(150) < day:
			subject = 0
		case group == "north" && rng.IntN(2) == 0:
			subject = 1
		case day/2 == 12 && rng.IntN(4) > 0:
			subject = 2
		}
		d := corpus.Document{ID: []string{"a", "a#2", fmt.Sprint(i), fmt.Sprint(i % 700)}[rng.IntN(4)], Group: strings.TrimSpace(group), Time: time.Date(2024, 3, 1+day, 9, 30, 0, 0, time.UTC)}
		if i == 900 {
			d.Time = d.Time.AddDate(40, 0, 0)
		}
		for j := range 12 {
			d.Terms = append(d.Terms, fmt.Sprint("w", (subject+j/10*rng.IntN(6))%6, "-", rng.IntN(10)))
		}
		if i%200 == 0 { // the first part has no date that shows the order
			parts = append(parts, fmt.Appendf(nil, `{"file":"in","first":%d}`+"\n", i+1))
		}
		parts[i/200] = fmt.Appendf(parts[i/200], `{"id":%q,"tokens":%q,"group":[%q],"time":[%q,"09:30"]}`+"\n",
			d.ID, strings.Join(d.Terms, " "), group, d.Time.Format("02/01/2006"))
		docs = append(docs, d)
	}
	return docs, parts
}

func TestSumsGiveTheLocalFindings(t *testing.T) {
	docs, parts := datedDocuments()
	options := crf.Options{Sweeps: 30, Shards: 2, InitTopics: 12, NoSplitMerge: true}
	d := driver{TB: t, header: header{Sampler: options, Themes: 6, Period: "week"}, parts: parts}
	file, results := d.fit()
	got := must(hdptopics.Decode(bytes.NewReader(file)))
	want := must(hdptopics.Fit(t.Context(), func(yield func(corpus.Document, error) bool) {
		for i := 0; i < len(docs) && yield(docs[i], nil); i++ {
		}
	}, hdptopics.Options{Sampler: options, Themes: 6, Period: "week", Chains: 1}))

	for i, doc := range want.Documents() {
		if r := results[i]; r.ID != doc.ID || r.Group != doc.Group || r.Time != doc.Time.Format(time.RFC3339) || r.ThemeName != got.Themes()[r.Theme-1].Label {
			t.Fatalf("row %d is %+v, want %+v", i, r, doc)
		}
	}
	if len(want.Findings()) < 2 || len(want.Events()) == 0 {
		t.Fatalf("too little was planted: %+v, %+v", want.Findings(), want.Events())
	}
	if !strings.Contains(strings.Join(got.Notes(), " "), "left 1 stray date out") {
		t.Errorf("the notes are %q", got.Notes())
	}
	answers := func(m *hdptopics.Model) string {
		unit, periods := m.ByTime()
		var lines []string
		for _, s := range append(periods, m.ByGroup()...) {
			lines = append(lines, fmt.Sprintln(unit, s.Name, s.Start, s.End, s.Documents, s.Tokens, s.Topics))
			for _, theme := range s.Themes {
				lines = append(lines, fmt.Sprintf("%d %d %d %.6f %.6f\n", theme.Theme, theme.Documents, theme.Tokens, theme.Low, theme.High))
			}
		}
		for _, f := range m.Findings() {
			lines = append(lines, fmt.Sprintln(f.Theme, f.Group, f.Share, f.Base, f.Early, f.Late, f.Mixed, f.P))
		}
		return strings.Join(lines, "") + fmt.Sprint(m.Events())
	}
	if answers(got) != answers(want) {
		t.Errorf("got\n%s\nwant\n%s", answers(got), answers(want))
	}

	// Other themes have their exact shares, and intervals that are a little wider.
	for name, change := range map[string]func(*hdptopics.Model) (*hdptopics.Model, error){
		"fewer themes": func(m *hdptopics.Model) (*hdptopics.Model, error) { return m.WithThemes(3) },
		"merged topics": func(m *hdptopics.Model) (*hdptopics.Model, error) {
			codes := m.Codebook()
			codes[0].Name, codes[1].Name, codes[1].Theme = "one", "one", codes[0].Theme
			return m.Edit(codes)
		},
	} {
		local := must(change(want)).ByGroup()
		for i, group := range must(change(got)).ByGroup() {
			if !reflect.DeepEqual(group.Topics, local[i].Topics) || !slices.EqualFunc(group.Themes, local[i].Themes, func(a, b hdptopics.ThemeTally) bool {
				return a.Tokens == b.Tokens && a.High-a.Low > b.High-b.Low-1e-9 && math.Abs(a.High-b.High) < 0.02
			}) {
				t.Errorf("%s: got %+v, want %+v", name, group, local[i])
			}
		}
	}
}

func TestDatesThatCannotBeReadAreReported(t *testing.T) {
	dates := newDating()
	for _, written := range []string{"01/02/2024", "soon", "", "2024-02-01"} {
		dates.see(row{corpus.Document{Source: "in:1"}, "in", []string{written}}, "")
	}
	warnings := dates.settle("")
	if len(warnings) != 2 || !strings.Contains(warnings[0], "1 date that could have the day or the month first") || !strings.Contains(warnings[1], `"soon" in in:1`) {
		t.Errorf("the warnings are %q", warnings)
	}
}
