package hdptopics

import (
	"testing"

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
			if want := (Tally{topic.ID, topic.Documents, topic.Tokens}); sums[topic.ID] != want || documents != m.totals.Documents {
				t.Fatalf("the slices add up to %+v in %d documents, want %+v", sums[topic.ID], documents, want)
			}
		}
	}
}
