package export_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/export"
	"github.com/hdptopics/hdptopics/internal/testkit/testenv"
)

// The test makes the page's edits, and runs its script as it stands.
func TestWalkthroughDrawsItsChart(t *testing.T) {
	if testing.Short() {
		t.Skip("starts Python")
	}
	python, docs, dir := testenv.Python(t, "pandas", "matplotlib"), filepath.Join(testenv.Root(t), "docs"), t.TempDir()
	codes := posts(t).Codebook()
	for i, code := range codes {
		for word, name := range map[string]string{"flood": "Flood", "measles": "Measles", "cup final": "Leisure", "band": "Leisure"} {
			if strings.Contains(strings.ToLower(code.Theme), word) {
				codes[i].Theme = name
			}
		}
	}
	named, err := posts(t).Edit(codes)
	if err != nil {
		t.Fatal(err)
	}
	if err := export.Write(t.Context(), filepath.Join(dir, "named"), "fit", export.Data(named)); err != nil {
		t.Fatal(err)
	}
	page, err := os.ReadFile(filepath.Join(docs, "walkthrough.md"))
	if err != nil {
		t.Fatal(err)
	}
	_, script, _ := strings.Cut(string(page), "```python")
	script, _, _ = strings.Cut(script, "```")
	draw := exec.CommandContext(t.Context(), python, "-c", script)
	draw.Dir = dir
	out, failure := draw.CombinedOutput()
	chart, err := os.ReadFile(filepath.Join(dir, "chart.png"))
	if failure != nil || err != nil {
		t.Fatalf("%v, %v\n%s", failure, err, out)
	}
	if *screenshot {
		if err := os.WriteFile(filepath.Join(docs, "images", "chart.png"), chart, 0o666); err != nil {
			t.Fatal(err)
		}
	}
}
