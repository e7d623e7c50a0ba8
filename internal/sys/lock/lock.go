// Package lock keeps two processes from writing to the same place.
package lock

import (
	"context"
	"errors"
	"os"
	"syscall"
	"time"

	"github.com/gofrs/flock"
)

// ErrHeld says that another process has the lock.
var ErrHeld = errors.New("another process holds the lock")

// A Lock is the system's lock on a file or, where the file system has none, a lease beside that file.
type Lock struct {
	file  *flock.Flock
	lease *lease
}

var tryFlock = (*flock.Flock).TryLock // a test replaces it

// Try locks the file at path, which it creates if need be.
func Try(path string) (*Lock, error) {
	l := &Lock{file: flock.New(path, flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))}
	locked, err := tryFlock(l.file)
	switch {
	case errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.ENOLCK):
		l.lease, err = takeLease(path + ".owner")
	case err == nil && (!locked || l.removed()):
		err = ErrHeld
	}
	if err != nil {
		l.file.Close()
		return nil, err
	}
	return l, nil
}

// removed reports whether the last holder removed the file just as it was opened.
func (l *Lock) removed() bool {
	held, _ := l.file.Stat()
	named, err := os.Stat(l.file.Path())
	return err != nil || !os.SameFile(held, named)
}

// Wait is Try until the lock is free.
func Wait(ctx context.Context, path string) (*Lock, error) {
	for {
		if l, err := Try(path); !errors.Is(err, ErrHeld) {
			return l, err
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(200 * time.Millisecond):
		}
	}
}

// Held reports whether the lock is still this one's. A process that was suspended can lose a lease.
func (l *Lock) Held() bool { return l.lease == nil || l.lease.held() }

// Close frees the lock, and leaves its file.
func (l *Lock) Close() error {
	if l.lease != nil {
		l.lease.end()
	}
	return l.file.Close()
}
