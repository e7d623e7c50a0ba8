package hdptopics_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/testkit/planting"
)

func TestWholeTextsSurviveAnUpdateAndTheFile(t *testing.T) {
	var docs []corpus.Document
	for i := range 30 {
		text := fmt.Sprintf("Report%d\n\n%s", i, strings.Repeat([]string{"apple pear plum ", "goal match coach "}[i%2], 1+3*i))
		docs = append(docs, corpus.Document{ID: fmt.Sprint(i), Text: text + "end"})
	}
	docs = append(docs, corpus.Document{ID: "copy", Text: docs[15].Text})
	o := hdptopics.Options{Sampler: crf.Options{Sweeps: 5}}
	first, err := hdptopics.Fit(t.Context(), planting.Each(docs[:20]), o)
	if err != nil {
		t.Fatal(err)
	}
	m, err := first.Update(t.Context(), planting.Each(docs), o)
	if err != nil {
		t.Fatal(err)
	}
	var file bytes.Buffer
	if err := m.Encode(&file); err != nil {
		t.Fatal(err)
	}
	if m, err = hdptopics.Decode(&file); err != nil {
		t.Fatal(err)
	}
	for row, d := range docs {
		want := d.Text
		if len(want) <= 280 {
			want = d.Excerpt()
		}
		if got := m.Text(row); got.Text != want || got.Cut {
			t.Errorf("row %d has %+v, want %q", row, got, want)
		}
	}
	if got, want := m.Run().TopicsBefore, len(first.Topics()); got != want {
		t.Errorf("the update started from %d topics, want %d", got, want)
	}
}
