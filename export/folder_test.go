package export

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// filesOf makes files from "name=contents".
func filesOf(specs ...string) (files []File) {
	for _, spec := range specs {
		name, contents, _ := strings.Cut(spec, "=")
		files = append(files, File{name, func(w io.Writer) error {
			_, err := io.WriteString(w, contents)
			return err
		}})
	}
	return files
}

type testFolder struct {
	*testing.T
	dir string
}

func newTestFolder(t *testing.T) testFolder { return testFolder{t, filepath.Join(t.TempDir(), "out")} }

func (f testFolder) write(set string, specs ...string) {
	f.Helper()
	if err := Write(f.Context(), f.dir, set, filesOf(specs...)); err != nil {
		f.Fatal(err)
	}
}

func (f testFolder) refuses(part, set string, files ...File) {
	f.Helper()
	if err := Write(f.Context(), f.dir, set, files); err == nil || !strings.Contains(err.Error(), part) {
		f.Errorf("got the error %v, want one with %q", err, part)
	}
}

func (f testFolder) userWrites(name, contents string) {
	f.Helper()
	if err := os.WriteFile(filepath.Join(f.dir, name), []byte(contents), 0o666); err != nil {
		f.Fatal(err)
	}
}

func (f testFolder) holds(want string) {
	f.Helper()
	var got []string
	err := fs.WalkDir(os.DirFS(f.dir), ".", func(name string, d fs.DirEntry, err error) error {
		if data, _ := os.ReadFile(filepath.Join(f.dir, name)); name != "." && name != markerName && name != manifestName {
			got = append(got, strings.TrimSuffix(name+"="+string(data), "="))
		}
		return err
	})
	if err != nil || strings.Join(got, " ") != want {
		f.Errorf("the folder holds %q (%v), want %q", got, err, want)
	}
}

func TestRerunRemovesOnlyItsOwnStaleFiles(t *testing.T) {
	f := newTestFolder(t)
	f.write("fit", "a=1", "edited=1", "clouds/1=1", "clouds/2=1", "stale/x=1")
	f.write("fit/xlsx", "sheet=1")
	f.write("fitness", "other=1")
	f.userWrites("clouds/mine", "u")
	f.userWrites("edited", "u")
	f.write("fit/xlsx", "sheet=2")
	f.holds("a=1 clouds clouds/1=1 clouds/2=1 clouds/mine=u edited=u other=1 sheet=2 stale stale/x=1")
	f.write("fit", "a=2", "clouds/1=2")
	f.holds("a=2 clouds clouds/1=2 clouds/mine=u edited=u other=1")
}

func TestEditedResultsAreKept(t *testing.T) {
	f := newTestFolder(t)
	f.write("fit", "a.csv=1", "stale.csv=1")
	f.write("fit/codebook", "codebook.csv=1")
	for _, name := range []string{"a.csv", "stale.csv", "codebook.csv"} {
		f.userWrites(name, "u")
	}
	held, err := Open(f.dir, "fit")
	if err != nil {
		t.Fatal(err)
	}
	var warnings []string
	held.Warn = func(message string) { warnings = append(warnings, message) }
	if err := held.Check("a.csv"); err != nil || len(warnings) != 1 || !strings.HasSuffix(warnings[0], "kept as a.edited.csv") {
		t.Errorf("the check gives %v and %q", err, warnings)
	}
	if err := errors.Join(held.Replace(t.Context(), filesOf("a.csv=2")), held.Close()); err != nil || len(warnings) != 1 {
		t.Errorf("the change gives %v and %q", err, warnings)
	}
	f.holds("a.csv=2 a.edited.csv=u codebook.csv=u stale.csv=u")
	f.userWrites("a.csv", "v")
	f.write("fit", "a.csv=3", "stale.csv=3")
	f.write("fit/codebook", "codebook.csv=3")
	f.holds("a.csv=3 a.edited-2.csv=v a.edited.csv=u codebook.csv=3 codebook.edited.csv=u stale.csv=3 stale.edited.csv=u")
}

func TestDeadLinksOfTheFirstReleaseAreCleared(t *testing.T) {
	f := newTestFolder(t)
	f.write("fit", "a=1", "clouds/1=1")
	for name, up := range map[string]string{"a": "", "clouds/1": "..", "clouds/2": ".."} {
		os.Remove(filepath.Join(f.dir, name))
		if err := os.Symlink(filepath.Join(up, workName, "swap", "current", name), filepath.Join(f.dir, name)); err != nil {
			t.Skip("needs symbolic links")
		}
	}
	f.write("fit", "a=2", "clouds/2=2")
	f.holds("a=2 clouds clouds/2=2")
}

func TestFilesOfOthersAreNotReplaced(t *testing.T) {
	f := newTestFolder(t)
	f.write("fit", "a=1")
	f.userWrites("b", "u")
	f.refuses("b is not a result of hdptopics", "fit", filesOf("a=2", "b=2")...)
	f.refuses("a is a result of fit", "infer", filesOf("a=2")...)
	f.refuses("a is a result of fit", "fit/xlsx", filesOf("a=2")...)
	f.refuses("cannot write", "fit", filesOf("a=2", "b/c=2")...)
	f.refuses("cannot name a file", "fit", filesOf("../c=2")...)
	f.holds("a=1 b=u")
	f.userWrites(manifestName, `{"../c": {"set": "fit"}}`)
	f.refuses("is damaged", "fit", filesOf("c=2")...)
}

func TestFailureLeavesTheOldSet(t *testing.T) {
	f := newTestFolder(t)
	broken := append(filesOf("a=2", "sub/b=2"), File{"c", func(io.Writer) error { return errors.New("no space") }})
	f.refuses("c: no space", "fit", broken...)
	if _, err := os.Stat(f.dir); err == nil {
		t.Error("a failed first run left a folder")
	}
	f.write("fit", "a=1")
	f.refuses("c: no space", "fit", broken...)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Write(ctx, f.dir, "fit", filesOf("a=2")); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled write gives %v", err)
	}
	f.holds("a=1")
}

func TestOneRunAtATime(t *testing.T) {
	f := newTestFolder(t)
	held, err := Open(f.dir, "fit")
	if err != nil {
		t.Fatal(err)
	}
	f.refuses("another run", "fit", filesOf("a=1")...)
	f.userWrites(workName+"/.checkpoint-KILLED.tmp", "half")
	held.Close()
	f.write("fit", "a=2")
	f.holds("a=2")
}
