package hdptopics

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
)

// speeches returns long documents that go through the chosen lists, with a paragraph
// of 120 words for each entry. They differ from each other by the offset.
func speeches(n, offset int, chosen ...int) []corpus.Document {
	docs := make([]corpus.Document, n)
	words := map[int][]string{}
	for _, list := range chosen {
		for _, d := range drawn(30*(n+offset)*len(chosen), list) {
			words[list] = append(words[list], strings.Fields(d.Text)...)
		}
	}
	for i := range docs {
		docs[i].ID, docs[i].Group = fmt.Sprint("speech", offset+i), fmt.Sprint(chosen)
		for j, list := range chosen {
			docs[i].Text += strings.Join(words[list][120*((offset+i)*len(chosen)+j):][:120], " ") + ".\n\n"
		}
	}
	return docs
}

func TestALongDocumentIsFittedByPassageAndReportedWhole(t *testing.T) {
	mostlySport := []int{0, 0, 1, 1, 1, 1, 1, 1, 2, 2}
	first := speeches(10, 0, mostlySport...)
	for _, o := range []Options{{}, {Embed: meaningful().Embed}} {
		o.Sampler = crf.Options{Sweeps: 30}
		m := mustFit(t, each(drawn(3, 0), first, drawn(3, 2)), o)
		checkLists(t, m, 3)
		for _, topic := range m.TopicsBySize()[:3] {
			if word := strings.Fields(topic.Examples[0].Text)[0]; !slices.Contains(lists[listOf(m, topic.ID)], word) {
				t.Errorf("the example of %s is %q", topic.Label, topic.Examples[0].Text)
			}
		}
		fitted, _ := m.Document(3)
		for _, d := range []Document{fitted, m.Infer(speeches(1, 10, mostlySport...)[0])} {
			if m.Rows() != 16 || d.Tokens != 1200 || listOf(m, d.Topic) != 1 || d.Share < 0.55 || d.Theme != m.Topics()[d.Topic-1].Theme {
				t.Errorf("of %d rows, one is %+v", m.Rows(), d)
			}
		}

		// The first update stays open, so the second takes its passages out again.
		loaded := reloaded(t, m)
		for offset := 11; offset < 13; offset++ {
			more := slices.Concat(speeches(1, offset, 3, 3, 3, 3, 3, 3, 3, 3, 0, 0), first[:1])
			next, err := reloaded(t, loaded).Update(t.Context(), each(more), o)
			if err != nil {
				t.Fatal(err)
			}
			checkModel(t, next)
			loaded = next
		}
		last, _ := loaded.Document(loaded.Rows() - 1)
		if loaded.Rows() != 18 || listOf(loaded, last.Topic) != 3 || !bytes.Equal(encoded(t, reloaded(t, loaded)), encoded(t, loaded)) {
			t.Errorf("after two updates, the last of %d rows is %+v", loaded.Rows(), last)
		}
		checkModel(t, mustEdit(t, loaded, Code{Topic: 1, Name: "one"}, Code{Topic: 2, Name: "one"}))
	}
}
