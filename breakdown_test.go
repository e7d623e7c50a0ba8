package hdptopics

import (
	"bytes"
	"testing"
	"time"

	"github.com/hdptopics/hdptopics/corpora"
	"github.com/hdptopics/hdptopics/crf"
)

func TestSlicesAddUp(t *testing.T) {
	m := mustFit(t, corpora.Posts(), Options{Sampler: crf.Options{Sweeps: 10}})
	unit, days := m.ByTime()
	if unit != "day" || len(m.ByGroup()) != 3 {
		t.Errorf("the unit is %q, and there are %d groups", unit, len(m.ByGroup()))
	}
	for _, parts := range [][]Slice{days, m.ByGroup()} {
		sums, documents := map[int]Tally{}, 0
		for _, s := range parts {
			documents += s.Documents
			for _, c := range s.Topics {
				sums[c.Topic] = Tally{c.Topic, sums[c.Topic].Documents + c.Documents, sums[c.Topic].Tokens + c.Tokens}
			}
		}
		for _, topic := range m.Topics() {
			if want := (Tally{topic.ID, topic.Documents, topic.Tokens}); sums[topic.ID] != want || documents != m.Totals().Documents {
				t.Fatalf("the slices add up to %+v in %d documents, want %+v", sums[topic.ID], documents, want)
			}
		}
	}
}

func TestADocumentCountsInItsWrittenDay(t *testing.T) {
	docs := drawn(20, 0)
	for i := range docs {
		east, west := time.FixedZone("", 9*3600), time.FixedZone("", -8*3600)
		docs[i].Time = []time.Time{time.Date(2024, 3, 1, 0, 10, 0, 0, east), time.Date(2024, 3, 8, 23, 50, 0, 0, west)}[i%2]
	}
	m, err := Decode(bytes.NewReader(encoded(t, mustFit(t, each(docs), Options{}))))
	if err != nil {
		t.Fatal(err)
	}
	if _, days := m.ByTime(); len(days) != 8 || days[0].Name != "2024-03-01" || days[0].Documents != 10 || days[7].Documents != 10 {
		t.Errorf("%+v", days)
	}
}
