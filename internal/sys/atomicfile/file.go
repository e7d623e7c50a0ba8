// Package atomicfile replaces a file, or a set of files, so that a crash or a
// refusal at any moment leaves either the old contents or the new.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
)

const tempSuffix = ".tmp"

// TempName returns a hidden name beside path, for a file that [Tidy] may remove.
func TempName(path string) string {
	return filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+"-"+rand.Text()[:8]+tempSuffix)
}

// Write replaces the file at path with what write produces.
func Write(path string, write func(io.Writer) error) error {
	if err := replace(system{}, path, write); err != nil {
		return Blame(path, err)
	}
	return nil
}

func replace(d disk, path string, write func(io.Writer) error) error {
	temp := TempName(path)
	err := create(d, temp, write)
	if err == nil {
		err = d.Rename(temp, path)
	}
	if err != nil {
		_ = d.Remove(temp) // or else Tidy will
		return err
	}
	return d.SyncDir(filepath.Dir(path))
}

// Tidy removes what killed calls of Write have left in a folder. The folder must
// be the caller's own, with no Write under way.
func Tidy(dir string) {
	entries, _ := os.ReadDir(dir)
	for _, e := range entries {
		if strings.HasPrefix(e.Name(), ".") && strings.HasSuffix(e.Name(), tempSuffix) {
			os.Remove(filepath.Join(dir, e.Name()))
		}
	}
}

// create writes a new file through a buffer, and waits until it is on disk.
func create(d disk, path string, write func(io.Writer) error) error {
	f, err := d.Create(path)
	if err != nil {
		return err
	}
	defer f.Close()
	w := buffers.Get().(*bufio.Writer)
	defer buffers.Put(w)
	w.Reset(f)
	if err := write(w); err != nil {
		return err
	}
	if err := w.Flush(); err != nil {
		return err
	}
	if err := f.Sync(); err != nil {
		return err
	}
	return f.Close()
}

var buffers = sync.Pool{New: func() any { return bufio.NewWriterSize(nil, 1<<16) }}
