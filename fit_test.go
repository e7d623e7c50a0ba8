package hdptopics

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hdptopics/hdptopics/corpora"
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/store"
)

func TestTheDataDecideTheNumberOfTopics(t *testing.T) {
	for _, sampler := range []crf.Sampler{crf.Marginal, crf.Full} {
		for seed := range uint64(3) {
			t.Run(fmt.Sprint(sampler.String(), seed), func(t *testing.T) {
				o := Options{Sampler: crf.Options{Sampler: sampler, Seed: seed}}
				checkLists(t, mustFit(t, each(threeLists()), o), 3)
				checkLists(t, mustFit(t, each(drawn(300, 0, 1, 2, 3, 4, 5)), o), 6)
			})
		}
	}
}

func TestTheStartDoesNotDecideTheTopics(t *testing.T) {
	for _, start := range []int{1, 10, 100} {
		t.Run(fmt.Sprint(start), func(t *testing.T) {
			checkLists(t, mustFit(t, each(threeLists()), Options{Sampler: crf.Options{InitTopics: start, Seed: 1}}), 3)
		})
	}
}

func TestFillerHeadsNoTopic(t *testing.T) {
	const filler = "update report channel story #daily"
	docs := threeLists()
	for i := range docs {
		docs[i].Text += " " + filler
	}
	m := mustFit(t, each(docs), Options{})
	checkLists(t, m, 3)
	for _, topic := range m.Topics() {
		if head := m.Words(topic.ID, 1)[0].Word; strings.Contains(filler, head) {
			t.Errorf("%q heads topic %d", head, topic.ID)
		}
	}
}

func TestRetweetsMakeNoTopic(t *testing.T) {
	var retweets []string
	for i := range 500 {
		retweets = append(retweets, fmt.Sprintf("RT @user%d: Giant squid photographed near lighthouse https://example.org/%d", i, i))
	}
	m := mustFit(t, each(threeLists(), texts(retweets...)), Options{})
	checkLists(t, m, 3)
	if m.Totals().Documents > 301 || m.Rows() != 800 {
		t.Errorf("totals %+v", m.Totals())
	}
}

func TestEveryDocumentKeepsItsRow(t *testing.T) {
	docs := threeLists()
	odd := append(texts("the and of", "https://example.org/a", "", docs[0].Text), corpus.Document{ID: "bad", Err: errors.New("cut off")})
	m := mustFit(t, each(docs[:1], odd, docs[1:]), Options{})
	first, _ := m.Document(0)
	for i, want := range []corpus.Status{corpus.Empty, corpus.Empty, corpus.Empty, corpus.Duplicate, corpus.Unreadable} {
		d, _ := m.Document(i + 1)
		if d.ID != odd[i].ID || d.Status != want || want == corpus.Duplicate && !slices.Equal(d.Topics, first.Topics) {
			t.Errorf("row %d is %+v, want %s to be %v", i+1, d, odd[i].ID, want)
		}
	}
	if last, _ := m.Document(m.Rows() - 1); last.ID != docs[299].ID {
		t.Errorf("the last row is %q", last.ID)
	}
	if _, ok := m.Document(m.Rows()); ok || m.Words(0, 1) != nil || m.Distribution(99) != nil || m.AppendTokens(nil, -1) != nil {
		t.Error("something was found out of range")
	}
}

func TestWordsAreShownAsSpelled(t *testing.T) {
	docs := threeLists()
	for i := 0; i < len(docs); i += 3 {
		docs[i].Text = "The studies of " + docs[i].Text
	}
	terms := mustFit(t, each(docs), Options{Text: corpus.Options{Language: "english"}}).Vocabulary()
	if !slices.ContainsFunc(terms, func(t Term) bool { return t.Word == "studies" && t.Stem == "studi" }) {
		t.Errorf("no studies among %v", terms)
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(8))
	var want []byte
	for _, threads := range []int{1, 2, 8} {
		got := encoded(t, mustFit(t, corpora.Posts(), Options{Chains: 2, Sampler: crf.Options{Threads: threads, Shards: 3, Sweeps: 30}}))
		if want == nil {
			want = got
		} else if !bytes.Equal(got, want) {
			t.Errorf("%d threads give another model than 1", threads)
		}
	}
}

func TestLongRunStaysFinite(t *testing.T) {
	sweeps := 50_000
	if testing.Short() {
		sweeps = 2000
	}
	m := mustFit(t, each(drawn(5, 0, 1)), Options{Sampler: crf.Options{Eta: 1e-6, Sweeps: sweeps}})
	for _, s := range m.Run().Chains[0].Trace {
		if sum := s.LogJoint + s.Alpha + s.Gamma; math.IsNaN(sum) || math.IsInf(sum, 0) {
			t.Fatalf("%+v", s)
		}
	}
	if m.Run().Sweeps != sweeps {
		t.Errorf("%d sweeps", m.Run().Sweeps)
	}
}

func TestTinyCorpora(t *testing.T) {
	for name, docs := range map[string][]corpus.Document{
		"one document": texts("The ferry strike goes on for a third day"),
		"one word":     texts("ferry"),
		"all equal":    texts(slices.Repeat([]string{"ferry strike goes on"}, 50)...),
	} {
		t.Run(name, func(t *testing.T) {
			for _, o := range []Options{{}, {Chains: 2}, {Sampler: crf.Options{Topics: 5, Sweeps: 1}}, {Text: corpus.Options{KeepDuplicates: true}}} {
				m := mustFit(t, each(docs), o)
				if _, err := Decode(bytes.NewReader(encoded(t, m))); err != nil {
					t.Error(err)
				}
			}
		})
	}
	_, err := Fit(t.Context(), each(texts("", "the and of", " ")), Options{})
	wantError(t, err, "no usable text")
	_, err = Fit(t.Context(), each(), Options{})
	wantError(t, err, "no documents")
}

func TestBadOptions(t *testing.T) {
	for part, o := range map[string]Options{
		"chains":      {Chains: -1},
		"checkpoints": {Checkpoint: Checkpoint{Every: -1}},
		"eta":         {Sampler: crf.Options{Eta: math.NaN()}},
		"share":       {Text: corpus.Options{MaxShare: 2}},
	} {
		_, err := Fit(t.Context(), each(threeLists()), o)
		wantError(t, err, part)
	}
}

func TestChains(t *testing.T) {
	m := mustFit(t, each(threeLists()), Options{Chains: 3})
	run := m.Run()
	if len(run.Chains) != 3 || run.LogJoint.RHat < 0.9 || run.LogJoint.EffectiveSize < 3 || run.Topics.RHat < 0.9 {
		t.Errorf("%d chains: %+v, %+v", len(run.Chains), run.LogJoint, run.Topics)
	}
	for i, c := range run.Chains {
		if c.LogPosterior > run.Chains[run.Kept].LogPosterior || i > 0 && c.Trace[0] == run.Chains[0].Trace[0] {
			t.Errorf("chain %d beats the one kept, or started as the first did", i)
		}
	}
	alone := mustFit(t, each(threeLists()), Options{Chains: 1, Sampler: crf.Options{Chain: run.Kept}})
	if !reflect.DeepEqual(alone.run.Chains[0].Trace, run.Chains[run.Kept].Trace) || alone.topics[0].Stability != nil {
		t.Error("the kept chain differs from the same chain run alone")
	}
	for _, topic := range m.Topics()[:3] {
		if *topic.Stability < 0.95 || *topic.Stability > 1 {
			t.Errorf("planted topic %d has stability %v", topic.ID, *topic.Stability)
		}
	}
	// After one sweep from random starts, the topics owe little to the data.
	early := mustFit(t, corpora.Posts(), Options{Chains: 3, Sampler: crf.Options{Sweeps: 1}})
	if s := *early.topics[len(early.topics)/2].Stability; s > 0.7 {
		t.Errorf("a chance topic has stability %v", s)
	}
}

// interrupt runs a fit or an update, and cancels it after some sweeps.
func interrupt(t *testing.T, sweeps int, o Options, run func(context.Context, Options) (*Model, error)) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	o.Progress = func(s crf.Step) {
		if s.Sweep >= sweeps {
			cancel()
		}
	}
	if _, err := run(ctx, o); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want a cancelled run", err)
	}
}

func TestResumeGivesTheSameModel(t *testing.T) {
	old, docs := mustFit(t, each(threeLists()), Options{}), corpora.Posts()
	if testing.Short() {
		docs = each(drawn(30, 2, 3))
	}
	for name, run := range map[string]func(context.Context, Options) (*Model, error){
		"fit":    func(ctx context.Context, o Options) (*Model, error) { return Fit(ctx, docs, o) },
		"update": func(ctx context.Context, o Options) (*Model, error) { return old.Update(ctx, docs, o) },
	} {
		for _, o := range []Options{{}, {Chains: 2, Sampler: crf.Options{Sweeps: 60, Shards: 2, Sampler: crf.Full}}} {
			want, err := run(t.Context(), o)
			if err != nil {
				t.Fatal(err)
			}
			o.Checkpoint = Checkpoint{Path: filepath.Join(t.TempDir(), "checkpoint"), Resume: true}
			last := want.Run().Sweeps - 2
			for _, sweeps := range []int{1, 23, last} {
				interrupt(t, sweeps, o, run)
			}
			first := 0
			o.Sampler.Threads, o.Progress = 1, func(s crf.Step) {
				if first == 0 {
					first = s.Sweep
				}
			}
			got, err := run(t.Context(), o)
			if err != nil {
				t.Fatal(err)
			}
			if first != last+1 || !bytes.Equal(encoded(t, got), encoded(t, want)) {
				t.Errorf("%s with %d chains went on at sweep %d, not %d, or gave another model", name, o.Chains, first, last+1)
			}
		}
	}
}

func TestResumeRefusesAnotherRun(t *testing.T) {
	docs := threeLists()
	fit := func(ctx context.Context, o Options) (*Model, error) { return Fit(ctx, each(docs), o) }
	saved := Checkpoint{Path: filepath.Join(t.TempDir(), "checkpoint"), Every: time.Hour, Resume: true}
	interrupt(t, 5, Options{Checkpoint: saved}, fit)

	_, err := fit(t.Context(), Options{Checkpoint: saved, Sampler: crf.Options{Seed: 7}})
	wantError(t, err, "seed is 7, but was 1")
	_, err = fit(t.Context(), Options{Checkpoint: saved, Chains: 2})
	wantError(t, err, "chains is 2, but was 1")
	_, err = fit(t.Context(), Options{Checkpoint: saved, Text: corpus.Options{NoStems: true}})
	wantError(t, err, "have changed")
	docs[17].Text += " apple"
	_, err = fit(t.Context(), Options{Checkpoint: saved})
	wantError(t, err, "have changed")
	if err := os.Truncate(saved.Path, 100); err != nil {
		t.Fatal(err)
	}
	_, err = fit(t.Context(), Options{Checkpoint: saved})
	wantError(t, err, "checkpoint file is cut off")
}

func TestResumeRefusesAnotherModelToUpdate(t *testing.T) {
	update := func(seed uint64) func(context.Context, Options) (*Model, error) {
		old := mustFit(t, each(threeLists()), Options{Sampler: crf.Options{Seed: seed}})
		return func(ctx context.Context, o Options) (*Model, error) { return old.Update(ctx, each(drawn(30, 2, 3)), o) }
	}
	o := Options{Checkpoint: Checkpoint{Path: filepath.Join(t.TempDir(), "checkpoint"), Resume: true}}
	interrupt(t, 5, o, update(1))
	_, err := update(2)(t.Context(), o)
	wantError(t, err, "the model to update have changed")
}

func TestRowsOnDiskChangeNothing(t *testing.T) {
	want, dir := encoded(t, rich(t, Checkpoint{})), t.TempDir()
	defer func(n int) { store.SpillRows = n }(store.SpillRows)
	store.SpillRows = 1
	if !bytes.Equal(encoded(t, rich(t, Checkpoint{Path: filepath.Join(dir, "checkpoint"), Every: time.Hour})), want) {
		t.Error("the model differs")
	}
	if left, err := os.ReadDir(dir); err != nil || len(left) > 0 {
		t.Errorf("the folder holds %v (%v)", left, err)
	}
	_, err := Fit(t.Context(), each(threeLists()), Options{Checkpoint: Checkpoint{Path: filepath.Join(dir, "missing", "checkpoint")}})
	wantError(t, err, "cannot write "+filepath.Join(dir, "missing"))
}
