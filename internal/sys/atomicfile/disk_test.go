package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

var errRefused = errors.New("refused")

// A faulty disk asks before each operation, and tracks the folders whose new
// entries a power cut could lose. It never waits for the device.
type faulty struct {
	system
	noSymlinks, noHardLinks bool
	ask                     func(op string, paths ...string) error
	unsynced                map[string]bool
}

// do runs an operation unless it is refused. The last path is the one it makes.
func (d *faulty) do(op string, run func() error, paths ...string) error {
	if err := d.ask(op, paths...); err != nil {
		return err
	}
	err := run()
	if err == nil && (op == "create" || op == "link" || op == "rename") {
		d.unsynced[filepath.Dir(paths[len(paths)-1])] = true
	}
	return err
}

func (d *faulty) Create(path string) (f file, err error) {
	err = d.do("create", func() error { f, err = d.system.Create(path); return err }, path)
	return faultyFile{f, d, path}, err
}

func (d *faulty) ReadFile(path string) (data []byte, err error) {
	err = d.do("read", func() error { data, err = os.ReadFile(path); return err }, path)
	return data, err
}

func (d *faulty) Lstat(path string) (info fs.FileInfo, err error) {
	err = d.do("lstat", func() error { info, err = os.Lstat(path); return err }, path)
	return info, err
}

func (d *faulty) Readlink(path string) (to string, err error) {
	err = d.do("readlink", func() error { to, err = os.Readlink(path); return err }, path)
	return to, err
}

func (d *faulty) MkdirAll(path string) error {
	return d.do("mkdir", func() error { return d.system.MkdirAll(path) }, path)
}

func (d *faulty) Link(from, to string) error {
	if d.noHardLinks {
		return errors.ErrUnsupported
	}
	return d.do("link", func() error { return os.Link(from, to) }, from, to)
}

func (d *faulty) Symlink(contents, path string) error {
	if d.noSymlinks {
		return errors.ErrUnsupported
	}
	return d.do("symlink", func() error { return d.system.Symlink(contents, path) }, path)
}

func (d *faulty) Rename(from, to string) error {
	return d.do("rename", func() error { return os.Rename(from, to) }, from, to)
}

func (d *faulty) Remove(path string) error {
	return d.do("remove", func() error { return os.Remove(path) }, path)
}

func (d *faulty) RemoveAll(path string) error {
	entries, _ := os.ReadDir(path)
	for _, e := range entries {
		if err := d.do("remove", func() error { return os.RemoveAll(filepath.Join(path, e.Name())) }, path); err != nil {
			return err
		}
	}
	return os.RemoveAll(path)
}

func (d *faulty) SyncDir(path string) error {
	return d.do("syncdir", func() error { delete(d.unsynced, path); return nil }, path)
}

type faultyFile struct {
	file
	disk *faulty
	path string
}

func (f faultyFile) Write(p []byte) (int, error) {
	if err := f.disk.ask("write", f.path); err != nil {
		n, _ := f.file.Write(p[:len(p)/2])
		return n, err
	}
	return f.file.Write(p)
}

func (f faultyFile) Sync() error { return f.disk.ask("sync", f.path) }

func (f faultyFile) Close() error { return errors.Join(f.file.Close(), f.disk.ask("close", f.path)) }
