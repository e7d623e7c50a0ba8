package embed

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"flag"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/internal/testkit/testenv"
)

var models = flag.String("models", English+","+Multilingual, "the models to compare with sentence-transformers")

// awkward texts are for the tokenizers alone.
var awkward = []string{
	"", " ", "a\x00b\u200bc\u00ad\ufffd d\r\ne\u2028f\u0085g", "İstanbul ΟΔΟΣ Straße ǅ ﬁn ½ ㍿ ｶﾞ", "e\u0301 \u0301e a\u0308\u0304 ｅ\u0301",
	"[SEP] [sep] <s>a</s> b <mask> c[MASK]", "▁a ▁▁b c▁ ▁", "👨‍👩‍👧 🇩🇪🇫🇷 ☺️ 𝐛𝐨𝐥𝐝 𠀀𠀁", "$5+€3=^_^ «x» 3.14 don’t",
	"a\u2e4fb\u1dfbc", "नमस्ते दुनिया สวัสดีครับ مَرْحَبًا שָׁלוֹם", strings.Repeat("ab", 50), strings.Repeat("ab", 50) + "c",
}

func column(t testing.TB, name string) (texts []string) {
	data, err := os.ReadFile(testenv.Shared(t, "data/labelled/"+name+".csv"))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows[1:] {
		texts = append(texts, row[1])
	}
	return texts
}

func realTexts(t *testing.T) map[string][]string {
	tweets := column(t, "crisis")
	written := func(script string) []string {
		in := regexp.MustCompile(`\p{` + script + `}{3}`)
		return slices.DeleteFunc(slices.Clone(tweets), func(text string) bool { return !in.MatchString(text) })
	}
	german, err := os.ReadFile(testenv.Shared(t, "data/raw/german-tweets.txt"))
	if err != nil {
		t.Fatal(err)
	}
	return map[string][]string{
		"English news": column(t, "agnews500"), "English tweets": tweets[:2000], "German": strings.Split(strings.TrimSpace(string(german)), "\n"),
		"Cyrillic": written("Cyrillic"), "Arabic": written("Arabic"),
		"Japanese": column(t, "sib-ja"), "Korean": column(t, "sib-ko"), "Chinese": column(t, "tnews"),
	}
}

func TestAgreesWithSentenceTransformers(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	python, samples, names := testenv.Python(t, "sentence_transformers"), realTexts(t), strings.Split(*models, ",")
	const encoded = 16 // of each sample
	tokenize, encode, kinds := slices.Clone(awkward), []string{}, []string{}
	for _, kind := range slices.Sorted(maps.Keys(samples)) {
		texts := samples[kind]
		if len(texts) == 0 {
			t.Fatalf("no text is %s", kind)
		}
		tokenize = append(tokenize, texts...)
		for _, text := range texts[:min(len(texts), encoded)] {
			encode, kinds = append(encode, text), append(kinds, kind)
		}
	}
	var opened []*Model // first, so that Python must make do with what we downloaded
	for _, name := range names {
		m, err := Open(t.Context(), name, Options{})
		if err != nil {
			t.Fatal(err)
		}
		opened = append(opened, m)
	}
	request, _ := json.Marshal(map[string]any{"tokenize": tokenize, "encode": encode})
	cmd := exec.Command(python, append([]string{filepath.Join("testdata", "reference.py")}, names...)...)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(request), os.Stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	answers := json.NewDecoder(bytes.NewReader(out))
	for _, m := range opened {
		var want struct {
			IDs     [][]int32
			Vectors [][]float32
		}
		if err := answers.Decode(&want); err != nil {
			t.Fatal(err)
		}
		for i, text := range tokenize {
			if got := m.tokenizer.IDs(text); !slices.Equal(got, want.IDs[i]) {
				t.Errorf("%s cuts %+q into\n%v, not\n%v", m.name, text, got, want.IDs[i])
			}
		}
		cosines := map[string][]float64{}
		for i, v := range mustEncode(t, m, encode...) {
			if len(m.passages(encode[i])) == 1 { // the rest they cut short
				cosines[kinds[i]] = append(cosines[kinds[i]], dot(v, want.Vectors[i]))
			}
		}
		t.Logf("%s: ids compared on %d texts", m.name, len(tokenize))
		for _, kind := range slices.Compact(slices.Clone(kinds)) {
			mean := 0.0
			for _, c := range cosines[kind] {
				mean += c / float64(len(cosines[kind]))
			}
			if mean < 0.99 {
				t.Fatalf("%s: the mean cosine on %s is %.4f", m.name, kind, mean)
			}
			t.Logf("%-14s mean cosine %.4f, least %.4f", kind, mean, slices.Min(cosines[kind]))
		}
	}
}
