package crf

import (
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/hdptopics/hdptopics/corpora"
	"github.com/hdptopics/hdptopics/internal/testkit/testenv"
)

// The exact cases have tables of at most five words. This holds the vector
// products to the formula on long ones, whose exponents must be set aside.
func TestTableWeightsMatchTheFormula(t *testing.T) {
	s := plant(t, mixed)
	for d := range 10 {
		s.Bags[d] = slices.Concat(s.Bags[d*20 : d*20+d+1]...)
	}
	for _, v := range []struct {
		*corpora.Sample
		eta            float64
		topics, sweeps int
	}{{s, 1e-6, 30, 6}, {s, 0.05, 30, 6}, {s, 5, 30, 6}, {plant(t, deep), 0.05, 8, 1}} {
		c := mustStart(t, v.Bags, v.Vocabulary, Options{Eta: v.eta, Sweeps: endless, Threads: 1, InitTopics: v.topics})
		for range v.sweeps {
			c.Sweep()
		}
		w, sh := c.workers[0], c.shards[0]
		if w.prepare(sh, 0, c.plan()); w.marginal.dense.twoBytes != (v.Sample != s) {
			t.Fatal("the counts do not have the depth that this case is for")
		}
		for doc := range 40 {
			w.enter(sh.wordsOf(doc), sh.seatsOf(doc), sh.dishesOf(doc))
			for i, table := range w.tables {
				own := w.marginal.weighDishes(table.dish, w.tableWords(i))
				if w.tableCounts[table.dish] == 1 {
					w.weights[w.newDish] = own
				} else {
					w.weights[table.dish] = own
				}
				for k, want := range dishProbabilities(c.menu, sh, table.dish, w.tableWords(i)) {
					if got := float64(w.weights[k] / (own + w.sums.Total())); !(math.Abs(got-want) <= 1e-3*want+1e-20) {
						t.Fatalf("η %g, a table of %d: dish %d has %g, want %g", v.eta, table.size, k, got, want)
					}
				}
			}
		}
	}
}

// dishProbabilities is Thornton's eq. 36 in logarithms; a new dish comes last.
func dishProbabilities(m *Menu, s *shard, own uint16, tableWords []int32) []float64 {
	repeats := map[int]int{}
	for _, word := range tableWords {
		repeats[int(s.vocabulary[word])]++
	}
	p := make([]float64, m.Topics()+1)
	for k := range p {
		tables, tokens, seated := m.gamma, 0, 0
		if k == int(own) {
			seated = 1
		}
		if k < m.Topics() {
			tables, tokens = float64(m.tables[k]-seated), m.tokens[k]-seated*len(tableWords)
		}
		p[k] = math.Log(tables) - logRising(m.mass()+float64(tokens), len(tableWords))
		for word, n := range repeats {
			p[k] += logRising(float64(m.base[word])+float64(int(m.count(k, word))-seated*n), n)
		}
	}
	top, total := slices.Max(p), 0.0
	for k := range p {
		p[k] = math.Exp(p[k] - top)
		total += p[k]
	}
	for k := range p {
		p[k] /= total
	}
	return p
}

// Thornton's table 6, from one run, has 11 topics on 106 tables. That must be an
// ordinary outcome of ours.
func TestThorntonsTweets(t *testing.T) {
	text, err := os.ReadFile(testenv.Shared(t, "data/tokens/thornton-62-tweets.txt"))
	if err != nil {
		t.Fatal(err)
	}
	var docs [][]int32
	ids := map[string]int32{}
	for line := range strings.Lines(string(text)) {
		var doc []int32
		for _, word := range strings.Fields(line) {
			if _, known := ids[word]; !known {
				ids[word] = int32(len(ids))
			}
			doc = append(doc, ids[word])
		}
		docs = append(docs, doc)
	}
	var topics, tables []float64
	for seed := range uint64(100) {
		o := Options{Alpha: 0.5, Gamma: 0.5, Eta: 0.5, Base: FlatBase, InitTopics: 62, Sweeps: 100, NoSplitMerge: true, Seed: seed + 1}
		last := finish(t, mustStart(t, docs, len(ids), o)).Trace()[99]
		topics, tables = append(topics, float64(last.Topics)), append(tables, float64(last.Tables))
	}
	for his, ours := range map[float64][]float64{11: topics, 106: tables} {
		mean, deviation := stat.MeanStdDev(ours, nil)
		t.Logf("%.1f ± %.1f against his %g", mean, deviation, his)
		if math.Abs(mean-his) > min(2*deviation, his/4) {
			t.Fail()
		}
	}
}
