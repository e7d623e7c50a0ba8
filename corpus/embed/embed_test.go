package embed

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/internal/testkit/embedtest"
)

func small(t testing.TB, seed uint64, o Options) *Model {
	t.Helper()
	m, err := Open(t.Context(), embedtest.Write(t, t.TempDir(), embedtest.Files(seed)), o)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func mustEncode(t testing.TB, m *Model, texts ...string) [][]float32 {
	t.Helper()
	vectors, err := m.Encode(t.Context(), texts)
	if err != nil {
		t.Fatal(err)
	}
	return vectors
}

func dot(a, b []float32) (sum float64) {
	for i := range a {
		sum += float64(a[i]) * float64(b[i])
	}
	return sum
}

func sample() []string {
	texts := []string{"", "bad \xff bytes", strings.Repeat("a long text that goes on ", 400)}
	for i := range 60 {
		texts = append(texts, strings.Repeat(fmt.Sprintf("w%c%c and ", 'a'+i%26, 'a'+i/26), 1+i%13))
	}
	return texts
}

func TestEveryProcessorGivesTheSameVectors(t *testing.T) {
	const want = "bd75868a4bf21622"
	got := fmt.Sprintf("%.8x", sha256.Sum256(fmt.Append(nil, mustEncode(t, small(t, 1, Options{}), sample()...))))
	if got != want {
		t.Errorf("the vectors hash to %s, not %s; if that is meant, raise the constant arithmetic", got, want)
	}
}

func TestAVectorDependsOnItsTextAlone(t *testing.T) {
	texts, alone := sample(), small(t, 1, Options{Threads: 1})
	for i, v := range mustEncode(t, small(t, 1, Options{Threads: 3}), texts...) {
		if !slices.Equal(v, mustEncode(t, alone, texts[i])[0]) || math.Abs(dot(v, v)-1) > 1e-5 {
			t.Errorf("%.20q has another vector in company, or its length is not 1", texts[i])
		}
	}
}

func TestPassagesCoverALongText(t *testing.T) {
	m := small(t, 1, Options{})
	for words, want := range map[int][]int{0: {2}, 158: {160}, 159: {81, 82}, 504: {128, 128, 128, 128}, 1 << 20: {128, 128, 128, 128}} {
		var sizes []int
		passages := m.passages(strings.Repeat("a ", words/2) + strings.Repeat("b ", words-words/2))
		for _, ids := range passages {
			sizes = append(sizes, len(ids))
		}
		if !slices.Equal(sizes, want) {
			t.Errorf("%d words give passages of %v tokens, not %v", words, sizes, want)
		}
		if last := passages[len(passages)-1]; words > 0 && last[len(last)-2] != m.ids("b")[0] {
			t.Errorf("the second half of %d words is not read", words)
		}
	}
}

func TestTheCacheGivesTheSameVectorsOrNone(t *testing.T) {
	texts, o := sample(), Options{Cache: t.TempDir()}
	want := mustEncode(t, small(t, 1, o), texts...)
	check := func(when string, misses int) {
		t.Helper()
		m := small(t, 1, o)
		if missing := m.cache.find(texts, make([][]byte, len(texts))); len(missing) != misses {
			t.Errorf("%s: %d texts are not cached, not %d", when, len(missing), misses)
		}
		if !reflect.DeepEqual(mustEncode(t, m, texts...), want) {
			t.Errorf("%s: the vectors differ", when)
		}
	}
	check("at first", 0)
	files, _ := filepath.Glob(filepath.Join(o.Cache, "*"))
	data, _ := os.ReadFile(files[0])
	data[20]++
	if err := os.WriteFile(files[0], data[:len(data)-5], 0o600); err != nil {
		t.Fatal(err)
	}
	check("with a record changed and one cut short", 2)
	check("after that", 0)
	if reflect.DeepEqual(mustEncode(t, small(t, 2, o), texts...), want) {
		t.Error("another model was given these vectors")
	}
	o.Cache = files[0]
	check("where no folder can be made", len(texts))
}

func TestEncodingStopsWhenCancelled(t *testing.T) {
	m := small(t, 1, Options{})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := m.Encode(ctx, sample()); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestABadModelIsExplained(t *testing.T) {
	good := embedtest.Files(1)
	swap := func(file, old, new string) []byte { return bytes.Replace(good[file], []byte(old), []byte(new), 1) }
	const config, tokenizer, weights = "config.json", "tokenizer.json", "model.safetensors"
	for _, c := range []struct {
		file string
		data []byte
		want string
	}{
		{config, nil, "config.json: file does not exist"},
		{config, swap(config, `"bert"`, `"t5"`), `type is "t5"`},
		{config, swap(config, `heads":2`, `heads":4`), "with 4 heads"},
		{config, swap(config, `heads":2`, `heads":0`), "out of range"},
		{config, swap(config, `layers":2`, `layers":3`), "lacks encoder.layer.2."},
		{config, swap(config, `128`, `256`), "has the shape [128 64]"},
		{tokenizer, good[tokenizer][:100], "tokenizer.json: it is not valid JSON"},
		{tokenizer, []byte(`{"model":{"type":"BPE"}}`), `its kind is "BPE"`},
		{tokenizer, swap(tokenizer, `"a":3`, `"a":-3`), "more tokens than"},
		{weights, nil, "it has no model.safetensors"},
		{weights, []byte("version https://git-lfs"), "not a safetensors file"},
		{weights, good[weights][:len(good[weights])-1], "cut short"},
		{weights, append(slices.Clone(good[weights][:len(good[weights])-2]), 0xff, 0x7f), "no number"},
		{"modules.json", []byte(`[{"type":"models.Dense","path":"2_Dense"}]`), "models.Dense"},
	} {
		dir := embedtest.Write(t, embedtest.Write(t, t.TempDir(), good), map[string][]byte{c.file: c.data})
		if c.data == nil {
			os.Remove(filepath.Join(dir, c.file))
		}
		if _, err := Open(t.Context(), dir, Options{}); err == nil || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), dir) {
			t.Errorf("want an error with %q and the folder, not %v", c.want, err)
		}
	}
	if _, err := Open(t.Context(), "./no/such", Options{}); err == nil || !strings.Contains(err.Error(), "no such folder") {
		t.Error(err)
	}
}

func BenchmarkEncode(b *testing.B) {
	texts := column(b, "crisis500")
	b.Setenv("HF_HUB_OFFLINE", "1")
	m, err := Open(b.Context(), English, Options{Threads: 1})
	if err != nil {
		b.Skip(err)
	}
	for b.Loop() {
		mustEncode(b, m, texts...)
	}
	b.ReportMetric(float64(b.N*len(texts))/b.Elapsed().Seconds(), "texts/s")
}
