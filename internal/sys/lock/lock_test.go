package lock

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/gofrs/flock"
)

func failFlock(t *testing.T, err error) {
	working := tryFlock
	tryFlock = func(*flock.Flock) (bool, error) { return false, err }
	t.Cleanup(func() { tryFlock = working })
}

func try(t *testing.T, path string, want error) *Lock {
	t.Helper()
	l, err := Try(path)
	if !errors.Is(err, want) {
		t.Fatalf("got the error %v, want %v", err, want)
	}
	if l != nil {
		t.Cleanup(func() { l.Close() })
	}
	return l
}

func TestALockHasOneHolder(t *testing.T) {
	for _, failure := range []error{nil, syscall.ENOSYS, syscall.ENOLCK, syscall.ENOTSUP} {
		t.Run(fmt.Sprint(failure), func(t *testing.T) {
			if failure != nil {
				failFlock(t, failure)
			}
			path := filepath.Join(t.TempDir(), "lock")
			first := try(t, path, nil)
			try(t, path, ErrHeld)
			first.Close()
			try(t, path, nil)
		})
	}
	failFlock(t, syscall.EACCES)
	try(t, filepath.Join(t.TempDir(), "lock"), syscall.EACCES)
}

func TestALeaseEndsWithItsOwnerOrItsTime(t *testing.T) {
	failFlock(t, syscall.ENOSYS)
	ended := exec.Command(os.Args[0], "-test.run=^$")
	if err := ended.Run(); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "lock")
	leave := func(where string) {
		if err := os.WriteFile(path+".owner", fmt.Appendln(nil, where, ended.Process.Pid), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	leave("elsewhere")
	try(t, path, ErrHeld)
	leave(machine())
	suspended := try(t, path, nil)

	past := time.Now().Add(-2 * lifetime)
	if err := os.Chtimes(path+".owner", past, past); err != nil {
		t.Fatal(err)
	}
	next := try(t, path, nil)
	if suspended.Held() || suspended.Close() != nil || !next.Held() {
		t.Error("the lease is not its new owner's alone")
	}
}
