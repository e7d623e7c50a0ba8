// Package promise is for tests. It holds the public surface, a line for each
// name, flag or field, to its record in the folder api.
package promise

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/internal/testkit/testenv"
)

var record = flag.Bool("record", false, "add what is new to the records in api/")

// Keep fails the test if a recorded line is missing from lines, which is a
// break, or if a line is not recorded. The flag -record adds lines, and never
// removes one.
func Keep(t *testing.T, name string, lines []string) {
	t.Helper()
	path := filepath.Join(testenv.Root(t), "api", name)
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	recorded := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	for _, line := range without(recorded, lines) {
		t.Errorf("api/%s promises what is gone: %s", name, line)
	}
	added := without(lines, recorded)
	if *record {
		all := without(slices.Concat(recorded, added), nil)
		if err := os.WriteFile(path, []byte(strings.Join(all, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
		return
	}
	for _, line := range added {
		t.Errorf("api/%s lacks this; if it is meant to last, test with -record: %s", name, line)
	}
}

func without(lines, others []string) []string {
	lines = slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return slices.Contains(others, line) })
	slices.Sort(lines)
	return slices.Compact(lines)
}
