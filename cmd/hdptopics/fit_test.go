package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func TestEncodingsGiveOneResult(t *testing.T) {
	posts, err := os.ReadFile(filepath.Join(samplePosts(t), "riverside", "march.txt"))
	noError(t, err)
	plain := append(posts, "1|2025-03-30T10:00:00Z|Crème brûlée at the café, crème brûlée\n"...)
	windows := func(text []byte) []byte {
		wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(bytes.ReplaceAll(text, []byte("\n"), []byte("\r\n")))
		noError(t, err)
		return wide
	}
	var want []byte
	for i, save := range []func([]byte) []byte{bytes.Clone, func(text []byte) []byte { return append([]byte("\uFEFF"), text...) }, windows} {
		dir := t.TempDir()
		succeed(t, "fit", mustWrite(t, filepath.Join(dir, "posts.txt"), save(plain)), "-o", filepath.Join(dir, "out"),
			"--stop-words-file", mustWrite(t, filepath.Join(dir, "stop.txt"), save([]byte("whale\ncafé\n"))),
			"--sweeps", "10", "--no-pictures", "--min-docs", "1")
		got, _ := os.ReadFile(filepath.Join(dir, "out", "topic_words.csv"))
		if i == 0 {
			want = got
		}
		if !bytes.Equal(got, want) || !bytes.Contains(got, []byte("brûlée")) || bytes.Contains(got, []byte(",whale,")) || bytes.Contains(got, []byte("café")) {
			t.Errorf("encoding %d gives other words", i)
		}
	}
}

func TestTheReportIsNamedAfterItsInput(t *testing.T) {
	posts, out := samplePosts(t), t.TempDir()
	succeed(t, "fit", posts+string(filepath.Separator), "-o", out, "--sweeps", "1", "--topics", "2")
	succeed(t, "export", out) // from the model alone
	if page, _ := os.ReadFile(filepath.Join(out, reportName)); !bytes.Contains(page, []byte("<title>Themes in posts</title>")) {
		t.Error("the title does not name the folder")
	}
	for paths, want := range map[string]string{
		".": "hdptopics", "-": "", "a/x.csv b/y": "x.csv, y", "a/1 a/2 a/3 a/4": "a", "a/1 a/2 a/3 b/4": "",
	} {
		if got := inputName(strings.Fields(paths)); got != want {
			t.Errorf("%s is named %q, want %q", paths, got, want)
		}
	}
}
