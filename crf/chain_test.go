package crf

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/corpora"
)

func TestCountsFollowTheSeating(t *testing.T) {
	s := plant(t, mixed)
	s.Bags[0], s.Bags[150], s.Bags[299] = nil, nil, nil
	for _, o := range []Options{
		{}, {Shards: 5}, {Shards: 1000}, {Shards: 3, Sampler: Full}, {Shards: 2, Topics: 4}, {Shards: 2, Topics: 250, InitTopics: 1},
		{InitTopics: 1, Alpha: 30, Gamma: 500, Eta: 0.001, Shards: 2}, // births widen every vector
		{InitTopics: 1, Alpha: 30, Gamma: 500, Eta: 0.001, Sampler: Full},
	} {
		o.Sweeps = 12
		c := mustStart(t, s.Bags, s.Vocabulary, o)
		for checkCounts(t, c); !c.Done(); checkCounts(t, c) {
			c.Sweep()
		}
	}
}

func TestThreadsNeverChangeTheResult(t *testing.T) {
	s := plant(t, mixed)
	for _, sampler := range []Sampler{Marginal, Full} {
		o := Options{Sampler: sampler, Shards: 5, Sweeps: 12, Threads: 1}
		one := fit(t, s, o)
		for _, o.Threads = range []int{2, 8} {
			if !sameResult(one, fit(t, s, o)) {
				t.Errorf("sampler %d differs at %d threads", sampler, o.Threads)
			}
		}
	}
}

// Skewed counts overflow the dense rows, and a wide vocabulary leaves words without.
func TestScreenNeverChangesTheResult(t *testing.T) {
	long := corpora.Planted{Topics: 3, Vocabulary: 60, Documents: 40, Length: 400, Mix: 3, Noise: 0.3}
	wide := corpora.Planted{Topics: 40, Vocabulary: 20_000, Documents: 150, Length: 60, Mix: 2, Noise: 0.2}
	posts := corpora.Planted{Topics: 10, Vocabulary: 300, Documents: 600, Length: 12, Noise: 0.3}
	for _, p := range []corpora.Planted{mixed, long, wide, deep, posts} {
		s := plant(t, p)
		for _, o := range []Options{{}, {Alpha: 3, Eta: 0.001, InitTopics: 8}, {Alpha: 0.3, Eta: 2}} {
			o.Sweeps = 20
			plain := mustStart(t, s.Bags, s.Vocabulary, o)
			plain.moves.noScreen = true
			if !sameResult(finish(t, plain), fit(t, s, o)) {
				t.Errorf("%+v on %+v", o, p)
			}
		}
	}
}

// CI runs this with the assembly, with purego and on arm64. Any change to the
// order of draws changes the sums, and must change chainVersion and messageVersion.
func TestEveryProcessorGivesTheSameResult(t *testing.T) {
	s := plant(t, mixed)
	for _, c := range []struct {
		options Options
		want    string
	}{
		{Options{Shards: 3, Sweeps: 60}, "e1e9fa5b"},
		{Options{Topics: 5, Sweeps: 40}, "90cc7184"},
		{Options{Sampler: Full, Shards: 2, Sweeps: 15}, "e12ac1e0"},
	} {
		if got := fmt.Sprintf("%08x", crc32.ChecksumIEEE(fmt.Append(nil, labelsOf(fit(t, s, c.options))))); got != c.want {
			t.Errorf("%+v: the assignments sum to %s, want %s", c.options, got, c.want)
		}
	}
}

func TestSweepAllocatesNothing(t *testing.T) {
	s := plant(t, mixed)
	c := mustStart(t, s.Bags, s.Vocabulary, Options{Sweeps: endless, Threads: 1})
	for range 30 {
		c.Sweep()
	}
	// Each run sweeps the same seating again.
	w, sh, r := c.workers[0], c.shards[0], c.plan()
	seats, dishes, firsts := slices.Clone(sh.seats), slices.Clone(sh.dishes), slices.Clone(sh.firsts)
	sweep := func() {
		sh.seating = seating{append(sh.seats[:0], seats...), append(sh.dishes[:0], dishes...), append(sh.firsts[:0], firsts...)}
		w.sweep(sh, 0, r)
	}
	sweep()
	if n := testing.AllocsPerRun(3, sweep); n != 0 {
		t.Errorf("%g allocations in a sweep", n)
	}
}

func TestPlantedTopicsAreFoundFromAnyStart(t *testing.T) {
	if testing.Short() {
		t.Skip("many whole fits")
	}
	s := plant(t, corpora.Planted{Topics: 15, Documents: 1500, Length: 12, Seed: 2})
	for _, o := range []Options{{}, {InitTopics: 1}, {InitTopics: 1000}, {Shards: 4}, {Sampler: Full, InitTopics: 40}} {
		c := fit(t, s, o)
		if nmi, k := agreement(c, s.Topics), c.Menu().Topics(); nmi < 0.97 || k < 15 || k > 20 || !c.Settled() {
			t.Errorf("%+v: %d topics, NMI %.3f, settled %t", o, k, nmi, c.Settled())
		}
	}
}

// A short run on few topics with many tokens each leaves Gibbs moves no time.
func TestBlendsAreFoldedAway(t *testing.T) {
	if testing.Short() {
		t.Skip("a large corpus")
	}
	s := plant(t, corpora.Planted{Topics: 12, Vocabulary: 3600, Documents: 75_000, Length: 40, Mix: 3, Noise: 0.05, Seed: 1})
	c := fit(t, s, Options{InitTopics: 24, Sweeps: 24})
	large := 0
	for _, n := range c.menu.tokens {
		if n > c.tokens/1000 {
			large++
		}
	}
	if checkCounts(t, c); large != 12 {
		t.Errorf("%d topics for the 12 planted: %v", large, c.menu.tokens)
	}
}

func TestTopicsOptionGivesThatMany(t *testing.T) {
	if testing.Short() {
		t.Skip("many whole fits")
	}
	s := plant(t, corpora.Planted{Topics: 15, Documents: 1000, Seed: 2})
	for _, o := range []Options{{Topics: 1}, {Topics: 6}, {Topics: 6, Sweeps: 10}, {Topics: 6, Sweeps: 1}, {Topics: 10, InitTopics: 1}, {Topics: 6, Shards: 4},
		{Topics: 40, Sweeps: 60}, {Topics: 40, Sweeps: 30, Eta: 5, Shards: 3}, {Topics: 500, InitTopics: 1, Sweeps: 1}, {Topics: 30, Sweeps: 20, Sampler: Full},
	} {
		if got := fit(t, s, o).Menu().Topics(); got != o.Topics {
			t.Errorf("%+v: %d topics", o, got)
		}
	}
}

func TestSmallCorporaGetFewTopics(t *testing.T) {
	answers := plant(t, corpora.Planted{Topics: 24, Documents: 24, Length: 5, Seed: 1}).Bags
	book := [][]int32{slices.Repeat([]int32{0, 1, 2, 3, 4, 5, 6, 7}, 100)}
	for _, c := range []struct {
		docs        [][]int32
		topics      int
		least, most int
	}{
		{answers, 0, 1, 10},
		{answers, 20, 20, 20},
		{answers, 100, 24, 24}, // one for each document
		{book, 6, 6, 6},
		{book, 100, 8, 8},                           // one for each 100 tokens
		{slices.Repeat([][]int32{{0}}, 9), 5, 1, 5}, // nothing to split by
	} {
		chain := finish(t, mustStart(t, c.docs, int(slices.Max(slices.Concat(c.docs...)))+1, Options{Topics: c.topics, Sweeps: 40}))
		if checkCounts(t, chain); chain.menu.Topics() < c.least || chain.menu.Topics() > c.most {
			t.Errorf("%d documents gave %d topics for Topics %d", len(c.docs), chain.menu.Topics(), c.topics)
		}
	}
}

func TestResumedChainEndsTheSame(t *testing.T) {
	if testing.Short() {
		t.Skip("many whole fits")
	}
	s := plant(t, mixed)
	inherited := fit(t, s, Options{Sweeps: 10}).Menu()
	for name, start := range map[string]func() (*Chain, error){
		"new":      func() (*Chain, error) { return New(s.Bags, s.Vocabulary, Options{Shards: 3, Sweeps: 24}) },
		"full":     func() (*Chain, error) { return New(s.Bags, s.Vocabulary, Options{Sampler: Full, Sweeps: 8}) },
		"stopping": func() (*Chain, error) { return New(s.Bags, s.Vocabulary, Options{Topics: 4, NoSplitMerge: true}) },
		"seeded and split": func() (*Chain, error) {
			return New(s.Bags, s.Vocabulary, Options{Topics: 50, Sweeps: 30, Seeds: &Seeds{[][]int32{commonWords(s, 0, 3)}}})
		},
		"extended": func() (*Chain, error) { return Extend(inherited, s.Bags, s.Vocabulary+5, Options{Sweeps: 12}) },
	} {
		c := must(start())
		for done := false; !done; c.Sweep() {
			var saved bytes.Buffer
			if err := c.Encode(&saved); err != nil {
				t.Fatal(err)
			}
			c = must(Resume(&saved, s.Bags, 2))
			done = c.Done()
		}
		if !sameResult(c, finish(t, must(start()))) {
			t.Errorf("%s: the resumed chain differs", name)
		}
	}
}

func FuzzResume(f *testing.F) {
	docs := [][]int32{{0, 0, 1}, {}, {2, 1, 3, 3}}
	c := mustStart(f, docs, 4, Options{Sweeps: 12, Shards: 2, Alpha: 3})
	for range 11 {
		c.Sweep()
	}
	var saved bytes.Buffer
	if err := c.Encode(&saved); err != nil {
		f.Fatal(err)
	}
	if _, err := Resume(bytes.NewReader(saved.Bytes()), docs[1:], 1); err == nil {
		f.Error("resumed on other documents")
	}
	f.Add(saved.Bytes())
	f.Add(saved.Bytes()[:saved.Len()-1])
	f.Fuzz(func(t *testing.T, data []byte) {
		if c, err := Resume(bytes.NewReader(data), docs, 1); err == nil && c.inherited == nil && !c.Done() {
			c.Sweep()
			checkCounts(t, c)
		}
	})
}

func TestExtendKeepsOldTopicsAndAddsNew(t *testing.T) {
	s := plant(t, corpora.Planted{Topics: 8, Documents: 1600, Length: 12, Seed: 4})
	var old, later [][]int32
	var truth []int
	for d, doc := range s.Bags {
		if d < 800 && s.Topics[d] < 6 {
			old = append(old, doc)
		} else {
			later, truth = append(later, doc), append(truth, s.Topics[d])
		}
	}
	before := finish(t, mustStart(t, old, s.Vocabulary, Options{})).Menu()
	c := finish(t, must(Extend(before, later, s.Vocabulary, Options{})))
	after := c.Menu()
	for word := range before.Vocabulary() {
		for _, cell := range before.Word(word) {
			if after.count(int(cell.Topic), word) < cell.N {
				t.Fatalf("topic %d lost some of word %d", cell.Topic, word)
			}
		}
	}
	misplaced := 0
	for d, story := range truth {
		if k, _ := c.MainTopic(d); k >= before.Topics() != (story >= 6) {
			misplaced++
		}
	}
	if nmi := agreement(c, truth); nmi < 0.97 || misplaced > len(truth)/50 {
		t.Errorf("NMI %.3f; %d of %d documents are on the wrong side of old and new", nmi, misplaced, len(truth))
	}
}

func TestExtremeSettingsStayFinite(t *testing.T) {
	five := [][]int32{{0, 1, 2}, {0, 0}, {3}, {4, 4, 1, 2}, {2, 3}}
	long := [][]int32{slices.Repeat([]int32{0, 1, 2, 3, 4}, 600), {0, 1}}
	sweeps := 50_000
	if testing.Short() {
		sweeps = 1000
	}
	run := func(docs [][]int32, o Options) {
		c := finish(t, mustStart(t, docs, 5, o))
		checkCounts(t, c)
		for _, s := range c.Trace() {
			if x := s.LogJoint + s.Alpha + s.Gamma; math.IsNaN(x) || math.IsInf(x, 0) {
				t.Fatalf("%+v: %+v", o, s)
			}
		}
	}
	run(five, Options{Eta: 1e-6, Sweeps: sweeps})
	for _, sampler := range []Sampler{Marginal, Full} {
		for corner := range 8 {
			at := func(bit int) float64 { return []float64{minParameter, maxParameter}[corner>>bit&1] }
			for _, docs := range [][][]int32{five, long, {{3}}} {
				run(docs, Options{Sampler: sampler, Alpha: at(0), Gamma: at(1), Eta: at(2), Sweeps: 11})
			}
		}
		run([][]int32{{3}}, Options{Sampler: sampler, Topics: 1})
		run(long[:1], Options{Sampler: sampler, Topics: 1, Sweeps: 30})
	}
}

func TestBadInputIsAnError(t *testing.T) {
	for _, c := range []struct {
		docs    [][]int32
		options Options
		want    string
	}{
		{nil, Options{}, "no words"},
		{[][]int32{{}, {}}, Options{}, "no words"},
		{[][]int32{{0}, {2}}, Options{}, "document 1 has word 2"},
		{[][]int32{{-1}}, Options{}, "document 0 has word -1"},
		{[][]int32{{0}}, Options{Eta: math.NaN()}, "eta is NaN"},
		{[][]int32{{0}}, Options{Alpha: -1}, "alpha is -1"},
		{[][]int32{{0}}, Options{Sweeps: -1}, "sweeps is -1"},
		{[][]int32{{0}}, Options{Sampler: 7}, "unknown sampler"},
		{[][]int32{{0}}, Options{Seeds: &Seeds{[][]int32{{0}, {2}}}}, "seed group 1 has word 2"},
	} {
		if _, err := New(c.docs, 2, c.options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestRunStopsWhenCancelled(t *testing.T) {
	c := mustStart(t, [][]int32{{0, 1}}, 2, Options{Sweeps: 100})
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	err := c.Run(ctx, func(s Step) {
		if s.Sweep == 7 {
			cancel()
		}
	})
	if !errors.Is(err, context.Canceled) || len(c.Trace()) != 7 {
		t.Errorf("%v after %d sweeps", err, len(c.Trace()))
	}
}

func TestSmallCorporaGetMoreSweeps(t *testing.T) {
	for _, c := range []struct {
		options      Options
		tokens, want int
	}{{Options{}, 1000, 500}, {Options{}, 40_000, 250}, {Options{}, 1e6, 125}, {Options{NoSplitMerge: true}, 1000, 125}} {
		s, voting := schedule{options: c.options}, 0
		for !s.done() {
			if s.voting(s.sweeps() + 1) {
				voting++
			}
			s.record(Step{}, c.tokens, c.tokens)
		}
		if s.sweeps() != c.want || voting != c.want/5 {
			t.Errorf("%+v: %d sweeps, %d of them voting", c, s.sweeps(), voting)
		}
	}
}
