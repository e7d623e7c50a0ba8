package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"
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

func TestHeldFileIsRetriedAndNamed(t *testing.T) {
	busy := &os.LinkError{Op: "rename", Old: "a", New: "b", Err: syscall.EBUSY}
	if runtime.GOOS == "windows" {
		busy.Err = syscall.Errno(32)
	}
	for _, c := range []struct {
		err             error
		failures, calls int
	}{{busy, 2, 3}, {busy, 100, 4}, {os.ErrNotExist, 100, 1}} {
		calls := 0
		err := retry(7*time.Millisecond, func() error {
			if calls++; calls > c.failures {
				return nil
			}
			return c.err
		})
		if calls != c.calls || (err == nil) != (calls > c.failures) {
			t.Errorf("%+v: %v after %d calls", c, err, calls)
		}
	}
	if message := Blame("documents.csv", busy).Error(); !strings.Contains(message, "documents.csv") || !strings.Contains(message, "close it") {
		t.Errorf("the message is %q", message)
	}
}
