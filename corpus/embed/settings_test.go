package embed

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/internal/testkit/embedtest"
)

// saved opens the small model with more files, given as names and contents in turn.
func saved(t *testing.T, more ...string) (*Model, error) {
	files := embedtest.Files(1)
	files["modules.json"] = []byte(`[{"type": "x.Transformer", "path": ""}, {"type": "x.Pooling", "path": "pool"}]`)
	files["pool/config.json"] = []byte(`{"pooling_mode": "mean"}`)
	for pair := range slices.Chunk(more, 2) {
		files[pair[0]] = []byte(pair[1])
	}
	return Open(t.Context(), embedtest.Write(t, t.TempDir(), files), Options{})
}

func TestSavedSettingsAreHonoured(t *testing.T) {
	const outer, tokenizer, inner = "config_sentence_transformers.json", "tokenizer_config.json", "sentence_bert_config.json"
	const prompted = `{"prompts": {"q": "query "}, "default_prompt_name": "q"}`
	plain, texts := small(t, 1, Options{}), []string{"late ferry", strings.Repeat("a b c ", 30)}
	for _, c := range []struct {
		files []string
		want  settings
	}{
		{[]string{tokenizer, `{"model_max_length": 1000000000000000019884624838656}`}, settings{Window: 160}},
		{[]string{tokenizer, `{"model_max_length": 64}`}, settings{Window: 64}},
		{[]string{tokenizer, `{"model_max_length": 64}`, inner, `{"max_seq_length": 160}`}, settings{Window: 160}},
		{[]string{inner, `{"processing_kwargs": {"text": {"max_length": 32}}}`}, settings{Window: 32}},
		{[]string{outer, `{"prompts": {"q": "query "}, "default_prompt_name": null}`}, settings{Window: 160}},
		{[]string{outer, prompted}, settings{Window: 160, Prompt: "query "}},
		{[]string{outer, prompted, "pool/config.json", `{"pooling_mode": "mean", "include_prompt": false}`}, settings{Window: 160, Prompt: "query ", SkipPrompt: true}},
		{[]string{outer, `{"truncate_dim": 16}`}, settings{Window: 160, Dimensions: 16}},
	} {
		m, err := saved(t, c.files...)
		if err != nil || m.settings != c.want {
			t.Fatalf("%v gives %v, %v", c.files, m, err)
		}
		same := c.want == plain.settings
		if (m.Checksum() == plain.Checksum()) != same || reflect.DeepEqual(mustEncode(t, m, texts...), mustEncode(t, plain, texts...)) != same {
			t.Errorf("%v: the checksum and the vectors should change just when the settings do", c.files)
		}
		if then := m.Matching(plain.Checksum()); then.Checksum() != plain.Checksum() || !reflect.DeepEqual(mustEncode(t, then, texts...), mustEncode(t, plain, texts...)) {
			t.Errorf("%v: a fit of release 1 gets other vectors than it had", c.files)
		}
	}

	m, _ := saved(t, outer, prompted)
	if !reflect.DeepEqual(mustEncode(t, m, "late ferry"), mustEncode(t, plain, "query late ferry")) {
		t.Error("the prompt does not go before the text")
	}
	for _, ids := range m.passages(strings.Repeat("a ", 300)) {
		if prompt := m.ids("query"); !slices.Equal(ids[1:1+len(prompt)], prompt) || len(ids) > passageTokens {
			t.Errorf("a passage of %d tokens starts with %v", len(ids), ids[:5])
		}
	}
	m, _ = saved(t, outer, `{"truncate_dim": 16}`)
	short, start := mustEncode(t, m, "ferry")[0], mustEncode(t, plain, "ferry")[0][:16]
	if d := dot(short, start); len(short) != 16 || d*d < 0.999*dot(start, start) {
		t.Errorf("%v is not the start of the whole vector, %v", short, start)
	}
	for contents, want := range map[string]string{
		`{"default_prompt_name": "x"}`: `"x" is not among its prompts`,
		fmt.Sprintf(`{"prompts": {"x": %q}, "default_prompt_name": "x"}`, strings.Repeat("a ", 100)): "too little room",
	} {
		if _, err := saved(t, outer, contents); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want an error with %q, not %v", want, err)
		}
	}
}
