package hdptopics

import (
	"io"
	"slices"
	"testing"

	"github.com/hdptopics/hdptopics/corpus"
)

// The command's tests compare the scores with those of an independent scorer.
func TestEvaluateKnownAnswers(t *testing.T) {
	docs := threeLists()
	m := mustFit(t, each(docs), Options{})
	e, err := m.Evaluate(t.Context(), EvaluateOptions{HeldOut: each(drawn(90, 0, 1, 2), docs[:5])})
	if err != nil {
		t.Fatal(err)
	}
	// Given its list, a word is one of ten.
	if *e.Perplexity < 9.8 || *e.Perplexity > 10.5 || e.HeldOut.Documents != 95 || e.HeldOut.Seen != 5 || e.HeldOut.NMI < 0.99 {
		t.Errorf("perplexity %v on %+v", *e.Perplexity, e.HeldOut)
	}
	// A word is in 72% of its list's documents and a pair in 50%: log(.166/.24²)/-log(.166) = .59.
	if *e.NPMI < 0.54 || *e.NPMI > 0.64 || e.NMI < 0.98 || e.ARI < 0.98 || e.Labelled != 300 || e.EffectiveTopics > 3.2 {
		t.Errorf("NPMI %v, %+v, %+v", *e.NPMI, e, e.Agreement)
	}
	unrelated := slices.Repeat([]string{"odd", "even"}, 150)
	if e, _ := m.Evaluate(t.Context(), EvaluateOptions{Labels: unrelated}); e.NMI > 0.02 || e.Perplexity != nil {
		t.Errorf("unrelated labels give %+v", e.Agreement)
	}
	_, err = m.Evaluate(t.Context(), EvaluateOptions{Labels: unrelated[1:]})
	wantError(t, err, "299 labels")
	_, err = m.Evaluate(t.Context(), EvaluateOptions{HeldOut: each(drawn(5, 4))})
	wantError(t, err, "no held-out document")
	_, err = m.Evaluate(t.Context(), EvaluateOptions{HeldOut: each([]corpus.Document{{Source: "a.csv", Err: io.ErrUnexpectedEOF}})})
	wantError(t, err, "a.csv could not be read: unexpected EOF")
}
