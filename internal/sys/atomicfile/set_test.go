package atomicfile

import (
	"flag"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

var allPairs = flag.Bool("all-pairs", false, "try every pair of faults, not a sample")

type files = map[string]string

var (
	before = files{"a": "old a", "sub/b": "old b", "gone/c": "old c", "user": "mine"}
	after  = files{"a": "new a", "sub/b": "new b", "fresh/d": "new d", "user": "mine"}
)

func within(part, whole files) bool {
	for name, contents := range part {
		if whole[name] != contents {
			return false
		}
	}
	return true
}

// A trial is one change from before to after, on a faulty disk.
type trial struct {
	*testing.T
	set   Set
	disk  *faulty
	story string // the faults so far
}

// onEveryDisk runs test with a way to start trials on each kind of file system.
func onEveryDisk(t *testing.T, test func(t *testing.T, start func() *trial)) {
	for name, kind := range map[string]faulty{"links": {}, "no links": {noSymlinks: true, noHardLinks: true}, "no hard links": {noHardLinks: true}} {
		t.Run(name, func(t *testing.T) {
			if runtime.GOOS == "windows" && !kind.noSymlinks {
				t.Skip("needs symbolic links")
			}
			if testing.Short() {
				t.Skip("makes hundreds of commits, on one thread")
			}
			dir := filepath.Join(t.TempDir(), "out")
			test(t, func() *trial {
				must(t, os.RemoveAll(dir))
				d := kind
				d.unsynced = map[string]bool{}
				tr := &trial{T: t, set: Set{dir, ".work", &d}, disk: &d}
				tr.refuse(func(int, string, []string) bool { return false })
				tr.put(before)
				return tr
			})
		})
	}
}

func (t *trial) put(all files) {
	for name, contents := range all {
		path := t.set.target(name)
		must(t.T, os.MkdirAll(filepath.Dir(path), 0o777))
		os.Remove(path)
		must(t.T, os.WriteFile(path, []byte(contents), 0o666))
	}
}

// visible is what a reader finds.
func (t *trial) visible() files {
	found := files{}
	for _, name := range []string{"a", "sub/b", "gone/c", "fresh/d", "user"} {
		if data, err := os.ReadFile(t.set.target(name)); err == nil {
			found[name] = string(data)
		}
	}
	return found
}

// refuse fails the operations that rule picks, numbered from 1, and returns
// how many it has been asked about.
func (t *trial) refuse(rule func(n int, op string, paths []string) bool) *int {
	n, refusing := 0, false
	t.disk.ask = func(op string, paths ...string) error {
		n++
		refused := rule(n, op, paths)
		if refused && !refusing {
			t.story += fmt.Sprintf("refused %d: %s %s; ", n, op, paths)
		}
		if refusing = refused; refused {
			return errRefused
		}
		return nil
	}
	return &n
}

// stopAt refuses everything from the nth operation on, which leaves what a kill does.
func (t *trial) stopAt(stop int) *int {
	return t.refuse(func(n int, _ string, _ []string) bool { return n >= stop })
}

func (t *trial) run() error {
	if err := t.set.Recover(); err != nil {
		return err
	}
	names := []string{"a", "sub/b", "fresh/d"}
	for _, name := range names {
		if err := t.set.Stage(name, text(after[name])); err != nil {
			return err
		}
	}
	return t.set.Commit(names, []string{"gone/c"})
}

func (t *trial) holds(wanted ...files) {
	t.Helper()
	if found := t.visible(); !slices.ContainsFunc(wanted, func(w files) bool { return maps.Equal(found, w) }) {
		t.Fatalf("%sa reader finds %v, want one of %v", t.story, found, wanted)
	}
}

// survivedStop wants a whole set, if links can keep one in view.
func (t *trial) survivedStop() {
	t.Helper()
	if t.holdsNoMixture(); !t.disk.noHardLinks {
		t.holds(before, after)
	}
}

func (t *trial) holdsNoMixture() {
	t.Helper()
	if found := t.visible(); !within(found, before) && !within(found, after) {
		t.Fatalf("%sa reader finds a mixture: %v", t.story, found)
	}
}

// recovers checks that the next run finds a whole set, and can make the change.
func (t *trial) recovers() {
	t.Helper()
	t.refuse(func(int, string, []string) bool { return false })
	must(t.T, t.set.Recover())
	t.holds(before, after)
	t.isTidy()
	must(t.T, t.run())
	t.holds(after)
	if t.isTidy(); t.has("gone") {
		t.Fatalf("%san empty folder is left", t.story)
	}
}

func (t *trial) has(name string) bool {
	_, err := os.Lstat(t.set.target(name))
	return err == nil
}

func (t *trial) isTidy() {
	t.Helper()
	must(t.T, fs.WalkDir(os.DirFS(t.set.dir), ".", func(name string, d fs.DirEntry, err error) error {
		if name == t.set.scratch || d.Type()&fs.ModeSymlink != 0 {
			t.Fatalf("%s%s is left", t.story, name)
		}
		return err
	}))
}

func TestEachOperationFailsInTurn(t *testing.T) {
	onEveryDisk(t, func(t *testing.T, start func() *trial) {
		for i := 1; ; i++ {
			tr := start()
			tr.refuse(func(n int, _ string, _ []string) bool { return n == i })
			if err := tr.run(); err != nil {
				tr.holds(before)
			} else {
				tr.holds(after)
			}
			if tr.recovers(); tr.story == "" {
				return
			}
		}
	})
}

func TestStopAtEachOperation(t *testing.T) {
	onEveryDisk(t, func(t *testing.T, start func() *trial) {
		outcomes := map[string]int{}
		for i := 1; ; i++ {
			tr := start()
			tr.stopAt(i)
			if tr.run() == nil {
				tr.holds(after)
			}
			tr.survivedStop()
			outcomes[tr.visible()["a"]]++
			tr.recovers()
			if tr.story == "" {
				break
			}
		}
		if outcomes["old a"] < 10 || outcomes["new a"] < 10 {
			t.Errorf("the stops found %v", outcomes)
		}
	})
}

// The second fault strikes the way back from a refusal, or the recovery from a stop.
func TestTwoFaults(t *testing.T) {
	onEveryDisk(t, func(t *testing.T, start func() *trial) {
		tr := start()
		length := tr.stopAt(1 << 30)
		must(t, tr.run())
		rng := rand.New(rand.NewPCG(1, 2))
		for i := 1; i <= *length; i++ {
			for gap := 1; gap <= *length; gap++ {
				if !*allPairs && rng.IntN(*length*3) > 0 {
					continue
				}
				tr = start()
				tr.refuse(func(n int, _ string, _ []string) bool { return n == i || n >= i+gap })
				if err := tr.run(); err != nil && !strings.Contains(err.Error(), "the next run") {
					tr.holds(before)
				}
				tr.holdsNoMixture()
				tr.recovers()

				tr = start()
				tr.stopAt(i)
				_ = tr.run()
				tr.stopAt(gap)
				_ = tr.set.Recover()
				tr.survivedStop()
				tr.recovers()
			}
		}
	})
}

// A file is immutable, or open in a spreadsheet, for the whole run.
func TestFileThatCannotBeReplaced(t *testing.T) {
	onEveryDisk(t, func(t *testing.T, start func() *trial) {
		for _, name := range []string{"a", "sub/b", "gone/c", "fresh/d"} {
			tr := start()
			tr.refuse(func(_ int, op string, paths []string) bool {
				return (op == "rename" || op == "link" || op == "remove" && tr.has(name)) && slices.Contains(paths, tr.set.target(name))
			})
			want := "cannot write " + tr.set.target(name) + ": refused"
			if err := tr.run(); err == nil || err.Error() != want {
				t.Errorf("got %v, want %s", err, want)
			}
			tr.holds(before)
			tr.isTidy()
			tr.recovers()
		}
	})
}

func TestFoldersAreSyncedBeforeAnythingDependsOnThem(t *testing.T) {
	onEveryDisk(t, func(t *testing.T, start func() *trial) {
		tr, moments := start(), 0
		tr.refuse(func(_ int, op string, paths []string) bool {
			last := paths[len(paths)-1]
			if op == "rename" && last == tr.set.work("current") && tr.has(".work/plan") || op == "remove" && last == tr.set.work("plan") {
				moments++
				delete(tr.disk.unsynced, tr.set.work()) // for the temporary name of current
				if len(tr.disk.unsynced) > 0 {
					t.Errorf("%s %s comes before a sync of %v", op, last, tr.disk.unsynced)
				}
			}
			return false
		})
		if must(t, tr.run()); moments != 2 {
			t.Errorf("%d moments were checked, want the turn and the end", moments)
		}
	})
}

func TestFileSavedAfterACrashIsKept(t *testing.T) {
	onEveryDisk(t, func(t *testing.T, start func() *trial) {
		for i := 1; ; i += 3 {
			tr := start()
			if tr.stopAt(i); tr.run() == nil {
				return
			}
			tr.put(files{"a": "edited"})
			tr.stopAt(1 << 30)
			if must(t, tr.set.Recover()); tr.visible()["a"] != "edited" {
				t.Fatalf("%sthe edit is lost", tr.story)
			}
		}
	})
}

// These are the states that the first release left when sub/b could not be replaced.
func TestRecoveryFromTheFirstRelease(t *testing.T) {
	pending := files{
		".work/plan":      `{"Write":["a","sub/b","fresh/d"],"Remove":["gone/c"]}`,
		".work/new/sub/b": "new b", ".work/new/fresh/d": "new d", "a": "new a",
	}
	onEveryDisk(t, func(t *testing.T, start func() *trial) {
		tr := start()
		tr.put(pending)
		want := after
		if !tr.disk.noSymlinks {
			tr.put(files{".work/old/a": "old a"})
			must(t, os.Remove(tr.set.target("a")))
			must(t, os.Symlink(".work/current/a", tr.set.target("a")))
			must(t, os.Symlink("old", tr.set.work("current")))
			want = before
		}
		must(t, tr.set.Recover())
		tr.holds(want)
		tr.recovers()
	})
}
