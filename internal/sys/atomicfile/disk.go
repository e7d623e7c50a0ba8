package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"time"
)

// A disk is every operation that this package asks of the file system, so that
// a test can refuse each in turn.
type disk interface {
	Create(path string) (file, error) // fails if path exists
	ReadFile(path string) ([]byte, error)
	Lstat(path string) (fs.FileInfo, error)
	Readlink(path string) (string, error)
	MkdirAll(path string) error
	Link(from, to string) error
	Symlink(contents, path string) error
	Rename(from, to string) error
	Remove(path string) error
	RemoveAll(path string) error
	SyncDir(path string) error
}

type file interface {
	io.WriteCloser
	Sync() error
}

// system is the real disk.
type system struct{}

func (system) Create(path string) (file, error) {
	return os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func (system) ReadFile(path string) ([]byte, error)   { return os.ReadFile(path) }
func (system) Lstat(path string) (fs.FileInfo, error) { return os.Lstat(path) }
func (system) Readlink(path string) (string, error)   { return os.Readlink(path) }
func (system) MkdirAll(path string) error             { return os.MkdirAll(path, 0o777) }
func (system) Link(from, to string) error             { return os.Link(from, to) }

func (system) Symlink(contents, path string) error {
	if runtime.GOOS == "windows" {
		return errors.ErrUnsupported // even where it may make links, it renames nothing over one to a folder
	}
	return os.Symlink(contents, path)
}

func (system) Rename(from, to string) error {
	return retry(patience, func() error { return os.Rename(from, to) })
}

func (system) Remove(path string) error {
	return retry(patience, func() error { return os.Remove(path) })
}

func (system) RemoveAll(path string) error {
	return retry(patience, func() error { return removeAll(path) })
}

// removeAll is os.RemoveAll by plain removals. On Windows, that function uses a call that Wine 8 lacks.
func removeAll(path string) error {
	info, err := os.Lstat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err == nil && info.IsDir() {
		entries, _ := os.ReadDir(path) // if this fails, so does the folder's removal
		for _, e := range entries {
			if err := removeAll(filepath.Join(path, e.Name())); err != nil {
				return err
			}
		}
	}
	return os.Remove(path)
}

// SyncDir makes a folder's entries durable. Many file systems cannot, and say
// so in many ways, so only a fault of the device counts.
func (system) SyncDir(path string) error {
	f, err := os.Open(path)
	if err == nil {
		err = f.Sync()
		f.Close()
	}
	if errors.Is(err, syscall.EIO) || errors.Is(err, syscall.ENOSPC) {
		return err
	}
	return nil
}

// patience outlasts the virus scanners and indexers that open a file for a moment.
const patience = 2 * time.Second

// retry repeats op for a while, as long as another program holds its file.
func retry(limit time.Duration, op func() error) error {
	err := op()
	for pause := time.Millisecond; held(err) && limit > 0; pause *= 2 {
		time.Sleep(min(pause, limit))
		limit -= pause
		err = op()
	}
	return err
}

// held reports whether err may mean that another program has the file open.
func held(err error) bool {
	const accessDenied, sharingViolation = syscall.Errno(5), syscall.Errno(32)
	if runtime.GOOS == "windows" {
		return errors.Is(err, accessDenied) || errors.Is(err, sharingViolation)
	}
	return errors.Is(err, syscall.EBUSY) // as from a Windows share
}

// Blame restates an error as a failure to write path, since the name of a
// temporary file means nothing to a user.
func Blame(path string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		if err = e.Err; held(err) {
			err = fmt.Errorf("%w (close it in the program that has it open)", err)
		}
	}
	return &fs.PathError{Op: "cannot write", Path: path, Err: err}
}
