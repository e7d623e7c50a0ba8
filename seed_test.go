package hdptopics

import (
	"slices"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
)

func TestASeededThemeTakesTheDocumentsThatUseItsWords(t *testing.T) {
	docs := drawn(120, 0, 1, 2, 3)
	for i := range 5 {
		docs[4*i].Text += " orchard"       // in a sixth of the documents on fruit
		docs[41+13*i].Text += " umbrellas" // on any subject
	}
	seeds := []Seed{{"Fruit", []string{"orchard"}}, {"Sport", []string{"ten*", "socc*"}}, {"Rain", []string{"umbrella"}}}
	for _, o := range []Options{{}, {Embed: meaningful().Embed}} {
		o.Seeds, o.Chains, o.Sampler = seeds, 1, crf.Options{Sweeps: 60}
		m := reloaded(t, mustFit(t, each(docs), o))
		if o.Embed != nil {
			m, _ = m.WithEncoder(t.Context(), *o.Embed)
		}
		nameOf := func(d Document) string { return m.Themes()[d.Theme-1].Name }
		for row, d := range m.Documents() {
			want := []string{"Fruit", "Sport", "", ""}[row%4]
			if strings.Contains(d.Excerpt, "umbrellas") && (want != "Sport" || nameOf(d) != want) {
				want = "Rain"
			}
			if nameOf(d) != want {
				t.Errorf("%q is in %q, want %q", d.Excerpt, nameOf(d), want)
			}
		}
		if d := m.Infer(corpus.Document{Text: "a piano and a violin in the orchard"}); nameOf(d) != "Fruit" {
			t.Errorf("a new document with a seed word is in %q", nameOf(d))
		}
		if slices.ContainsFunc(m.Notes(), func(note string) bool { return strings.Contains(note, "empty") }) {
			t.Error(m.Notes())
		}
	}
	wantError(t, Options{Seeds: []Seed{{"Sport", []string{"*ball"}}}}.Validate(), "any ending")
}

func TestEachTopicHasItsCoherence(t *testing.T) {
	m := mustFit(t, each(threeLists()), Options{Chains: 1, Sampler: crf.Options{Sweeps: 30}})
	e, err := m.Evaluate(t.Context(), EvaluateOptions{})
	if err != nil {
		t.Fatal(err)
	}
	// Two words of a list are each in p = (1 - .9^12)/3 of the documents, and together in
	// q = (1 - 2×.9^12 + .8^12)/3, so their NPMI is 2 log p / log q - 1 = .60.
	for _, npmi := range append(m.Coherence()[:3], *e.NPMI) {
		if npmi < 0.55 || npmi > 0.65 {
			t.Errorf("the topics have %v, and the model %v", m.Coherence(), *e.NPMI)
		}
	}
}
