package worker

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpora"
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/numeric/round"
)

func plantedLines(p corpora.Planted) []string {
	var file strings.Builder
	if err := p.Write(&file, nil); err != nil {
		panic(err)
	}
	return strings.Split(strings.TrimSuffix(file.String(), "\n"), "\n")
}

// shuffled deals the words out again, so that the topics are weak.
func shuffled(lines []string) (dealt []string) {
	words := strings.Fields(strings.Join(lines, " "))
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(words), func(i, j int) { words[i], words[j] = words[j], words[i] })
	for line := range slices.Chunk(words, 10) {
		dealt = append(dealt, strings.Join(line, " "))
	}
	return dealt
}

func TestSampleIsEvenAndBounded(t *testing.T) {
	p, byPlace := plan{Tokens: 9.5 * sampleTokens}, make([]int, 10)
	for doc := range 100_000 {
		if p.samples(doc) {
			byPlace[doc%10]++
		}
	}
	if slices.Min(byPlace) < 850 || slices.Max(byPlace) > 1150 {
		t.Errorf("a tenth of the documents, by their place in tens: %v", byPlace)
	}
}

func TestTokensGiveTheLocalFit(t *testing.T) {
	planted := plantedLines(corpora.Planted{Topics: 5, Mix: 2, Seed: 1})
	for name, c := range map[string]struct {
		lines   []string
		options crf.Options
		themes  int
	}{
		"one shard":    {planted, crf.Options{Shards: 1}, 0},
		"blank lines":  {slices.Concat([]string{""}, planted[:60], make([]string, 200), planted[60:], []string{" \t"}), crf.Options{Shards: 5}, 0},
		"many shards":  {planted, crf.Options{Shards: 40, InitTopics: 2, Gamma: 50}, 0},
		"merged down":  {planted, crf.Options{Shards: 3, Topics: 4, Base: crf.FlatBase}, 0},
		"empty shards": {[]string{"a b", strings.Join(planted, " "), "a\u00a0b\tc", "c", "b"}, crf.Options{Shards: 5}, 0},
		"two themes":   {planted, crf.Options{Shards: 2}, 2},
		"shuffled":     {shuffled(planted), crf.Options{Shards: 2}, 0},
		"one word":     {[]string{"a"}, crf.Options{}, 0},
	} {
		t.Run(name, func(t *testing.T) {
			c.options.Sweeps, c.options.Seed = 12, 7
			d := driver{TB: t, header: header{Sampler: c.options, Themes: c.themes}, parts: partsOf("tokens", c.lines, 70)}
			file, results := d.fit()
			got := must(hdptopics.Decode(bytes.NewReader(file)))

			c.options.NoSplitMerge = true
			in := strings.NewReader(strings.Join(c.lines, "\n") + "\n")
			reader := must(source.Open([]string{"-"}, source.Options{Format: "tokens", Stdin: in}))
			want := must(hdptopics.Fit(t.Context(), reader.Documents(t.Context()), hdptopics.Options{Sampler: c.options, Themes: c.themes}))
			if got.Totals() != want.Totals() || !reflect.DeepEqual(got.Run(), want.Run()) || len(results) != want.Rows() {
				t.Fatalf("got %+v and %d rows, want %+v; or the runs differ", got.Totals(), len(results), want.Totals())
			}
			for i, topic := range want.Topics() {
				if !slices.Equal(got.Words(i+1, -1), want.Words(i+1, -1)) || got.Topics()[i].Documents != topic.Documents {
					t.Errorf("topic %d differs", i+1)
				}
			}
			if got.Weak() != want.Weak() || !slices.EqualFunc(got.Themes(), want.Themes(), func(a, b hdptopics.Theme) bool {
				return slices.Equal(a.Topics, b.Topics) && a.Documents == b.Documents && a.Label == b.Label
			}) {
				t.Errorf("the themes are %+v, weak: %q; want %+v, %q", got.Themes(), got.Weak(), want.Themes(), want.Weak())
			}
			for i, doc := range want.Documents() {
				r := results[i]
				same := slices.EqualFunc(r.Topics, doc.Topics, func(a topicCount, b hdptopics.TopicCount) bool { return a == topicCount(b) })
				if !same || r.Status != doc.Status.String() || r.Topic != doc.Topic || r.Theme != doc.Theme || r.Share != round.Share(doc.Share) || r.Text != doc.Excerpt {
					t.Fatalf("row %d is %+v, want %+v", i, r, doc)
				}
			}
		})
	}
}

func TestTextKeepsEveryRow(t *testing.T) {
	var texts []string
	for d := range corpora.Posts() {
		texts = append(texts, d.Text)
	}
	parts := partsOf("text", slices.Concat(texts[:1], []string{"RT @ann: " + texts[0], "the of \uFFFD"}, texts[1:]), 300)
	parts = append(parts, []byte(`{"file":"b","first":4}`+"\n"+`{"blank":true}`+"\n"+`{"error":"cut off"}`+"\n"+`{"id":"x"}`+"\n"))
	d := driver{TB: t, header: header{Sampler: crf.Options{Sweeps: 20, Shards: 2}}, parts: parts}
	file, results := d.fit()
	m := must(hdptopics.Decode(bytes.NewReader(file)))

	if len(results) != len(texts)+4 || m.Totals().Rows() != len(results) {
		t.Fatalf("%d results and %+v for %d rows", len(results), m.Totals(), len(texts)+4)
	}
	if r := results[1]; r.Status != "duplicate" || r.ID != "in:2" || r.Theme != results[0].Theme || !slices.Equal(r.Topics, results[0].Topics) {
		t.Errorf("the copy is %+v, and its original %+v", r, results[0])
	}
	want := []result{
		{ID: "b:5", Source: "b:5", Status: "unreadable", Text: "cut off", Topics: []topicCount{}},
		{ID: "x", Source: "b:6", Status: "empty", Topics: []topicCount{}},
	}
	if got := results[len(results)-2:]; !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if notes := strings.Join(m.Notes(), " "); !strings.Contains(notes, "U+FFFD in 1 of") || !strings.Contains(notes, "English") {
		t.Errorf("the notes are %q", notes)
	}
	for _, topic := range m.Topics() {
		if len(topic.Examples) != min(topic.Documents, examples) {
			t.Errorf("topic %d has %d documents and %d examples", topic.ID, topic.Documents, len(topic.Examples))
		}
		for _, e := range topic.Examples {
			if !slices.ContainsFunc(results, func(r result) bool { return r.ID == e.ID && r.Topic == topic.ID }) {
				t.Errorf("%s is no document of topic %d", e.ID, topic.ID)
			}
		}
	}

	lines := bytes.Split(d.ask("infer", 0, file, partsOf("text", []string{texts[3], ""}, 2)[0])[0], []byte("\n"))
	var r result
	local := m.Infer(corpus.Document{Text: texts[3]})
	if err := json.Unmarshal(lines[0], &r); err != nil || r.Topic != local.Topic || r.Theme != local.Theme || r.Tokens != local.Tokens || !bytes.Contains(lines[1], []byte("empty")) {
		t.Errorf("inferred %s, want %+v and then nothing", lines, local)
	}
	if topics := d.ask("topics", 0, file)[0]; !bytes.Contains(topics, []byte(m.Topics()[0].Label)) {
		t.Errorf("the list of topics is %.100s", topics)
	}
}

type byLength struct{}

func (byLength) Encode(_ context.Context, texts []string) (vectors [][]float32, _ error) {
	for _, text := range texts {
		vectors = append(vectors, []float32{float32(len(text) % 7), float32(len(text) % 5), 1})
	}
	return vectors, nil
}

func TestInferStopsWithoutTheModelsEncoder(t *testing.T) {
	reader := must(source.Open([]string{"-"}, source.Options{Per: "line", Stdin: strings.NewReader("ferry strike\nlate goal wins\nriver flood again\n")}))
	m := must(hdptopics.Fit(t.Context(), reader.Documents(t.Context()), hdptopics.Options{Embed: &hdptopics.Embed{Encoder: byLength{}}, Sampler: crf.Options{Sweeps: 2}}))
	var file bytes.Buffer
	if err := m.Encode(&file); err != nil {
		t.Fatal(err)
	}
	data := request(header{Protocol: protocol, Operation: "infer"}, file.Bytes(), partsOf("text", []string{"ferry"}, 1)[0])
	if err := Run(t.Context(), bytes.NewReader(data), io.Discard, "test"); !errors.Is(err, hdptopics.ErrEncoder) {
		t.Errorf("got %v", err)
	}
}

func TestBadRequestsAreRefused(t *testing.T) {
	ask := func(operation string, body ...[]byte) []byte {
		return request(header{Protocol: protocol, Operation: operation}, body...)
	}
	whole, lexicon := ask("count", []byte("{}\n")), must(new(corpus.Lexicon).MarshalBinary())
	for want, data := range map[string][]byte{
		"speaks worker protocol 3 and the Spark package speaks 4": request(map[string]int{"protocol": 4, "new": 1}),
		"version test and the driver's is v0":                     request(header{Protocol: protocol, Build: "v0"}),

		`unknown field "colour"`: request(map[string]int{"protocol": protocol, "colour": 1}),
		"klingon":                request(header{Protocol: protocol, Text: corpus.Options{Language: "klingon"}}),
		`no operation "dance"`:   ask("dance"),
		"cut off":                whole[:len(whole)-5],
		"not the worker proto":   []byte("café\n"),
		"lacks a frame":          ask("count"),
		"a frame too many":       ask("hello", nil),
		"orders message":         ask("serve", []byte("orders"), nil, nil),
		"is damaged":             ask("deal", []byte("{}"), []byte{9, 1}),
		"no usable text":         ask("start", lexicon, []byte("{}")),
	} {
		if err := Run(t.Context(), bytes.NewReader(data), io.Discard, "test"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// BenchmarkRound shows, in a profile, what a round costs beyond its sweeps.
func BenchmarkRound(b *testing.B) {
	lines := plantedLines(corpora.Planted{Topics: 50, Vocabulary: 20_000, Documents: 40_000, Length: 50, Mix: 2, Noise: 0.1})
	d := driver{TB: b, header: header{Sampler: crf.Options{Shards: 4, InitTopics: 50}}, parts: partsOf("tokens", lines, 100_000)}
	d.prepare()
	for range 5 {
		d.round()
	}
	for b.Loop() {
		d.round()
	}
}
