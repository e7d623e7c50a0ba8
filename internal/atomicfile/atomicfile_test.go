package atomicfile

import (
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func text(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestFailedWriteKeepsTheOldFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "file")
	must(t, Write(path, text("old")))
	full := errors.New("no space")
	err := Write(path, func(w io.Writer) error { return errors.Join(text(strings.Repeat("new", 1e5))(w), full) })
	data, _ := os.ReadFile(path)
	entries, _ := os.ReadDir(dir)
	if !errors.Is(err, full) || !strings.Contains(err.Error(), path) || string(data) != "old" || len(entries) != 1 {
		t.Errorf("%v left %.9q among %v", err, data, entries)
	}
}

var (
	before = map[string]string{"a": "old a", "sub/b": "old b", "gone/c": "old c", "user": "mine"}
	after  = map[string]string{"a": "new a", "sub/b": "new b", "fresh/d": "new d", "user": "mine"}
)

// visible is what a reader finds.
func visible(s Set) map[string]string {
	files := map[string]string{}
	for _, name := range []string{"a", "sub/b", "gone/c", "fresh/d", "user"} {
		if data, err := os.ReadFile(s.target(name)); err == nil {
			files[name] = string(data)
		}
	}
	return files
}

func staged(t *testing.T) (Set, func(Set) error) {
	s := Set{Dir: t.TempDir(), Work: ".work"}
	for name, contents := range before {
		must(t, s.Stage(name, text(contents)))
	}
	must(t, s.Commit(slices.Collect(maps.Keys(before)), nil))
	names := []string{"a", "sub/b", "fresh/d"}
	for _, name := range names {
		must(t, s.Stage(name, text(after[name])))
	}
	return s, func(s Set) error { return s.Commit(names, []string{"gone/c"}) }
}

// crash abandons run after some steps, and reports whether it got that far.
func crash(t *testing.T, s Set, steps int, run func(Set) error) (crashed bool) {
	s.step = func() {
		if files := visible(s); !maps.Equal(files, before) && !maps.Equal(files, after) {
			t.Errorf("a reader finds a mixture: %v", files)
		}
		if steps--; steps == 0 {
			panic("crash")
		}
	}
	defer func() { crashed = recover() != nil }()
	must(t, run(s))
	return false
}

func checkSettled(t *testing.T, s Set) {
	t.Helper()
	must(t, s.Recover())
	entries, _ := os.ReadDir(s.Dir)
	if files := visible(s); !maps.Equal(files, after) || len(entries) != 4 {
		t.Fatalf("recovery left %v in %v", files, entries)
	}
	for name := range after {
		if info, err := os.Lstat(s.target(name)); err != nil || !info.Mode().IsRegular() {
			t.Fatalf("%s is no plain file", name)
		}
	}
}

func TestCrashAtEveryStepOfCommitAndRecovery(t *testing.T) {
	if err := os.Symlink("a", filepath.Join(t.TempDir(), "b")); err != nil {
		t.Skip("needs symbolic links")
	}
	first := 1
	for crashed := true; crashed; first++ {
		for second, again := 1, true; again && (second < 3 || !testing.Short()); second++ {
			s, commit := staged(t)
			crashed = crash(t, s, first, commit)
			again = crash(t, s, second, Set.Recover)
			checkSettled(t, s)
		}
	}
	if first < 9 {
		t.Errorf("only %d steps were tried", first)
	}
}

func TestCommitWithoutLinks(t *testing.T) {
	s, commit := staged(t)
	must(t, os.MkdirAll(s.work("link", "in the way"), 0o777))
	must(t, commit(s))
	checkSettled(t, s)
}

func TestUncommittedFilesAreDiscarded(t *testing.T) {
	s, _ := staged(t)
	must(t, s.Recover())
	if _, err := os.Stat(s.work()); err == nil || !maps.Equal(visible(s), before) {
		t.Errorf("recovery left %v", visible(s))
	}
}
