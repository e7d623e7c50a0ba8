package corpus

import (
	"os"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/internal/testkit/testenv"
)

// sharedLines reads real posts, without the id and date that some have in front.
func sharedLines(t *testing.T, name string) []Document {
	data, err := os.ReadFile(testenv.Shared(t, "data/raw/"+name))
	if err != nil {
		t.Fatal(err)
	}
	var docs []Document
	for line := range strings.Lines(string(data)) {
		docs = append(docs, Document{Text: line[strings.LastIndexByte(line, '|')+1:]})
	}
	return docs
}

func TestRealTweetsInTwoLanguages(t *testing.T) {
	english, german := sharedLines(t, "health-tweets/KaiserHealthNews.txt"), sharedLines(t, "german-tweets.txt")
	equal(t, len(build(t, Options{}, english).Summary.Languages), 1)
	equal(t, build(t, Options{}, german).Summary.Languages[0].Language, "German")

	c := build(t, Options{KeepDuplicates: true}, append(english, german...))
	found := c.Summary.Languages
	t.Log(len(english), len(german), found)
	if len(found) != 2 || found[1].Language != "German" || found[1].Documents < len(german)*3/4 || found[1].Documents > len(german) {
		t.Errorf("%d English and %d German tweets give %v", len(english), len(german), found)
	}
	equal(t, spell(c.Lexicon, "Mr Obama also said that it isn't health insurance"), "obama|health|insurance|health insurance")
	equal(t, spell(c.Lexicon, "und das ist auch nicht in Berlin"), "berlin")
}
