package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/hdptopics/hdptopics/corpora"
	"github.com/hdptopics/hdptopics/internal/testkit/testenv"
)

// The reference scorer sees only topic_words.csv and the token files.
func TestEvaluateAgreesWithTheReferenceScorer(t *testing.T) {
	scorer, goTool := testenv.Shared(t, "score/score.go"), testenv.Tool(t, "go")
	var tokens, labels bytes.Buffer
	if err := (corpora.Planted{Topics: 8, Documents: 700, Length: 15, Mix: 2, Noise: 0.2, Seed: 1}).Write(&tokens, &labels); err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	part := func(name string, all *bytes.Buffer, from, to int) string {
		return mustWrite(t, filepath.Join(dir, name), slices.Concat(slices.Collect(bytes.Lines(all.Bytes()))[from:to]...))
	}
	train, test, truth := part("train", &tokens, 0, 600), part("test", &tokens, 600, 700), part("labels", &labels, 0, 600)
	out := filepath.Join(dir, "out")
	succeed(t, "fit", train, "--format", "tokens", "--sweeps", "30", "--no-pictures", "-o", out)

	documents, err := os.ReadFile(filepath.Join(out, "documents.csv"))
	noError(t, err)
	rows, err := csv.NewReader(bytes.NewReader(documents)).ReadAll()
	noError(t, err)
	var topics bytes.Buffer
	for _, row := range rows[1:] {
		topics.WriteString(row[slices.Index(rows[0], "topic")] + "\n")
	}
	reference, err := exec.Command(goTool, "run", scorer, "-topics", filepath.Join(out, "topic_words.csv"),
		"-train", train, "-test", test, "-labels", truth, "-assigned", part("assigned", &topics, 0, 600)).Output()
	noError(t, err)
	var got, want map[string]any
	ours := succeed(t, "evaluate", out, test, "--format", "tokens", "--labels", truth)
	if json.Unmarshal(ours, &got) != nil || json.Unmarshal(reference, &want) != nil || len(want) != 6 {
		t.Fatalf("we print %s and the reference %s", ours, reference)
	}
	for name, score := range want {
		if x, ok := got[name].(float64); !ok || math.Abs(x-score.(float64)) > 1.5e-4 {
			t.Errorf("%s is %v, and %v by the reference", name, got[name], score)
		}
	}
}
