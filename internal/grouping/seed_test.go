package grouping

import (
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/testkit/planting"
)

func TestSeedWordsAreCutAsTextIs(t *testing.T) {
	docs := planting.Documents(60, 0, 1)
	for i := range 20 {
		docs[i].Text += " in Hong Kong"
	}
	c, err := corpus.Build(t.Context(), planting.Each(docs), corpus.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for word, want := range map[string]string{"Apples": "apple", "Hong Kong": "hong kong", "kong": "hong kong", "the": "", "a lemon zzz": "lemon"} {
		var got []string
		for _, id := range c.Lexicon.Find(word) {
			got = append(got, c.Lexicon.Word(int(id)))
		}
		if strings.Join(got, ",") != want {
			t.Errorf("%q stands for %q, want %q", word, got, want)
		}
	}
}
