package hdptopics

import (
	"bytes"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/testkit/planting"
)

var (
	lists = planting.Lists
	drawn = planting.Documents
	each  = planting.Each
)

func threeLists() []corpus.Document { return drawn(300, 0, 1, 2) }

func texts(texts ...string) []corpus.Document {
	docs := make([]corpus.Document, len(texts))
	for i, text := range texts {
		docs[i] = corpus.Document{ID: fmt.Sprint("text", i), Text: text}
	}
	return docs
}

func mustFit(t testing.TB, docs iter.Seq2[corpus.Document, error], o Options) *Model {
	t.Helper()
	if testing.Short() && o.Chains == 0 && o.Sampler.Sweeps == 0 {
		o.Chains = 2 // the race detector needs no more, and is slow
	}
	m, err := Fit(t.Context(), docs, o)
	if err != nil {
		t.Fatal(err)
	}
	checkModel(t, m)
	return m
}

func encoded(t testing.TB, m *Model) []byte {
	t.Helper()
	var buf bytes.Buffer
	if err := m.Encode(&buf); err != nil {
		t.Fatal(err)
	}
	return buf.Bytes()
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got the error %v, want one with %q", err, part)
	}
}

// listOf returns the list that holds all of a topic's five top words, or -1.
func listOf(m *Model, topic int) int {
	return slices.IndexFunc(lists, func(list []string) bool {
		return !slices.ContainsFunc(m.Words(topic, 5), func(w Word) bool { return !slices.Contains(list, strings.Fields(w.Word)[0]) })
	})
}

// checkLists requires a topic for each of the first n lists, with 95% of the tokens.
func checkLists(t *testing.T, m *Model, n int) {
	t.Helper()
	found, share := map[int]bool{}, 0.0
	for _, topic := range m.TopicsBySize()[:min(n, len(m.topics))] {
		found[listOf(m, topic.ID)] = true
		share += topic.Share
	}
	if len(found) != n || found[-1] || share < 0.95 {
		t.Errorf("the %d largest topics are of the lists %v and hold %.3f of the tokens", n, found, share)
	}
}

// checkModel requires that the topics, the documents and the totals agree.
func checkModel(t testing.TB, m *Model) {
	t.Helper()
	counts, mains, ids := map[Token]int{}, map[int]int{}, map[string]bool{}
	for row, d := range m.Documents() {
		sum, share := 0, 0.0
		for _, c := range d.Topics {
			if sum += c.Count; c.Topic == d.Topic {
				share = float64(c.Count) / float64(d.Tokens)
			}
		}
		if d.Tokens == 0 && d.Topic > 0 && m.Embedded() {
			share = 1
		}
		if hasTopics := d.Status == corpus.OK || d.Status == corpus.Duplicate; sum != d.Tokens || share != d.Share || hasTopics != (d.Topic > 0) || ids[d.ID] {
			t.Fatalf("row %d is unsound: %+v", row, d)
		}
		if ids[d.ID] = true; d.Status == corpus.OK {
			mains[d.Topic]++
			for _, token := range m.AppendTokens(nil, row) {
				counts[token]++
			}
		}
	}
	checkThemes(t, m)
	var sum Topic
	labels := map[string]bool{}
	for i, topic := range m.Topics() {
		tokens, examples := 0, map[string]bool{}
		for _, w := range m.Words(topic.ID, -1) {
			if tokens += w.Count; w.Count != counts[Token{w.ID, topic.ID}] {
				t.Fatalf("topic %d has %+v, but its documents have %d", topic.ID, w, counts[Token{w.ID, topic.ID}])
			}
		}
		for _, e := range topic.Examples {
			examples[e.Text] = ids[e.ID]
		}
		if topic.ID != i+1 || tokens == 0 || tokens != topic.Tokens || topic.Documents != mains[topic.ID] ||
			topic.Label == "" || labels[topic.Label] || len(examples) == 0 || len(examples) != len(topic.Examples) {
			t.Fatalf("topic %d is unsound: %+v", i+1, topic)
		}
		if i > 0 && m.run.Updates == 0 && m.unedited == nil && topic.Tokens > m.topics[i-1].Tokens {
			t.Fatalf("topic %d is larger than the one before", topic.ID)
		}
		labels[topic.Label] = true
		sum = Topic{Tokens: sum.Tokens + tokens, Documents: sum.Documents + topic.Documents, Share: sum.Share + topic.Share}
	}
	if total := m.Totals(); sum.Tokens != total.Tokens || sum.Documents != total.Documents || total.Rows() != m.Rows() || math.Abs(sum.Share-1) > 1e-9 {
		t.Fatalf("the topics add up to %+v, and the totals are %+v", sum, total)
	}
}
