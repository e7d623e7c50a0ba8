package hdptopics

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/store"
)

// rich returns a small model that uses every part of the file.
func rich(t testing.TB, c Checkpoint) *Model {
	t.Helper()
	docs := drawn(24, 0, 1)
	for i := range docs {
		docs[i].Source = fmt.Sprint("posts.txt:", i+1)
		docs[i].Time = time.Date(2024, 2, 1+i, 12, 0, 0, i, time.FixedZone("", 3600))
		docs[i].Text += []string{" and the crème brûlée", " in New York", ""}[i%3]
	}
	odd := append(texts("", docs[0].Text), corpus.Document{ID: "bad\xff", Err: errors.New("cut off"), Time: time.Unix(-1e11, 0)})
	o := Options{Name: "posts", Checkpoint: c, Chains: 2, Sampler: crf.Options{Sweeps: 20, Seed: 1 << 60}, Notes: func() []string { return []string{"a note"} }}
	m, err := mustFit(t, each(docs, odd), o).Update(t.Context(), each(drawn(12, 2)), o)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func withoutThemes(all []Slice) (printed []string) {
	for _, s := range all {
		printed = append(printed, fmt.Sprintf("{%v %v %v %v %v}", s.Name, s.Start, s.Documents, s.Tokens, s.Topics))
	}
	return printed
}

// dump1 prints all that a model of format 1 shows, without the names of Go fields.
func dump1(m *Model) string {
	var b strings.Builder
	show := func(v ...any) { fmt.Fprintln(&b, v...) }
	r, o := m.Run(), m.Run().Options
	show(m.Name(), m.Totals(), m.Notes(), m.Vocabulary())
	show(o.Sampler, o.Base, o.Seed, o.Sweeps, o.Shards, r.Sweeps, r.Settled, r.Alpha, r.Gamma, r.Eta, r.Updates, r.Kept, r.LogJoint, r.Topics)
	show(r.Chains)
	for _, t := range m.Topics() {
		stability, _ := json.Marshal(t.Stability)
		show(fmt.Sprint("{", t.ID, " ", t.Label, " ", t.Tokens, t.Documents, t.Share, t.Examples, nil, t.New, t.MenuIndex, "}"), string(stability), m.Words(t.ID, -1))
		fmt.Fprintf(&b, "%.4g\n", m.Distribution(t.ID))
	}
	for row, d := range m.Documents() {
		fmt.Fprintf(&b, "%+q %v %v\n", []string{d.ID, d.Source, d.Group, d.Excerpt, d.Status.String()}, d.Time, m.AppendTokens(nil, row))
		show(d.Tokens, d.Topic, d.Share, d.Topics)
	}
	unit, periods := m.ByTime()
	show(unit, withoutThemes(periods))
	show(withoutThemes(m.ByGroup()))
	for _, text := range []string{"Apples and pears", "a piano in New York", "zzz"} {
		d := m.Infer(corpus.Document{Text: text})
		show(text, d.Tokens, d.Topic)
	}
	return b.String()
}

func TestSaveAndLoad(t *testing.T) {
	m, dir := rich(t, Checkpoint{}), t.TempDir()
	if err := m.Save(filepath.Join(dir, FileName)); err != nil {
		t.Fatal(err)
	}
	loaded, err := Load(dir)
	if err != nil {
		t.Fatal(err)
	}
	if dump(loaded) != dump(m) || !bytes.Equal(encoded(t, loaded), encoded(t, m)) {
		t.Errorf("saved\n%s\nloaded\n%s", dump(m), dump(loaded))
	}
	more := drawn(20, 0, 3)
	if !bytes.Equal(encoded(t, mustUpdate(t, loaded, more)), encoded(t, mustUpdate(t, m, more))) {
		t.Error("the loaded model updates differently")
	}
	if _, err := Load(t.TempDir()); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("an empty folder gives %v", err)
	}
}

// richer adds what format 2 brought: a sentence model, seeds, a codebook and an open update.
func richer(t *testing.T) *Model {
	t.Helper()
	docs := drawn(36, 0, 1, 2)
	for i := range docs {
		docs[i].Time = time.Date(2024, 2, 1+i, 23, 30, 0, 0, time.FixedZone("", -5*3600))
		docs[i].Text += []string{" says the NHS", " in New York"}[i%2]
	}
	o := meaningful()
	o.Name, o.Reading, o.Sampler.Sweeps = "posts", map[string]string{"text-field": "body"}, 20
	o.Seeds = []Seed{{"Fruit", lists[0][:2]}, {"Metals", lists[4][:2]}}
	m := mustUpdate(t, mustFit(t, each(docs), o), drawn(6, 3))
	return mustEdit(t, m, Code{Topic: 1, Name: "Joined"}, Code{Topic: 2, Name: "Joined", Theme: "Mine"}, Code{Topic: 3, Name: "noise"})
}

func withoutKeys(codes []Code) (printed []string) {
	for _, c := range codes {
		printed = append(printed, fmt.Sprintf("{%v %v %v}", c.Topic, c.Name, c.Theme))
	}
	return printed
}

// dump2 is dump1 with all that format 2 stores besides.
func dump2(m *Model) string {
	var b strings.Builder
	show := func(v ...any) { fmt.Fprintln(&b, v...) }
	show(m.Reading(), m.Weak() != "", m.Embedded(), m.grouping.Seeds, m.grouping.Tree, withoutKeys(m.Codebook()), m.Unedited().counts.Open)
	for _, m := range []*Model{m, m.Unedited()} {
		for _, t := range m.Themes() {
			show(t.ID, t.Label, t.Name, t.Topics, t.Tokens, t.Documents, t.Examples, t.Noise)
		}
		for _, t := range m.Topics() {
			show(t.ID, t.Theme, t.Vague, t.Name, t.Noise, t.Parts)
		}
		for _, d := range m.Documents() {
			show(d.ID, d.Offset, d.Theme)
		}
	}
	return dump1(m) + b.String()
}

// richest adds what format 3 brought: passages, whole texts, columns, units, a namer's answers, and edits of whole themes.
func richest(t *testing.T) *Model {
	t.Helper()
	docs := drawn(48, 0, 1, 2, 4)
	for i := range docs {
		d := &docs[i]
		d.Text += []string{" with the fresh apple", " of a ripe pear"}[i%2]
		d.Time = time.Date(2024, 2, 1+3*i, 0, 0, 0, 0, time.UTC)
		d.Columns, d.Values, d.Unit = []string{"shop", "stars"}, []string{lists[5][i%3], fmt.Sprint(i%7, ".5")}, fmt.Sprint("author ", i/2)
	}
	docs[0].Text, docs[1].Text = strings.Repeat(docs[0].Text+". ", 4), strings.Repeat(docs[1].Text+". ", 40)+strings.Repeat(docs[2].Text+". ", 40)
	o := meaningful()
	o.Sampler.Sweeps, o.By, o.Period, o.Seeds = 20, []string{"shop", "stars"}, "month", []Seed{{"Fruit", lists[0][:2]}}
	m := mustName(t, mustFit(t, each(docs), o), byTopWord, "a test")
	codes := retheme(retheme(m.Codebook(), "Mine", m.themes[1].Topics...), "noise", m.themes[3].Topics...)
	codes[0].Name = "First"
	return mustUpdate(t, mustEdit(t, m, codes...), drawn(6, 3))
}

// dump is dump2 with all that format 3 stores besides.
func dump(m *Model) string {
	var b strings.Builder
	show := func(v ...any) { fmt.Fprintln(&b, v...) }
	show(m.Run().TopicsBefore, m.counts.ByPassage().Seating.Bags(), m.saved.Edits.Merged, m.saved.Edits.Order)
	for _, t := range m.Themes() {
		show(t.ID, t.NamedBy, t.Summary, t.Stability)
	}
	for _, t := range m.Topics() {
		show(t.ID, t.NamedBy, t.Summary)
	}
	for row := range m.Rows() {
		show(m.Text(row).Text)
		for _, c := range m.Columns() {
			if value := c.Value(row); c.Scores != nil {
				show(c.Name, c.Number(row))
			} else if value >= 0 {
				show(c.Name, c.Values[value].Name)
			}
		}
	}
	return dump2(m) + b.String()
}

// The fixtures are a saved rich, richer and richest model, and must never be written again.
func TestReleasedVersionsOpen(t *testing.T) {
	for i, dump := range []func(*Model) string{dump1, dump2, dump} {
		fixture := fmt.Sprint("api/fixtures/model-", i+1)
		m, err := Load(fixture + ".hdp")
		if err == nil && m.Embedded() {
			m, err = m.WithEncoder(t.Context(), *meaningful().Embed)
		}
		if err != nil {
			t.Fatal(err)
		}
		checkModel(t, m)
		want, err := os.ReadFile(fixture + ".txt")
		// That release listed a part of a merged topic under a theme that it had left.
		want = bytes.Replace(want, []byte("{1 Joined skiing, soccer, boxing}"), []byte("{1 Joined Mine}"), 1)
		if got := dump(m); err != nil || got != strings.ReplaceAll(string(want), "\r\n", "\n") {
			t.Errorf("%s.hdp does not hold what the text beside it says (%v), but:\n%s", fixture, err, got)
		}
		mustUpdate(t, m, drawn(20, 0, 3))
	}
}

func TestLaterFormatsKeepTheirAdditions(t *testing.T) {
	for _, m := range []*Model{richer(t), richest(t)} {
		loaded, err := reloaded(t, m).WithEncoder(t.Context(), *meaningful().Embed)
		if err != nil {
			t.Fatal(err)
		}
		if dump(loaded) != dump(m) {
			t.Errorf("saved\n%s\nloaded\n%s", dump(m), dump(loaded))
		}
	}
}

func TestAnyCutOrChangeIsFound(t *testing.T) {
	const headerBytes = 12
	data := encoded(t, rich(t, Checkpoint{}))
	for i := range data {
		if testing.Short() && i > headerBytes && i%37 > 0 {
			continue
		}
		_, err := Decode(bytes.NewReader(data[:i]))
		wantError(t, err, "cut off")

		want := "damaged"
		if i < 8 {
			want = "not a model file"
		} else if i < headerBytes {
			want = "use a newer hdptopics"
		}
		data[i] ^= 0x10
		_, err = Decode(bytes.NewReader(data))
		wantError(t, err, want)
		if data[i] ^= 0x10; t.Failed() {
			t.Fatalf("at byte %d of %d", i, len(data))
		}
	}
}

// FuzzDecode replaces one section, or the whole file. A section's checksum is
// then right, so the checks behind it are reached. What loads must be usable.
func FuzzDecode(f *testing.F) {
	file := encoded(f, rich(f, Checkpoint{}))
	sections, err := store.ModelFile.Read(bytes.NewReader(file), 0)
	if err != nil {
		f.Fatal(err)
	}
	for i, section := range append(slices.Clone(sections), file) {
		f.Add(uint8(i), section)
	}
	f.Fuzz(func(t *testing.T, which uint8, data []byte) {
		m, err := Decode(bytes.NewReader(data))
		if i := int(which) % (len(sections) + 1); i < len(sections) {
			m, err = decode(slices.Replace(slices.Clone(sections), i, i+1, data))
		}
		if err != nil {
			return
		}
		dump(m)
		if _, err := Decode(bytes.NewReader(encoded(t, m))); err != nil {
			t.Errorf("it loads, but not once saved again: %v", err)
		}
		// These may refuse, but must not panic.
		_, _ = m.Evaluate(t.Context(), EvaluateOptions{HeldOut: each(drawn(2, 0))})
		_, _ = m.Update(t.Context(), each(drawn(2, 1)), Options{Sampler: crf.Options{Sweeps: 1}})
	})
}
