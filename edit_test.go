package hdptopics

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/corpus"
)

func mustEdit(t testing.TB, m *Model, codes ...Code) *Model {
	t.Helper()
	edited, err := m.Edit(codes)
	if err != nil {
		t.Fatal(err)
	}
	checkModel(t, edited)
	return edited
}

// titles returns what a topic of the unedited model, and its theme, are called.
func titles(m *Model, id int) [2]string {
	topic := m.topics[slices.IndexFunc(m.topics, func(t Topic) bool { return slices.Contains(t.Parts, id) })]
	return [2]string{topic.Title(), m.themes[topic.Theme-1].Title()}
}

func TestEditsSurviveAndAreUndone(t *testing.T) {
	m := sixSubjects(t)
	original, first, second, third := m.Codebook(), m.themes[0].Topics, m.themes[1].Topics, m.themes[2].Topics
	codes := slices.Clone(original)
	for _, id := range first {
		codes[id-1].Theme = " Money  matters"
	}
	codes[first[0]-1].Name, codes[first[1]-1].Name = "Pay", "pay"
	codes[second[0]-1].Theme = m.themes[2].Label
	codes[second[1]-1].Name = "noise"
	codes[third[1]-1].Name = m.topics[third[0]-1].Label
	edited := mustEdit(t, m, codes...)
	if len(edited.topics) != len(m.topics)-2 || len(edited.themes) != len(m.themes)+1 || !edited.themes[len(m.themes)].Noise {
		t.Fatalf("%d topics in the themes %+v", len(edited.topics), edited.themes)
	}
	if renamed := edited.themes[edited.topics[first[0]-1].Theme-1]; renamed.Label != m.themes[0].Label {
		t.Errorf("the renamed theme has the label %q", renamed.Label)
	}
	cut, _ := edited.WithThemes(4)
	if len(cut.themes) != 4 {
		t.Errorf("cut into %d themes, not 4", len(cut.themes))
	}
	for name, m := range map[string]*Model{
		"edited": edited, "saved": reloaded(t, edited), "cut": cut, "edited again": mustEdit(t, m, edited.Codebook()...),
		"updated": mustUpdate(t, mustUpdate(t, edited, families(12, 0, 6)), families(100, 0, 1, 6)),
	} {
		pay := m.Infer(corpus.Document{Terms: []string{m.Unedited().Words(first[1], 1)[0].Word}})
		if got := titles(m, first[1]); !strings.EqualFold(got[0], "pay") || got[1] != "Money matters" || m.topics[pay.Topic-1].Name != got[0] {
			t.Errorf("%s: the merged topic is %q, and its word is in topic %d", name, got, pay.Topic)
		}
		if titles(m, second[0])[1] != titles(m, third[0])[1] || titles(m, third[1]) != titles(m, third[0]) || titles(m, second[1])[1] != "noise" {
			t.Errorf("%s: %q, %q, %q, %q", name, titles(m, second[0]), titles(m, second[1]), titles(m, third[0]), titles(m, third[1]))
		}
	}
	if undone := mustEdit(t, reloaded(t, edited), original...); !bytes.Equal(encoded(t, undone), encoded(t, m)) {
		t.Error("the original codebook does not bring the model back")
	}
}

func TestAnyCodebookGivesASoundModel(t *testing.T) {
	m, rng := sixSubjects(t), rand.New(rand.NewPCG(3, 4))
	for range 20 {
		var codes []Code
		for _, id := range rng.Perm(len(m.topics))[:rng.IntN(len(m.topics))+1] {
			code := Code{Topic: id + 1, Name: []string{"", "a", "b", "noise", m.topics[0].Label}[rng.IntN(5)]}
			if code.Name == "" {
				code.Theme = []string{"x", "y", "2", m.themes[0].Label}[rng.IntN(4)]
			}
			codes = append(codes, code)
		}
		edited := mustEdit(t, m, codes...)
		if again := mustEdit(t, m, edited.Codebook()...); dump(again) != dump(reloaded(t, edited)) {
			t.Fatalf("%v does not survive its own codebook", codes)
		}
	}
}

func TestBadCodebooks(t *testing.T) {
	for want, codes := range map[string][]Code{
		"no topic 0":       {{}},
		"no topic 999":     {{Topic: 999}},
		"topic 2 is in":    {{Topic: 2}, {Topic: 2}},
		"different themes": {{1, "same", "here", ""}, {2, "same", "there", ""}},
		"key is damaged":   {{1, "a", "b", "k"}},
	} {
		_, err := sixSubjects(t).Edit(codes)
		wantError(t, err, want)
	}
}
