package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestPatternsAreExpanded(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"b.csv", "a.csv", ".a.csv", "a.txt", "[a].txt", "old [1]/c.csv", "old 1/d.csv"} {
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			t.Fatal(err)
		}
		mustWrite(t, name, nil)
	}
	for arg, want := range map[string]string{
		"*.csv":         "a.csv|b.csv",
		"?.txt":         "a.txt",
		"[a].txt":       "[a].txt",
		"[ab].csv":      "a.csv|b.csv",
		"old [1]/*.csv": "old [1]/c.csv",
		"*/*.csv":       "old 1/d.csv|old [1]/c.csv",
		"*/d.csv":       "old 1/d.csv",
		"missing":       "missing",
		"-":             "-",
	} {
		got, err := expandPatterns([]string{arg})
		if err != nil || filepath.ToSlash(strings.Join(got, "|")) != want {
			t.Errorf("%s gives %q and %v, want %s", arg, got, err, want)
		}
	}
	if _, err := expandPatterns([]string{"a.csv", "*.pdf"}); err == nil || !strings.Contains(err.Error(), "*.pdf: no such file") {
		t.Errorf("a pattern without a match gives %v", err)
	}
}
