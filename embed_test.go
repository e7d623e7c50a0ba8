package hdptopics

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/testkit/embedtest"
)

type encoderFunc func(text string) []float32

func (f encoderFunc) Encode(_ context.Context, texts []string) (vectors [][]float32, _ error) {
	for _, text := range texts {
		vectors = append(vectors, f(text))
	}
	return vectors, nil
}

// knowing puts a text near the axis of each list that it has a word of.
func knowing(text string) []float32 {
	hash := fnv.New64()
	hash.Write([]byte(text))
	rng, v := rand.New(rand.NewPCG(hash.Sum64(), 0)), make([]float32, 40)
	for i := range v {
		if v[i] = float32(rng.NormFloat64()) / 20; i < len(lists) && slices.ContainsFunc(lists[i], func(w string) bool { return strings.Contains(text, w) }) {
			v[i]++
		}
	}
	return v
}

// lone returns documents of one word, so that nothing in the words joins a list.
func lone(n int, chosen ...int) []corpus.Document {
	docs := drawn(n, chosen...)
	for i := range docs {
		docs[i].Text = fmt.Sprintf("%s, %d", strings.Fields(docs[i].Text)[0], i)
	}
	return docs
}

func meaningful() Options {
	return Options{Embed: &Embed{Encoder: encoderFunc(knowing)}, Text: corpus.Options{KeepDuplicates: true, MinDocs: 1}}
}

// checkPure requires that each topic has one list, and that they have several words of it.
func checkPure(t *testing.T, m *Model, lists int) {
	t.Helper()
	groups := map[int]string{}
	for _, d := range m.Documents() {
		if groups[d.Topic] == "" {
			groups[d.Topic] = d.Group
		} else if groups[d.Topic] != d.Group {
			t.Fatalf("topic %d has both %s and %s", d.Topic, groups[d.Topic], d.Group)
		}
	}
	if len(m.Topics()) > 4*lists {
		t.Errorf("%d topics for %d lists", len(m.Topics()), lists)
	}
}

func TestMeaningJoinsTextsThatShareNoWord(t *testing.T) {
	o, docs := meaningful(), lone(150, 0, 1, 2)
	o.Chains = 2
	m := mustFit(t, each(docs), o)
	checkPure(t, m, 3)
	for _, topic := range m.Topics() {
		if sum := sumOf(m.Distribution(topic.ID)); math.Abs(sum-1) > 1e-5 || *topic.Stability < 0.3 {
			t.Errorf("topic %d: probabilities add up to %v, and the stability is %v", topic.ID, sum, *topic.Stability)
		}
	}
	o.Sampler.Threads = 1
	if !bytes.Equal(encoded(t, m), encoded(t, mustFit(t, each(docs), o))) {
		t.Error("another run gave another model")
	}
	o.Embed = nil
	if plain := mustFit(t, each(docs), o); m.Totals() != plain.Totals() || !slices.Equal(m.Vocabulary(), plain.Vocabulary()) {
		t.Errorf("the totals are %+v, and for words alone %+v", m.Totals(), plain.Totals())
	}
}

func sumOf(values []float64) (sum float64) {
	for _, v := range values {
		sum += v
	}
	return sum
}

func TestNewDocumentsArePlacedByMeaning(t *testing.T) {
	m := mustFit(t, each(lone(150, 0, 1, 2)), meaningful())
	// The only known word is a fruit, but the encoder is told that it is about sport.
	misled := encoderFunc(func(text string) []float32 { return knowing(strings.Replace(text, "apple pips", "tennis", 1)) })
	m, err := m.WithEncoder(t.Context(), Embed{Encoder: misled})
	if err != nil {
		t.Fatal(err)
	}
	if d := m.Infer(corpus.Document{Text: "apple pips"}); d.Tokens != 1 || d.Topics[0].Count != 1 || listOf(m, d.Topic) != 1 {
		t.Errorf("got %+v, in %v", d, m.Words(d.Topic, 3))
	}
}

func TestUpdatesUseMeaning(t *testing.T) {
	first, later := mustFit(t, each(lone(150, 0, 1, 2)), meaningful()), lone(60, 3, 0)
	for _, size := range []int{60, 10} { // small updates are sampled again
		m, err := first.Edit([]Code{{Topic: 1, Name: "first"}})
		for part := range slices.Chunk(later, size) {
			if err == nil {
				m, err = m.Update(t.Context(), each(part), Options{})
			}
		}
		if err != nil {
			t.Fatal(err)
		}
		checkModel(t, m)
		checkPure(t, m, 4)
		if m.Topics()[0].Name != "first" || m.Totals().Documents != 210 {
			t.Errorf("got %+v, and first %+v", m.Totals(), m.Topics()[0])
		}
	}
}

func TestAModelKnowsItsEncoder(t *testing.T) {
	folder, docs := embedtest.Write(t, filepath.Join(t.TempDir(), "toy"), embedtest.Files(1)), threeLists()[:90]
	reload := func(m *Model) *Model {
		loaded, err := Decode(bytes.NewReader(encoded(t, m)))
		if err != nil {
			t.Fatal(err)
		}
		return loaded
	}
	m := mustFit(t, each(docs), Options{Embed: &Embed{Model: folder}})
	loaded := reload(m)
	if !bytes.Equal(encoded(t, loaded), encoded(t, m)) || !reflect.DeepEqual(loaded.Infer(docs[0]), m.Infer(docs[0])) || m.Infer(docs[0]).Topic == 0 {
		t.Errorf("once loaded, it finds %+v", loaded.Infer(docs[0]))
	}
	_, err := m.WithEncoder(t.Context(), Embed{Model: embedtest.Write(t, t.TempDir(), embedtest.Files(2))})
	wantError(t, err, "has the checksum")
	_, err = mustFit(t, each(docs), Options{}).Update(t.Context(), each(drawn(9, 3)), meaningful())
	wantError(t, err, "words alone")

	loaded = reload(mustFit(t, each(docs), meaningful()))
	if _, err := loaded.WithThemes(2); err != nil {
		t.Error(err)
	}
	if d := loaded.Infer(docs[0]); d.Status != corpus.Unreadable || !strings.Contains(d.Excerpt, "Go program") {
		t.Errorf("without its encoder, it finds %+v", d)
	}
	errs := make([]error, 4)
	for _, err := range loaded.InferAll(t.Context(), each(docs), 1) {
		errs[0] = err
	}
	_, errs[1] = loaded.Update(t.Context(), each(drawn(9, 3)), Options{})
	_, errs[2] = loaded.Evaluate(t.Context(), EvaluateOptions{HeldOut: each(docs)})
	_, errs[3] = loaded.WithEncoder(t.Context(), Embed{Encoder: encoderFunc(func(text string) []float32 { return knowing(text + "!") })})
	for i, err := range errs {
		if !errors.Is(err, ErrEncoder) {
			t.Errorf("call %d: %v", i, err)
		}
	}
}

func TestAFaultyEncoderIsCaught(t *testing.T) {
	for want, encoder := range map[string]encoderFunc{
		"no number":        func(string) []float32 { return []float32{1, float32(math.Inf(1))} },
		"gave no vector":   func(string) []float32 { return nil },
		"for another text": func(text string) []float32 { return make([]float32, len(text)) },
	} {
		_, err := Fit(t.Context(), each(threeLists()), Options{Embed: &Embed{Encoder: encoder}})
		wantError(t, err, want)
	}
}

func TestMeaningOnVeryLittle(t *testing.T) {
	blank := encoderFunc(func(string) []float32 { return []float32{0} })
	for n := 1; n <= 5; n++ {
		for _, encoder := range []encoderFunc{knowing, blank} {
			mustFit(t, each(drawn(n, 0, 1), texts("", "the")), Options{Embed: &Embed{Encoder: encoder}, Sampler: crf.Options{Sweeps: 10}})
		}
	}
}
