package export

import (
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/gofrs/flock"
	"golang.org/x/sync/errgroup"

	"github.com/hdptopics/hdptopics/internal/atomicfile"
)

// The hidden entries of an output folder.
const (
	markerName   = ".hdptopics" // locked by a run; tells readers of input to skip the folder
	manifestName = ".hdptopics-files"
	workName     = ".hdptopics-work"
)

// A Folder is an output folder that one run holds, to write one set of files.
//
// The folder lists what each set wrote. A set replaces its earlier files all at
// once, so a crash or a full disk leaves the old results or the new. It never
// replaces or removes a user's file, or one of another set. The exception is a
// set named like "fit/xlsx", which is derived from "fit" and goes when that does.
type Folder struct {
	dir, set string
	lock     *flock.Flock
	swap     atomicfile.Set
	created  bool
}

// Write replaces a set of files in dir. A long job should call [Open] first
// instead, to learn at once if the folder cannot be written.
func Write(ctx context.Context, dir, set string, files []File) error {
	f, err := Open(dir, set)
	if err != nil {
		return err
	}
	defer f.Close()
	return f.Replace(ctx, files)
}

// Open creates dir if need be and locks it until Close. The set is usually
// named after the command that writes it.
func Open(dir, set string) (*Folder, error) {
	if dir == "" {
		return nil, errors.New("the output folder has no name")
	}
	_, err := os.Stat(dir)
	f := &Folder{dir: dir, set: set, created: err != nil}
	f.swap = atomicfile.Set{Dir: dir, Work: filepath.Join(workName, "swap")}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, atomicfile.Blame(dir, err)
	}
	if err := f.acquire(); err != nil {
		return nil, err
	}
	if err := errors.Join(os.MkdirAll(f.path(workName), 0o777), f.swap.Recover()); err != nil {
		f.Close()
		return nil, atomicfile.Blame(dir, err)
	}
	atomicfile.Tidy(f.path(workName))
	return f, nil
}

func (f *Folder) acquire() error {
	f.lock = flock.New(f.path(markerName), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	locked, err := f.lock.TryLock()
	if err != nil {
		return atomicfile.Blame(f.dir, err)
	}
	if locked {
		// A run that failed may have removed the marker just as it was opened.
		held, _ := f.lock.Stat()
		if named, err := os.Stat(f.lock.Path()); err == nil && os.SameFile(held, named) {
			return nil
		}
	}
	f.lock.Close()
	return fmt.Errorf("another run is writing to %s; wait for it, or choose another folder", f.dir)
}

// Close unlocks the folder. If nothing was ever written there, no trace is left.
func (f *Folder) Close() error {
	os.Remove(f.path(workName)) // only if it is empty
	if f.has(manifestName) || f.has(workName) {
		return f.lock.Close()
	}
	stuck := os.Remove(f.lock.Path()) != nil // Windows removes no open file
	err := f.lock.Close()
	if stuck {
		os.Remove(f.lock.Path())
	}
	if f.created {
		os.Remove(f.dir)
	}
	return err
}

// Scratch returns a hidden path in the folder, for a file such as a checkpoint
// that must outlast a failed run. The caller creates and removes it.
func (f *Folder) Scratch(name string) string { return filepath.Join(f.dir, workName, name) }

// Check returns the error that Replace would give if the place of one of the
// named files is taken.
func (f *Folder) Check(names ...string) error {
	listed, err := readManifest(f.path(manifestName))
	if err != nil {
		return err
	}
	for _, name := range names {
		if !fs.ValidPath(name) || !filepath.IsLocal(name) || strings.HasPrefix(name, markerName) {
			return fmt.Errorf("%q cannot name a file in an output folder", name)
		}
		info, err := os.Lstat(f.path(name))
		e, ours := listed[name]
		switch {
		case errors.Is(err, fs.ErrNotExist):
		case err != nil:
			return atomicfile.Blame(f.path(name), err)
		case !ours || !info.Mode().IsRegular():
			return fmt.Errorf("%s is not a result of hdptopics and would be lost; move it, or choose another folder", f.path(name))
		case !f.replaces(e.Set):
			return fmt.Errorf("%s is a result of %s and would be lost; choose another folder", f.path(name), e.Set)
		}
	}
	return nil
}

// Replace writes files, several at a time, and then puts them all in the place
// of the set's earlier files. An earlier file that has no successor is removed,
// unless someone has changed it.
func (f *Folder) Replace(ctx context.Context, files []File) error {
	names := make([]string, len(files))
	for i, file := range files {
		names[i] = file.Name
	}
	if err := f.Check(names...); err != nil {
		return err
	}
	defer f.swap.Recover() // discards what a failure leaves staged
	written, err := f.stage(ctx, files)
	if err != nil {
		return err
	}
	listed, err := readManifest(f.path(manifestName))
	if err != nil {
		return err
	}
	for i, name := range names {
		listed[name] = written[i]
	}
	var stale []string
	slices.Sort(names)
	for name, e := range listed {
		if _, fresh := slices.BinarySearch(names, name); !fresh && f.replaces(e.Set) {
			delete(listed, name)
			if e.describes(f.path(name)) {
				stale = append(stale, name)
			}
		}
	}
	if err := f.swap.Stage(manifestName, listed.write); err != nil {
		return err
	}
	return f.swap.Commit(append(names, manifestName), stale)
}

func (f *Folder) stage(ctx context.Context, files []File) ([]entry, error) {
	written := make([]entry, len(files))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0) + 1) // one may be waiting for the disk
	for i, file := range files {
		group.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			return f.swap.Stage(file.Name, func(w io.Writer) error {
				sum := crc32.NewIEEE()
				err := file.Write(io.MultiWriter(cancelWriter{ctx}, w, sum))
				written[i] = entry{f.set, sum.Sum32()}
				return err
			})
		})
	}
	return written, group.Wait()
}

func (f *Folder) replaces(set string) bool { return set == f.set || strings.HasPrefix(set, f.set+"/") }

func (f *Folder) path(name string) string { return filepath.Join(f.dir, filepath.FromSlash(name)) }

func (f *Folder) has(name string) bool {
	_, err := os.Lstat(f.path(name))
	return err == nil
}

// A cancelWriter fails once its context is done.
type cancelWriter struct{ ctx context.Context }

func (c cancelWriter) Write(p []byte) (int, error) { return len(p), c.ctx.Err() }
