package crf

import (
	"bytes"
	"context"
	"slices"
	"testing"

	"github.com/hdptopics/hdptopics/corpora"
	"github.com/hdptopics/hdptopics/dpmm/summary"
)

func plant(t testing.TB, p corpora.Planted) *corpora.Sample {
	t.Helper()
	sample, err := p.Generate()
	if err != nil {
		t.Fatal(err)
	}
	return sample
}

// mixed has documents of several topics, long enough to hold large tables.
var mixed = corpora.Planted{Topics: 12, Vocabulary: 900, Documents: 300, Length: 40, Mix: 3, Noise: 0.1, Seed: 1}

// deep has so few words that from a start of 8 topics its counts outgrow a byte.
var deep = corpora.Planted{Topics: 8, Vocabulary: 8, Documents: 600, Length: 60, Mix: 3, Noise: 0.7, Seed: 1}

func mustStart(t testing.TB, docs [][]int32, vocabulary int, o Options) *Chain {
	t.Helper()
	c, err := New(docs, vocabulary, o)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func finish(t testing.TB, c *Chain) *Chain {
	t.Helper()
	if err := c.Run(context.Background(), nil); err != nil {
		t.Fatal(err)
	}
	return c
}

func fit(t testing.TB, s *corpora.Sample, o Options) *Chain {
	t.Helper()
	return finish(t, mustStart(t, s.Bags, s.Vocabulary, o))
}

func labelsOf(c *Chain) (labels []int) {
	for d := range c.docs {
		for _, k := range c.AppendTopics(nil, d) {
			labels = append(labels, int(k))
		}
	}
	return labels
}

func agreement(c *Chain, truth []int) float64 {
	found := make([]int, len(truth))
	for d := range found {
		found[d], _ = c.MainTopic(d)
	}
	return summary.NMI(found, truth)
}

func bytesOf(m *Menu) []byte {
	data, _ := m.MarshalBinary()
	return data
}

func sameResult(a, b *Chain) bool {
	return bytes.Equal(bytesOf(a.Menu()), bytesOf(b.Menu())) && slices.Equal(labelsOf(a), labelsOf(b)) && slices.Equal(a.Trace(), b.Trace())
}

// checkCounts holds the menu to a recount of the seating.
func checkCounts(t *testing.T, c *Chain) {
	t.Helper()
	m, cells := c.Menu(), map[[2]int32]int32{}
	tokens, tables := make([]int, m.Topics()), make([]int, m.Topics())
	for d, doc := range c.docs {
		for i, k := range c.AppendTopics(nil, d) {
			cells[[2]int32{doc[i], k}]++
			tokens[k]++
		}
	}
	for _, s := range c.shards {
		for _, k := range s.dishes {
			tables[k]++
		}
	}
	for word, row := range m.rows {
		for i, cell := range row {
			key := [2]int32{int32(word), cell.Topic}
			if cell.N != cells[key] || cell.N == 0 || i > 0 && row[i-1].Topic >= cell.Topic {
				t.Fatalf("word %d has the row %v, but %d tokens in topic %d", word, row, cells[key], cell.Topic)
			}
			delete(cells, key)
		}
	}
	if len(cells) > 0 || !slices.Equal(tokens, m.tokens) || !slices.Equal(tables, m.tables) || slices.Contains(tables, 0) {
		t.Fatalf("the menu lacks %d cells; it has tokens %v and tables %v, the seating %v and %v", len(cells), m.tokens, m.tables, tokens, tables)
	}
}
