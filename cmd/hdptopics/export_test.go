package main

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpora"
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
)

func TestCommandsOnAModelWithNoDocuments(t *testing.T) {
	c, err := corpus.Build(t.Context(), corpora.Posts(), corpus.Options{})
	noError(t, err)
	chain, err := crf.New(c.Bags, c.Lexicon.Len(), crf.Options{Topics: 3, Sweeps: 30})
	noError(t, err)
	noError(t, chain.Run(t.Context(), nil))
	parts := hdptopics.Parts{Lexicon: c.Lexicon, Menu: chain.Menu(), Trace: chain.Trace(), Documents: make([]int, chain.Menu().Topics())}
	for d := range c.Bags {
		topic, _ := chain.MainTopic(d)
		parts.Documents[topic]++
	}
	m, err := hdptopics.Assemble(parts)
	noError(t, err)
	dir := t.TempDir()
	model, out := filepath.Join(dir, "bare.hdp"), filepath.Join(dir, "out")
	noError(t, m.Save(model))

	for want, args := range map[string][]string{
		"3 topics after 30 sweeps": {"show", model},
		"Topic 2: ":                {"show", model, "2"},
		`"status":"ok"`:            {"infer", model, samplePosts(t)},
		`"perplexity"`:             {"evaluate", model, samplePosts(t)},
		"report.html":              {"export", model, "-o", out, "--assignments"},
		"pyldavis.json":            {"export", model, "-o", out, "--as", "pyldavis"},
		"topics.xlsx":              {"export", model, "-o", out, "--as", "xlsx"},
	} {
		if got := succeed(t, args...); !bytes.Contains(got, []byte(want)) {
			t.Errorf("%v prints no %q in %.300q", args, want, got)
		}
	}
	report, _ := os.ReadFile(filepath.Join(out, reportName))
	if !bytes.Contains(report, []byte(m.Topics()[0].Label)) || exists(filepath.Join(out, "documents.csv")) || !exists(filepath.Join(out, "topics.json")) {
		t.Error("the results are not those of the topics alone")
	}
}
