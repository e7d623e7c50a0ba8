package worker

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/internal/testkit/testenv"
)

// storedSums prints what only a model from Spark stores.
func storedSums(m *hdptopics.Model) string {
	var b strings.Builder
	unit, periods := m.ByTime()
	for _, s := range append(periods, m.ByGroup()...) {
		fmt.Fprintln(&b, unit, s.Name, s.Documents, s.Tokens, s.Topics)
		for _, t := range s.Themes {
			fmt.Fprintln(&b, t.Theme, t.Documents, t.Tokens)
		}
	}
	return b.String()
}

// The fixture is a fit of datedDocuments, and must never be written again.
func TestAReleasedSparkModelOpens(t *testing.T) {
	fixture := filepath.Join(testenv.Root(t), "api", "fixtures", "model-3-spark")
	m, want := must(hdptopics.Load(fixture+".hdp")), string(must(os.ReadFile(fixture+".txt")))
	if got := storedSums(m); got != strings.ReplaceAll(want, "\r\n", "\n") || len(m.Events()) == 0 {
		t.Errorf("%s.hdp does not hold what the text beside it says, but:\n%s", fixture, got)
	}
}
