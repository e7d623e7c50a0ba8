package hdptopics

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/corpus"
)

func withVectors(docs []corpus.Document) []corpus.Document {
	for i := range docs {
		docs[i].Vector = knowing(docs[i].Text)
	}
	return docs
}

func TestGivenVectorsActAsAnEncoderDoes(t *testing.T) {
	o := meaningful()
	o.Chains = 1
	encoded := mustFit(t, each(lone(150, 0, 1, 2)), o)
	o.Embed = nil
	m := reloaded(t, mustFit(t, each(withVectors(lone(150, 0, 1, 2))), o))
	for row, d := range m.Documents() {
		if want, _ := encoded.Document(row); d.Topic != want.Topic {
			t.Fatalf("row %d has topic %d, and by the encoder %d", row, d.Topic, want.Topic)
		}
	}
	checkPure(t, mustUpdate(t, m, withVectors(lone(60, 3, 0))), 4)

	for want, vector := range map[string][]float32{
		"has no vector": nil, "has 2 numbers": {1, 2}, "not a finite": slices.Repeat([]float32{float32(math.NaN())}, 40),
	} {
		d := corpus.Document{Text: "apple", Vector: vector}
		_, err := m.Update(t.Context(), each([]corpus.Document{d}), Options{})
		if wantError(t, err, want); !strings.Contains(m.Infer(d).Excerpt, want) {
			t.Errorf("a document that %s gives %+v", want, m.Infer(d))
		}
	}
	_, err := Fit(t.Context(), each(drawn(5, 0), withVectors(drawn(5, 1))), Options{})
	wantError(t, err, "words alone")
	_, err = Fit(t.Context(), each(withVectors(drawn(5, 1))), meaningful())
	wantError(t, err, "not both")
	_, err = encoded.Update(t.Context(), each(withVectors(drawn(5, 3))), Options{})
	wantError(t, err, "makes its own")
}

func TestATextWithNoKnownWordIsPlacedByItsVector(t *testing.T) {
	// The encoder finds "tennis" inside a word that is too rare for the vocabulary.
	o := Options{Chains: 1, Embed: meaningful().Embed, Text: corpus.Options{MinDocs: 2}}
	m := mustFit(t, each(texts("xtennisx", "", "@tennis 12", "XtennisX"), drawn(90, 0, 1, 2)), o)
	updated := mustUpdate(t, mustUpdate(t, m, texts("ytennisy")), texts("wtennisw"))
	first, _ := reloaded(t, m).Document(0)
	added, _ := updated.Document(m.Rows())
	for _, d := range []Document{first, added, m.Infer(corpus.Document{Text: "ztennisz"})} {
		if d.Status != corpus.OK || d.Tokens != 0 || listOf(m, d.Topic) != 1 || d.Theme != m.Topics()[d.Topic-1].Theme {
			t.Errorf("got %+v", d)
		}
	}
	if total := m.Totals(); total.Empty != 2 || total.Duplicates != 1 || m.Infer(corpus.Document{Text: "@tennis"}).Status != corpus.Empty {
		t.Errorf("the totals are %+v", total)
	}
}

func TestFamiliar(t *testing.T) {
	docs := drawn(600, 0, 1, 2)
	for _, o := range []Options{{Chains: 1}, {Chains: 1, Embed: meaningful().Embed}} {
		m, mean, unfamiliar := mustFit(t, each(docs[:300]), o), 0.0, 0
		for _, d := range docs[300:] {
			found := m.Infer(d)
			if mean += *found.Familiar / 300; found.Unfamiliar() {
				unfamiliar++
			}
		}
		if math.Abs(mean-0.5) > 0.1 || unfamiliar > 20 {
			t.Errorf("texts like the fitted ones have a mean of %.2f, and %d of 300 are unfamiliar", mean, unfamiliar)
		}
		for _, d := range drawn(20, 3) {
			if d.Text += " apple"; !m.Infer(d).Unfamiliar() {
				t.Errorf("%q has %v", d.Text, *m.Infer(d).Familiar)
			}
		}
	}
}
