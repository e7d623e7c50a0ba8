package export_test

import (
	"bytes"
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/export"
	"github.com/hdptopics/hdptopics/internal/testkit/testenv"
)

func filesAs(t *testing.T, m *hdptopics.Model, formats ...string) (all []export.File) {
	t.Helper()
	for _, format := range formats {
		files, err := export.As(m, format)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, files...)
	}
	return all
}

// folderAs writes some formats beside the model's own data files.
func folderAs(t *testing.T, m *hdptopics.Model, formats ...string) string {
	t.Helper()
	dir := t.TempDir()
	if err := export.Write(t.Context(), dir, "test", append(filesAs(t, m, formats...), export.Data(m)...)); err != nil {
		t.Fatal(err)
	}
	return dir
}

func runTool(t *testing.T, program string, args ...string) {
	t.Helper()
	if out, err := exec.CommandContext(t.Context(), program, args...).CombinedOutput(); err != nil {
		t.Errorf("%s: %v\n%s", args[0], err, out)
	}
}

func TestPythonToolsAcceptTheExports(t *testing.T) {
	if testing.Short() {
		t.Skip("starts Python")
	}
	python := testenv.Python(t, "wordcloud", "pyLDAvis", "gensim", "openpyxl")
	runTool(t, python, filepath.Join("testdata", "accept.py"),
		folderAs(t, awkward(t), export.Formats()...), folderAs(t, rowless(t), "pyldavis"), folderAs(t, updated(t), "pyldavis"))
}

func TestPyLDAvisIsToldToKeepTheIDsAfterAnUpdate(t *testing.T) {
	if !bytes.Contains(bytesOf(t, filesAs(t, updated(t), "pyldavis")[0]), []byte(`"sort_topics":false`)) {
		t.Error("pyLDAvis would put the large new topic before the old ones")
	}
}

func TestD3CloudAcceptsTheExport(t *testing.T) {
	node := testenv.Tool(t, "node")
	if _, err := os.Stat("testdata/d3/node_modules/d3-cloud"); err != nil {
		testenv.Missing(t, "npm ci --prefix export/testdata/d3")
	}
	runTool(t, node, filepath.Join("testdata", "d3", "accept.js"), filepath.Join(folderAs(t, awkward(t), "d3-cloud"), "d3-cloud"))
}

func TestWordcloud2HasWordsThenNumbersAndNoFormula(t *testing.T) {
	m := awkward(t)
	for i, f := range filesAs(t, m, "wordcloud2") {
		rows, err := csv.NewReader(bytes.NewReader(bytesOf(t, f))).ReadAll()
		words := m.Words(i+1, -1)
		if err != nil || len(rows) != len(words)+1 || strings.Join(rows[0], ",") != "word,freq" {
			t.Fatalf("%s: %q, %v", f.Name, rows, err)
		}
		for j, row := range rows[1:] {
			if strings.TrimPrefix(row[0], "'") != words[j].Word || row[1] != strconv.Itoa(words[j].Count) || strings.ContainsAny(row[0][:1], "=+-@") {
				t.Errorf("%s has %q for %v", f.Name, row, words[j])
			}
		}
	}
}

func TestFormatsThatCannotHoldAModelSayWhy(t *testing.T) {
	for _, c := range []struct {
		model   *hdptopics.Model
		refused map[string]string
	}{
		{oneTopic(t), map[string]string{"pyldavis": "at least two topics", "docx": "wordcloud, d3-cloud"}},
		{rowless(t), map[string]string{"ldac": "no documents", "mm": "no documents", "docx": "unknown"}},
	} {
		for _, format := range append(export.Formats(), "docx") {
			files, err := export.As(c.model, format)
			if why, refused := c.refused[format]; refused != (err != nil) || refused && !strings.Contains(err.Error(), why) {
				t.Errorf("%s: got error %v, want %q", format, err, why)
			}
			for _, f := range files {
				if len(bytesOf(t, f)) == 0 {
					t.Errorf("%s is empty", f.Name)
				}
			}
		}
	}
}
