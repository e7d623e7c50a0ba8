package crf

import (
	"bytes"
	"slices"
	"testing"

	"github.com/hdptopics/hdptopics/corpora"
)

var (
	manyPosts    = corpora.Planted{Topics: 20, Vocabulary: 4000, Documents: 30_000, Length: 9, Noise: 0.05, Seed: 1}
	manyPassages = corpora.Planted{Topics: 20, Vocabulary: 4000, Documents: 10_000, Length: 40, Mix: 3, Noise: 0.05, Seed: 1}
)

func TestWarmUpFindsPlantedTopicsSooner(t *testing.T) {
	if testing.Short() {
		t.Skip("large corpora")
	}
	for _, p := range []corpora.Planted{manyPosts, manyPassages} {
		for _, o := range []Options{{}, {NoSplitMerge: true}} {
			s := plant(t, p)
			c := fit(t, s, o)
			large := len(slices.DeleteFunc(slices.Clone(c.menu.tokens), func(n int) bool { return n < c.tokens/1000 }))
			if nmi := agreement(c, s.Topics); large != p.Topics || nmi < 0.95 || !c.Settled() || c.sweeps() >= minSweeps {
				t.Errorf("%+v: %d large topics with an NMI of %.3f after %d sweeps", p, large, nmi, c.sweeps())
			}
			if raised := c.leastAlpha(probeSweep+1) > 0; raised != (p.Mix > 1) {
				t.Errorf("%+v: α was raised: %v", p, raised)
			}
			checkCounts(t, c)
		}
	}
}

func TestOnlyADefaultStartWarmsUp(t *testing.T) {
	s := plant(t, manyPosts)
	for _, o := range []Options{{InitTopics: 500}, {Topics: 20}} {
		if mustStart(t, s.Bags, s.Vocabulary, o).warmsUp {
			t.Errorf("%+v warms up", o)
		}
	}
	c := mustStart(t, s.Bags, s.Vocabulary, Options{Sweeps: 8})
	if !c.warmingUp(4) || c.warmingUp(5) {
		t.Error("the warm-up is not the first half of a short run")
	}
	if must(Extend(c.Menu(), s.Bags, s.Vocabulary, Options{})).warmsUp {
		t.Error("an update warms up")
	}
}

func TestOnlyALoneChainThatStopsItselfClosesGreedily(t *testing.T) {
	for _, o := range []Options{{}, {Sweeps: 40}, {Beside: 1}, {Sampler: Full}} {
		s, greedy := schedule{options: o, warmsUp: true, last: o.Sweeps}, 0
		for !s.done() {
			if s.greedy() {
				greedy++
			}
			s.record(Step{}, warmUpTokens, warmUpTokens)
		}
		lone := o.Sweeps == 0 && o.Beside == 0 && o.Sampler == Marginal
		if lone && (greedy != greedySweeps || s.sweeps() != minWarmedSweeps+greedySweeps) || !lone && greedy > 0 {
			t.Errorf("%+v: %d sweeps, %d of them greedy", o, s.sweeps(), greedy)
		}
	}
}

func TestAGreedySweepGainsWhereTopicsOverlap(t *testing.T) {
	s := plant(t, corpora.Planted{Topics: 20, Vocabulary: 500, Documents: 3000, Length: 4, Noise: 0.3, Seed: 1})
	after := func(greedy bool) (logJoint, nmi float64) {
		c := mustStart(t, s.Bags, s.Vocabulary, Options{Sweeps: 1000})
		for range 150 {
			c.Sweep()
		}
		r := c.plan()
		r.greedy, r.leastChance = greedy, 1
		c.pass(func(w *worker, i int) { w.sweep(c.shards[i], i, r) })
		checkCounts(t, c)
		return c.endSweep(c.shards[0].delta.logSeating).LogJoint, agreement(c, s.Topics)
	}
	drawn, drawnNMI := after(false)
	if best, nmi := after(true); best < drawn+300 || nmi <= drawnNMI {
		t.Errorf("a log joint of %.0f and an NMI of %.3f, against %.0f and %.3f for a draw", best, nmi, drawn, drawnNMI)
	}
}

func TestWarmUpIsTheSameResumedAndOnACluster(t *testing.T) {
	if testing.Short() {
		t.Skip("large corpora")
	}
	s, o := plant(t, manyPassages), Options{NoSplitMerge: true}
	whole, resumed := fit(t, s, o), mustStart(t, s.Bags, s.Vocabulary, o)
	for !resumed.Done() {
		if sweep := resumed.Sweep().Sweep; sweep == 3 || sweep == probeSweep || sweep == resumed.last-2 {
			var saved bytes.Buffer
			if err := resumed.Encode(&saved); err != nil {
				t.Fatal(err)
			}
			resumed = must(Resume(&saved, s.Bags, 2))
		}
	}
	if !sameResult(resumed, whole) {
		t.Error("the resumed chain differs")
	}
	c := newCluster(s, o)
	for !c.head.Done() {
		if err := c.head.Merge(c.serve(t, 2)...); err != nil {
			t.Fatal(err)
		}
	}
	if !slices.Equal(c.head.Trace(), whole.Trace()) {
		t.Error("the head and the chain differ")
	}
}
