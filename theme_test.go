package hdptopics

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/hdptopics/hdptopics/corpora"
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
)

// families returns documents on some subjects of four stories each. A story has
// six words of its own, and shares four with the others of its subject.
func families(documents int, subjects ...int) []corpus.Document {
	rng := rand.New(rand.NewPCG(uint64(documents), 7))
	docs := make([]corpus.Document, documents)
	for i := range docs {
		subject, story := subjects[i%len(subjects)], rng.IntN(4)
		docs[i] = corpus.Document{ID: fmt.Sprint(subject, "-", i), Group: fmt.Sprint("subject", subject)}
		for range 10 {
			word := fmt.Sprintf("s%dt%dw%d", subject, story, rng.IntN(6))
			if rng.IntN(5) < 2 {
				word = fmt.Sprintf("s%dw%d", subject, rng.IntN(4))
			}
			docs[i].Terms = append(docs[i].Terms, word)
		}
	}
	return docs
}

var familyModel = sync.OnceValues(func() (*Model, error) {
	return Fit(context.Background(), each(families(600, 0, 1, 2, 3, 4, 5)), Options{Sampler: crf.Options{Sweeps: 60}})
})

func sixSubjects(t testing.TB) *Model {
	t.Helper()
	m, err := familyModel()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// checkThemes requires that the themes agree with the topics and the documents.
func checkThemes(t testing.TB, m *Model) {
	t.Helper()
	mains, titles, members := map[int]int{}, map[string]bool{}, 0
	for row, d := range m.Documents() {
		if (d.Theme > 0) != (d.Topic > 0) {
			t.Fatalf("row %d has topic %d and theme %d", row, d.Topic, d.Theme)
		} else if d.Status == corpus.OK {
			mains[d.Theme]++
		}
	}
	for i, theme := range m.Themes() {
		tokens, words := 0, 0
		for _, id := range theme.Topics {
			if tokens += m.topics[id-1].Tokens; m.topics[id-1].Theme != theme.ID {
				t.Fatalf("topic %d is listed in theme %d, but says %d", id, theme.ID, m.topics[id-1].Theme)
			}
		}
		for _, w := range m.ThemeWords(theme.ID, -1) {
			words += w.Count
		}
		if theme.ID != i+1 || theme.Tokens != tokens || words != tokens || theme.Documents != mains[theme.ID] ||
			theme.Label == "" || titles[theme.Title()] || (tokens > 0) != (len(theme.Examples) > 0) {
			t.Fatalf("theme %d is unsound: %+v", i+1, theme)
		}
		if i > 0 && m.run.Updates == 0 && !theme.Noise && theme.Tokens > m.themes[i-1].Tokens {
			t.Fatalf("theme %d is larger than the one before", theme.ID)
		}
		titles[theme.Title()], members = true, members+len(theme.Topics)
	}
	if members != len(m.topics) {
		t.Fatalf("the themes hold %d of %d topics", members, len(m.topics))
	}
}

func themeAgreement(t testing.TB, m *Model) float64 {
	t.Helper()
	e, err := m.Evaluate(t.Context(), EvaluateOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return e.ByTheme.AMI
}

func reloaded(t testing.TB, m *Model) *Model {
	t.Helper()
	loaded, err := Decode(bytes.NewReader(encoded(t, m)))
	if err != nil {
		t.Fatal(err)
	}
	return loaded
}

func TestThemesAreTheSubjects(t *testing.T) {
	m := sixSubjects(t)
	checkModel(t, m)
	if ami := themeAgreement(t, m); len(m.topics) < 20 || len(m.themes) != 6 || ami != 1 || m.Weak() != "" {
		t.Errorf("%d topics in %d themes, AMI %v, %q", len(m.topics), len(m.themes), ami, m.Weak())
	}
	for _, d := range m.Documents() {
		if got := m.Infer(corpus.Document{Terms: []string{"s" + d.ID[:1] + "t2w1"}}); got.Theme != d.Theme {
			t.Fatalf("a word of the subject of %s is in theme %d, not %d", d.ID, got.Theme, d.Theme)
		}
	}
	if bare := assembled(t, m); len(bare.themes) != 6 || bare.themes[0].Documents == 0 {
		t.Errorf("the topics' words alone give %+v", bare.themes)
	}
}

func TestFewTopicsAreTheirOwnThemes(t *testing.T) {
	if m := mustFit(t, each(threeLists()), Options{}); len(m.themes) != len(m.topics) {
		t.Errorf("%d themes of %d topics", len(m.themes), len(m.topics))
	}
}

func TestCutsAreNested(t *testing.T) {
	m := sixSubjects(t)
	var coarser *Model
	for n := 1; n <= len(m.topics)+1; n++ {
		cut, err := m.WithThemes(n)
		if err != nil || len(cut.themes) != min(n, len(m.topics)) {
			t.Fatalf("asked for %d themes: %v", n, err)
		}
		checkModel(t, cut)
		for _, theme := range cut.themes {
			for _, id := range theme.Topics {
				if coarser != nil && coarser.topics[id-1].Theme != coarser.topics[theme.Topics[0]-1].Theme {
					t.Fatalf("theme %d of %d lies across two of the cut before", theme.ID, n)
				}
			}
		}
		coarser = cut
	}
	if back, _ := reloaded(t, coarser).WithThemes(len(m.themes)); !bytes.Equal(encoded(t, back), encoded(t, m)) {
		t.Error("cutting at the first number again gives another model")
	}
	_, err := m.WithThemes(0)
	wantError(t, err, "at least 1")
}

func TestAnUpdateKeepsTheThemes(t *testing.T) {
	m := sixSubjects(t)
	next := mustUpdate(t, m, families(300, 6, 6, 0))
	for i, topic := range m.topics {
		if next.topics[i].Theme != topic.Theme {
			t.Errorf("topic %d moved from theme %d to %d", topic.ID, topic.Theme, next.topics[i].Theme)
		}
	}
	if ami := themeAgreement(t, next); len(next.themes) != 7 || ami != 1 {
		t.Errorf("%d themes, AMI %v", len(next.themes), ami)
	}
}

func TestShuffledWordsAreWeak(t *testing.T) {
	c, err := corpus.Build(t.Context(), corpora.Posts(), corpus.Options{})
	if err != nil {
		t.Fatal(err)
	}
	words := slices.Concat(c.Bags...)
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(words), func(i, j int) { words[i], words[j] = words[j], words[i] })
	docs := make([]corpus.Document, len(c.Bags))
	for i, bag := range c.Bags {
		for range bag {
			docs[i].Terms, words = append(docs[i].Terms, c.Lexicon.Word(int(words[0]))), words[1:]
		}
		docs[i].ID = fmt.Sprint(i)
	}
	o := Options{Sampler: crf.Options{Sweeps: 60}}
	if m := mustFit(t, each(docs), o); !strings.Contains(reloaded(t, m).Weak(), "weak") {
		t.Error("shuffled words are not called weak")
	}
	if m := mustFit(t, corpora.Posts(), o); m.Weak() != "" {
		t.Error("the posts are called weak")
	}
}

func TestSeedsNameThemes(t *testing.T) {
	seeds := []Seed{{"First", []string{"s0w0", "s0w1", "unheard"}}, {"Story", []string{"s1t0w0", "s1t0w1"}}, {"Later", []string{"s6w0", "s6w1"}}}
	m := reloaded(t, mustFit(t, each(families(600, 0, 1, 2, 3, 4, 5)), Options{Seeds: seeds, Sampler: crf.Options{Sweeps: 60}}))
	check := func(m *Model, name, prefix string) {
		t.Helper()
		for row, d := range m.Documents() {
			want := slices.ContainsFunc(m.AppendTokens(nil, row), func(t Token) bool { return strings.HasPrefix(m.counts.Lexicon.Word(t.Word), prefix) })
			if got := m.themes[d.Theme-1].Name == name; got != want {
				t.Fatalf("%s is in %q: %v, want %v", d.ID, name, got, want)
			}
		}
	}
	check(m, "First", "s0")
	check(m, "Story", "s1t0")
	notes, last := strings.Join(m.Notes(), "\n"), m.themes[len(m.themes)-1]
	if last.Name != "Later" || last.Topics != nil || !strings.Contains(notes, `lacks "unheard"`) || !strings.Contains(notes, `"Later" is empty`) {
		t.Errorf("the last theme is %+v, and the notes are %s", last, notes)
	}
	cut, _ := m.WithThemes(3)
	check(cut, "First", "s0")
	check(mustUpdate(t, m, families(200, 6)), "Later", "s6")

	wantError(t, Options{Seeds: []Seed{seeds[0], {"first", []string{"x"}}}}.Validate(), "two seeds")
	wantError(t, Options{Seeds: []Seed{{Name: "bare"}}}.Validate(), "no words")
}
