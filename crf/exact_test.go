package crf

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/internal/testkit/exact"
)

const endless = math.MaxInt32

var exactPrior = dpmm.GammaPrior{Shape: exact.PriorShape, Rate: exact.PriorRate}

func startExact(t *testing.T, f exact.Franchise, o Options) *Chain {
	o.Alpha, o.Gamma, o.Eta, o.Base = f.Alpha, f.Gamma, f.Eta, FlatBase
	o.Sweeps, o.Threads, o.Seed = endless, 1, 1
	c := mustStart(t, f.Docs, f.Vocabulary, o)
	c.alphaPrior, c.gammaPrior = exactPrior, exactPrior
	return c
}

func compareExact(c *Chain, f exact.Franchise, between func()) error {
	return f.Posterior.Compare(40_000, func() ([]int, exact.Values) {
		s := c.Sweep()
		between()
		return labelsOf(c), exact.Values{Alpha: s.Alpha, Gamma: s.Gamma, Tables: float64(c.menu.allTables())}
	})
}

func TestSamplersMatchTheExactPosteriors(t *testing.T) {
	if testing.Short() {
		t.Skip("long chains")
	}
	for _, v := range []struct {
		name    string
		options Options
		moves   moveSet
		pools   int // of an extra split-merge round after every sweep
	}{
		{name: "marginal", options: Options{NoSplitMerge: true}},
		{name: "full", options: Options{Sampler: Full, NoSplitMerge: true}},
		{name: "word moves alone", options: Options{NoSplitMerge: true}, moves: moveSet{noTableMoves: true}},
		{name: "word moves and split-merge", moves: moveSet{noTableMoves: true}, pools: 1},
		{name: "split-merge in pools", moves: moveSet{noTableMoves: true}, pools: 3},
		{name: "skipping tables", options: Options{NoSplitMerge: true}, moves: moveSet{allTablesLarge: true}},
		{name: "marginal with everything"},
		{name: "full with everything", options: Options{Sampler: Full}},
	} {
		for _, f := range exact.Franchises {
			t.Run(v.name+"/"+f.Name, func(t *testing.T) {
				t.Parallel()
				c := startExact(t, f, v.options)
				c.moves = v.moves
				err := compareExact(c, f, func() {
					for i := range min(v.pools, 1) * 3 {
						c.splitMerge(c.streamOf(c.sweeps()).sub(100+i), v.pools)
					}
				})
				if err != nil {
					t.Error(err)
				}
			})
		}
	}
}

// At the least α each document keeps its one table, so the model is a mixture of
// documents, and only moves of tables too large for every sweep can change it.
func TestLargeTablesMatchTheExactPosterior(t *testing.T) {
	const gamma, eta = 1.5, 0.5
	counts := [][2]int{{15, 6}, {12, 12}, {10, 20}, {28, 12}, {25, 35}}
	var docs [][]int32
	for _, n := range counts {
		docs = append(docs, append(make([]int32, n[0]), slices.Repeat([]int32{1}, n[1])...))
	}
	want := exact.Enumerate(len(docs), gamma, func(members []int) float64 {
		var n [2]int
		for _, d := range members {
			n[0], n[1] = n[0]+counts[d][0], n[1]+counts[d][1]
		}
		return logRising(eta, n[0]) + logRising(eta, n[1]) - logRising(2*eta, n[0]+n[1])
	})
	want.Means.Alpha = 0
	c := startExact(t, exact.Franchise{Docs: docs, Vocabulary: 2, Alpha: minParameter, Gamma: gamma, Eta: eta}, Options{NoSplitMerge: true})
	err := want.Compare(20_000, func() (topics []int, _ exact.Values) {
		c.Sweep()
		for d := range docs {
			topics = append(topics, int(c.shards[0].dishesOf(d)[0]))
		}
		return topics, exact.Values{}
	})
	if err != nil || len(docs[0]) <= smallTable {
		t.Errorf("with tables of %d words and more: %v", len(docs[0]), err)
	}
}

func TestExactTestCatchesAWrongModel(t *testing.T) {
	if testing.Short() {
		t.Skip("a long chain")
	}
	f := exact.Franchises[0]
	wrong := f
	wrong.Gamma = 1 // as if γ had been dropped
	if compareExact(startExact(t, wrong, Options{}), f, func() {}) == nil {
		t.Error("a chain without γ passed")
	}
}

// Summed over every state, the log joint must give the exact evidence.
func TestLogJointSumsToTheEvidence(t *testing.T) {
	docs := [][]int32{{0, 0}, {1}}
	const alpha, gamma, eta = 0.7, 1.3, 0.4
	c := mustStart(t, docs, 2, Options{Alpha: alpha, Gamma: gamma, Eta: eta, Base: FlatBase, Sweeps: endless})
	joints := map[string]float64{}
	for range 2000 {
		s := c.Sweep()
		l := labelsOf(c)
		joints[fmt.Sprint(s.Tables, l[0] == l[1], l[0] == l[2], l[1] == l[2])] = math.Exp(s.LogJoint)
	}
	got := 0.0
	for _, p := range joints {
		got += p
	}

	// The chance of the words 0 0 1 in one topic, of a pair and a single, and of three singles.
	all := eta * (eta + 1) * eta / (2 * eta * (2*eta + 1) * (2*eta + 2))
	same, mixed, apart := (eta+1)/(2*eta+1)/4, eta/(2*eta+1)/4, 1.0/8
	oneTable := (all + gamma*same) / (1 + gamma)
	twoTables := (2*all + gamma*(same+2*mixed) + gamma*gamma*apart) / ((1 + gamma) * (2 + gamma))
	want := (oneTable + alpha*twoTables) / (1 + alpha)
	if len(joints) != 7 || math.Abs(got/want-1) > 1e-6 {
		t.Errorf("%d states sum to %g, want 7 and %g", len(joints), got, want)
	}
}
