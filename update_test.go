package hdptopics

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/fitted"
)

func mustUpdate(t *testing.T, m *Model, docs ...[]corpus.Document) *Model {
	t.Helper()
	next, err := m.Update(t.Context(), each(docs...), Options{})
	if err != nil {
		t.Fatal(err)
	}
	checkModel(t, next)
	return next
}

// largeNew returns the lists of the new topics that hold 2% of the tokens.
func largeNew(m *Model) (found []int) {
	for _, topic := range m.Topics() {
		if topic.New && topic.Share > 0.02 {
			found = append(found, listOf(m, topic.ID))
		}
	}
	return found
}

func TestUpdateAddsATopicAndKeepsIDs(t *testing.T) {
	old := mustFit(t, each(drawn(200, 0, 1)), Options{})
	before := encoded(t, old)
	m := mustUpdate(t, old, drawn(150, 2)) // the largest topic, but not number 1
	if !bytes.Equal(before, encoded(t, old)) {
		t.Error("the old model changed")
	}
	checkLists(t, m, 3)
	for _, topic := range old.Topics() {
		if now := m.topics[topic.ID-1]; now.New || listOf(m, now.ID) != listOf(old, topic.ID) {
			t.Errorf("topic %d was %q and is %+v", topic.ID, topic.Label, now)
		}
	}
	if got := largeNew(m); !slices.Equal(got, []int{2}) || m.TopicsBySize()[0].ID != len(old.topics)+1 {
		t.Errorf("the new topics are of the lists %v", got)
	}
	if d := m.Infer(corpus.Document{Text: "piano"}); listOf(m, d.Topic) != 2 {
		t.Errorf("a new word gives %+v", d)
	}
	if again := mustUpdate(t, m, drawn(61, 1, 2)); largeNew(again) != nil || again.Run().Updates != 2 {
		t.Errorf("old stories give new topics of the lists %v", largeNew(again))
	}
}

func TestUpdateKnowsWhatItHas(t *testing.T) {
	docs := append(threeLists(), texts("the and of", strings.Repeat("apple pear the plum ", 40))...)
	old := mustFit(t, each(docs), Options{})
	if m := mustUpdate(t, old, docs); m != old {
		t.Errorf("the same documents give %+v", m.Totals())
	}
	long := docs[len(docs)-1]
	m := mustUpdate(t, old, docs, []corpus.Document{
		{ID: "copy", Text: docs[0].Text},
		{ID: docs[1].ID, Text: "golf judo golf"},
		{ID: long.ID, Text: long.Text + " apple"},
	})
	if m.Rows() != old.Rows()+3 {
		t.Fatalf("%d rows became %d", old.Rows(), m.Rows())
	}
	for i, want := range []Document{{ID: "copy", Status: corpus.Duplicate}, {ID: docs[1].ID + "#2"}, {ID: long.ID + "#2"}} {
		if d, _ := m.Document(old.Rows() + i); d.ID != want.ID || d.Status != want.Status {
			t.Errorf("new row %d is %+v, want %s, %v", i, d, want.ID, want.Status)
		}
	}
	_, err := old.Update(t.Context(), each([]corpus.Document{{ID: "new", Text: "of the"}}), Options{})
	if want := "no usable text: no word left after cleaning (1 of 1)"; err == nil || err.Error() != want {
		t.Errorf("got the error %v, want %q", err, want)
	}
}

func assembled(t testing.TB, m *Model) *Model {
	t.Helper()
	p := Parts{
		Lexicon: m.counts.Lexicon, Menu: m.counts.Menu, Trace: m.run.Chains[0].Trace, Settled: true, Options: crf.Options{Shards: 1},
		Empty: 2, Documents: make([]int, len(m.topics)), Examples: make([][]Example, len(m.topics)),
	}
	for _, topic := range m.topics {
		p.Documents[topic.MenuIndex], p.Examples[topic.MenuIndex] = topic.Documents, topic.Examples
	}
	bare, err := Assemble(p)
	if err != nil {
		t.Fatal(err)
	}
	return bare
}

func TestSavedModelRemembersWhetherCopiesAreFitted(t *testing.T) {
	for keep, want := range map[bool]int{false: 3, true: 4} {
		full := mustFit(t, each(drawn(200, 0, 1)), Options{Text: corpus.Options{KeepDuplicates: keep}})
		for _, m := range []*Model{full, assembled(t, full)} {
			before := m.Totals().Documents
			for _, id := range []string{"first", "copy"} {
				loaded, err := Decode(bytes.NewReader(encoded(t, m)))
				if err == nil {
					m, err = loaded.Update(t.Context(), each([]corpus.Document{{ID: id, Text: "apple and pear"}, {Terms: []string{"plum"}}}), Options{})
				}
				if err != nil {
					t.Fatal(err)
				}
			}
			if added := m.Totals().Documents - before; added != want {
				t.Errorf("KeepDuplicates %v: %d documents were fitted, want %d", keep, added, want)
			}
		}
	}
}

func TestAssembledModel(t *testing.T) {
	full := mustFit(t, each(drawn(200, 0, 1)), Options{})
	m, err := Decode(bytes.NewReader(encoded(t, assembled(t, full))))
	if err != nil {
		t.Fatal(err)
	}
	for i, topic := range m.Topics() {
		if want := full.topics[i]; topic.Label != want.Label || topic.Documents != want.Documents || !slices.Equal(topic.Examples, want.Examples) {
			t.Errorf("topic %+v, want %+v", topic, want)
		}
	}
	if _, periods := m.ByTime(); m.Rows() != 0 || m.Totals().Rows() != full.Totals().Documents+2 || m.ByGroup() != nil || periods != nil {
		t.Errorf("%d rows and the totals %+v", m.Rows(), m.Totals())
	}
	if d := m.Infer(corpus.Document{Text: "apple"}); listOf(m, d.Topic) != 0 {
		t.Errorf("an apple gives %+v", d)
	}
	if e, err := m.Evaluate(t.Context(), EvaluateOptions{HeldOut: each(drawn(20, 0, 1))}); err != nil || e.NPMI != nil || e.Perplexity == nil {
		t.Errorf("evaluated as %+v, %v", e, err)
	}
	next, err := m.Update(t.Context(), each(drawn(100, 2)), Options{})
	if err != nil || !slices.Equal(largeNew(next), []int{2}) || !slices.Equal(next.topics[0].Examples, m.topics[0].Examples) {
		t.Errorf("the update failed: %v", err)
	}

	_, err = Assemble(Parts{Lexicon: full.counts.Lexicon, Menu: full.counts.Menu})
	wantError(t, err, "document counts for 0")
	_, err = Assemble(Parts{})
	wantError(t, err, "needs a lexicon")
}

func TestSmallUpdatesActAsOne(t *testing.T) {
	story := drawn(60, 2)
	for i := range story {
		story[i].Text = strings.Join(strings.Fields(story[i].Text)[:3], " ")
	}
	old := mustFit(t, each(drawn(200, 0, 1)), Options{Text: corpus.Options{KeepDuplicates: true}})
	for seed := range uint64(3) {
		m, closings := old, 0
		for docs := range slices.Chunk(story, 4) {
			loaded, err := Decode(bytes.NewReader(encoded(t, m)))
			if err == nil {
				m, err = loaded.Update(t.Context(), each(docs), Options{Sampler: crf.Options{Seed: seed + 1, Sweeps: 100}})
			}
			if err != nil {
				t.Fatal(err)
			}
			if checkModel(t, m); m.counts.Open == nil {
				closings++
			}
		}
		homes := map[int]int{}
		for row, d := range m.Documents() {
			if was, _ := old.Document(min(row, old.Rows()-1)); row >= old.Rows() {
				homes[d.Topic]++
			} else if d.Topic != was.Topic {
				t.Fatalf("row %d of the fit has moved", row)
			}
		}
		if homes[len(old.topics)+1] < len(story)-2 || closings != 1 {
			t.Errorf("seed %d: the story lies in the topics %v, after %d closings", seed+1, homes, closings)
		}
	}
}

func TestOpenTopicKeepsItsID(t *testing.T) {
	old := mustFit(t, each(drawn(200, 0)), Options{})
	m := mustUpdate(t, mustUpdate(t, old, drawn(8, 1)), drawn(20, 2))
	first, second := m.topics[len(old.topics)], m.topics[len(old.topics)+1]
	if listOf(m, first.ID) != 1 || first.New || listOf(m, second.ID) != 2 || !second.New {
		t.Errorf("the two updates gave %+v and %+v", first, second)
	}
	for _, open := range []fitted.Open{{Bags: 1 << 30}, {Bags: 1}, {Bags: 1, Tables: m.counts.Open.Tables}} {
		damaged := reloaded(t, m)
		damaged.counts.Open = &open
		_, err := damaged.Update(t.Context(), each(drawn(3, 2)), Options{})
		wantError(t, err, "damaged")
	}
}

func TestRepeatedUpdateChangesNothing(t *testing.T) {
	opening := strings.Repeat("apple the pear the plum the ", 20)
	docs := append(drawn(40, 0, 1),
		corpus.Document{ID: "long", Text: opening + "golf judo"},
		corpus.Document{ID: "long", Text: opening + strings.Repeat("judo the golf the ", 30)})
	more := drawn(300, 2)
	for i := range more {
		if i%10 == 0 {
			more[i].Text += " golf judo" // a new phrase of two old words
		}
	}
	m := mustUpdate(t, mustFit(t, each(docs), Options{Text: corpus.Options{MinDocs: 1}}), docs, more)
	if !slices.ContainsFunc(m.Vocabulary(), func(term Term) bool { return term.Word == "golf judo" }) {
		t.Fatal("the phrase was not joined")
	}
	if again := mustUpdate(t, m, docs, more); again != m || m.Rows() != len(docs)+len(more) {
		t.Errorf("%d documents became %d rows, and then %d", len(docs)+len(more), m.Rows(), again.Rows())
	}
}

func TestAPhraseThatIsGainedMakesNoDocumentNew(t *testing.T) {
	docs := append(drawn(40, 0, 1), corpus.Document{ID: "long", Text: strings.Repeat("apple the pear the plum the ", 20) + "golf judo the apple"})
	more := drawn(300, 2)
	for i := range more { // "golf" is also common alone, and so stays beside the phrase
		more[i].Text += []string{" the golf judo", " the golf", " the golf", "", "", "", "", "", "", ""}[i%10]
	}
	m := mustUpdate(t, mustFit(t, each(docs), Options{Text: corpus.Options{MinDocs: 1}}), docs, more)
	if !slices.ContainsFunc(m.Vocabulary(), func(term Term) bool { return term.Word == "golf judo" }) {
		t.Fatal("the phrase was not joined")
	}
	if again := mustUpdate(t, m, docs, more); again != m {
		t.Errorf("%d rows became %d", m.Rows(), again.Rows())
	}
}

func TestANewStoryIsNewEvenInAnOldCrumb(t *testing.T) {
	o := Options{Text: corpus.Options{MinDocs: 1}, Sampler: crf.Options{Sweeps: 60}}
	old := mustFit(t, each(families(600, 0, 1, 2, 3, 4, 5), texts("hammer chisel wrench")), o)
	o.Sampler.Gamma = 1e-9 // so that no topic opens
	m, err := old.Update(t.Context(), each(drawn(1, 3)), o)
	if err != nil || len(m.topics) != len(old.topics) {
		t.Fatalf("a topic opened, or %v", err)
	}
	for _, now := range m.topics {
		if crumb := now.ID == len(m.topics); now.New != crumb {
			t.Errorf("got %+v", now)
		}
	}
}

func TestARowThatIsReadBetterIsNotNew(t *testing.T) {
	docs := threeLists()
	for i := range docs {
		docs[i].ID, docs[i].Columns, docs[i].Values = strconv.Itoa(i), []string{"id"}, []string{""}
	}
	changed := func(change func(text string) string) []corpus.Document {
		changed := slices.Clone(docs)
		for i := range changed {
			changed[i].Text = change(docs[i].Text)
		}
		return changed
	}
	for name, c := range map[string]struct {
		then, now []corpus.Document
		added     int
	}{
		"with its title":     {docs, changed(func(s string) string { return "A title\n\n" + s }), 0},
		"with its body":      {docs, changed(func(s string) string { return s + "\n\nA body" }), 0},
		"without its footer": {changed(func(s string) string { return s + " " + s[:strings.Index(s, " ")] }), docs, 0},
		"with more to say":   {docs, changed(func(s string) string { return s + " " + s[:strings.Index(s, " ")] }), len(docs)},
	} {
		m := mustFit(t, each(c.then), Options{Chains: 1, Text: corpus.Options{KeepDuplicates: true}})
		if m, err := m.Update(t.Context(), each(c.now), Options{}); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if added := m.Rows() - len(docs); added != c.added {
			t.Errorf("%s: %d rows were added, want %d", name, added, c.added)
		}
	}
}
