package hdptopics

import (
	"bytes"
	"testing"

	"github.com/hdptopics/hdptopics/corpora"
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/naming"
)

// BenchmarkModel times what is done around the sampler, on 100,000 posts.
func BenchmarkModel(b *testing.B) {
	planted := corpora.Planted{Topics: 100, Documents: 100_000, Seed: 1}
	m := mustFit(b, planted.Stream(), Options{Sampler: crf.Options{Sweeps: 20, InitTopics: 200}})
	file := encoded(b, m)
	var docs []corpus.Document
	for d := range planted.Stream() {
		if docs = append(docs, d); len(docs) == 1000 {
			break
		}
	}
	for _, c := range []struct {
		name      string
		documents int
		run       func()
	}{
		{"describe", m.Rows(), func() { naming.New(m.counts, m.grouping, new(naming.Naming)) }},
		{"encode", m.Rows(), func() { encoded(b, m) }},
		{"decode", m.Rows(), func() { _, _ = Decode(bytes.NewReader(file)) }},
		{"infer", len(docs), func() {
			for _, d := range docs {
				m.Infer(d)
			}
		}},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				c.run()
			}
			b.ReportMetric(float64(b.N*c.documents)/b.Elapsed().Seconds(), "documents/s")
		})
	}
}
