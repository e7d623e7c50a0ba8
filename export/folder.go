package export

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/hdptopics/hdptopics/internal/sys/atomicfile"
	"github.com/hdptopics/hdptopics/internal/sys/lock"
	"github.com/hdptopics/hdptopics/internal/sys/outputs"
)

// The hidden entries of an output folder.
const (
	markerName   = outputs.Marker // locked by a run; tells readers of input to skip the folder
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
	// Warn, if set, is told once of each edited result that stands in the way.
	Warn func(message string)

	dir, set string
	warned   []string
	lock     *lock.Lock
	swap     atomicfile.Set
	attached attachment
	copied   manifest // results that came without the list; nil until they are looked for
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
	f.swap = atomicfile.NewSet(dir, filepath.Join(workName, "swap"))
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, atomicfile.Blame(dir, err)
	}
	if err := f.acquire(); err != nil {
		return nil, err
	}
	if err := f.recover(); err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

// recover puts in order what earlier runs have left.
func (f *Folder) recover() error {
	if err := os.MkdirAll(f.path(workName), 0o777); err != nil {
		return atomicfile.Blame(f.dir, err)
	}
	if err := f.swap.Recover(); err != nil {
		return err
	}
	atomicfile.Tidy(f.path(workName))
	f.swap.RemoveDeadLinks()
	return nil
}

func (f *Folder) acquire() (err error) {
	if f.lock, err = lock.Try(f.path(markerName)); errors.Is(err, lock.ErrHeld) {
		return f.taken()
	} else if err != nil {
		return atomicfile.Blame(f.dir, err)
	}
	return nil
}

func (f *Folder) taken() error {
	return fmt.Errorf("another run is writing to %s; wait for it, or choose another folder", f.dir)
}

// Close unlocks the folder. If nothing was ever written there, no trace is left.
func (f *Folder) Close() error {
	os.Remove(f.path(workName)) // only if it is empty
	if f.has(manifestName) || f.has(workName) {
		return f.lock.Close()
	}
	stuck := os.Remove(f.path(markerName)) != nil // Windows removes no open file
	err := f.lock.Close()
	if stuck {
		os.Remove(f.path(markerName))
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
// named files is taken, and warns of those that have been edited.
func (f *Folder) Check(names ...string) error {
	_, _, err := f.survey(names)
	return err
}

// survey returns the earlier results, and copies to make of the edited ones among names.
func (f *Folder) survey(names []string) (listed manifest, copies []File, err error) {
	if listed, err = readManifest(f.path(manifestName)); err != nil {
		return nil, nil, err
	}
	listed = f.adopted(listed)
	if err := f.checkAttached(listed); err != nil {
		return nil, nil, err
	}
	var edited []string
	for _, name := range names {
		if !fs.ValidPath(name) || !filepath.IsLocal(name) || strings.HasPrefix(name, markerName) {
			return nil, nil, fmt.Errorf("%q cannot name a file in an output folder", name)
		}
		info, err := os.Lstat(f.path(name))
		e, ours := listed[name]
		switch {
		case errors.Is(err, fs.ErrNotExist):
		case err != nil:
			return nil, nil, atomicfile.Blame(f.path(name), err)
		case !ours || !info.Mode().IsRegular():
			return nil, nil, f.notOurs(name)
		case !f.replaces(e.Set):
			return nil, nil, fmt.Errorf("%s is a result of %s and would be lost; choose another folder", f.path(name), e.Set)
		case !e.describes(f.path(name)):
			edited = append(edited, name)
		}
	}
	for _, name := range edited {
		copies = append(copies, f.copyOfEdited(name, names))
	}
	return listed, copies, nil
}

func (f *Folder) notOurs(name string) error {
	return fmt.Errorf("%s is not a result of hdptopics and would be lost; move it, or choose another folder", f.path(name))
}

// copyOfEdited keeps documents.csv as documents.edited.csv, or as
// documents.edited-2.csv if that is there or among taken.
func (f *Folder) copyOfEdited(name string, taken []string) File {
	ext := path.Ext(name)
	stem := strings.TrimSuffix(name, ext) + ".edited"
	kept := stem + ext
	for n := 2; f.has(kept) || slices.Contains(taken, kept); n++ {
		kept = fmt.Sprintf("%s-%d%s", stem, n, ext)
	}
	if f.Warn != nil && !slices.Contains(f.warned, name) {
		f.warned = append(f.warned, name)
		f.Warn(fmt.Sprintf("%s has been edited; when a new one takes its place, yours is kept as %s", f.path(name), path.Base(kept)))
	}
	return File{Name: kept, Write: func(w io.Writer) error {
		edited, err := os.Open(f.path(name))
		if err != nil {
			return fmt.Errorf("%s cannot be read: %w", name, errors.Unwrap(err))
		}
		defer edited.Close()
		_, err = io.Copy(w, edited)
		return err
	}}
}

// Replace writes files, several at a time, and then puts them all in the place
// of the set's earlier files. An earlier file that has no successor is removed.
// One that someone has edited is never lost: it stays, or if it has a successor,
// is kept under a name like documents.edited.csv.
func (f *Folder) Replace(ctx context.Context, files []File) error {
	names := make([]string, len(files))
	for i, file := range files {
		names[i] = file.Name
	}
	names = append(names, f.attached.names()...)
	if err := f.discardStaged(); err != nil {
		return err
	}
	if err := f.Check(names...); err != nil {
		return err
	}
	defer f.discardStaged()
	written, err := f.stage(ctx, files)
	if err != nil {
		return err
	}
	listed, copies, err := f.survey(names) // again, since writing can take minutes
	if err != nil {
		return err
	}
	if _, err := f.stage(ctx, copies); err != nil {
		return err
	}
	if err := f.attached.stage(f.swap); err != nil {
		return err
	}
	fresh := manifest{}
	maps.Copy(fresh, f.attached.files)
	for i, file := range files {
		fresh[file.Name] = written[i]
	}
	next, stale := f.relist(listed, fresh)
	for _, file := range copies {
		names = append(names, file.Name)
	}
	if err := f.swap.Stage(manifestName, next.write); err != nil {
		return err
	}
	if !f.lock.Held() {
		return f.taken()
	}
	if err := f.swap.Commit(append(names, manifestName), stale); err != nil {
		return err
	}
	f.warnDetached(listed, stale)
	f.attached, f.copied = attachment{}, manifest{}
	return nil
}

// discardStaged clears what a failure left, unless the folder has become another run's.
func (f *Folder) discardStaged() error {
	if !f.lock.Held() {
		return f.taken()
	}
	return f.swap.Recover()
}

// relist returns the list once the fresh files are in place, and the set's earlier
// files to remove. Edited ones stay listed, so that a later run knows them.
func (f *Folder) relist(listed, fresh manifest) (next manifest, stale []string) {
	next, keep := maps.Clone(fresh), f.keepsAttached(listed, fresh)
	for name, e := range listed {
		switch _, succeeded := fresh[name]; {
		case succeeded:
		case !f.replaces(e.Set) || e.Attached && keep:
			next[name] = e
		case e.describes(f.path(name)):
			stale = append(stale, name)
		case f.has(name):
			next[name] = e
		}
	}
	return next, stale
}

func (f *Folder) stage(ctx context.Context, files []File) ([]entry, error) {
	written := make([]entry, len(files))
	group, ctx := errgroup.WithContext(ctx)
	const waitingForDisk = 32
	busy := make(chan struct{}, runtime.GOMAXPROCS(0))
	group.SetLimit(cap(busy) + waitingForDisk)
	for i, file := range files {
		group.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			return f.swap.Stage(file.Name, func(w io.Writer) error {
				busy <- struct{}{}
				defer func() { <-busy }()
				written[i].Set = f.set
				return file.Write(io.MultiWriter(cancelWriter{ctx}, w, &written[i]))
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
