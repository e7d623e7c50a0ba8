package atomicfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A Set replaces some files of a folder all at once and leaves the others
// alone. The caller keeps other writers away.
//
// Its scratch folder has two sides, old/ and new/, an entry current that names
// the side that counts, and a plan that lists the files. With the new files
// staged under new/, a commit takes three steps:
//
//  1. vacate: each old file goes to old/, and its name becomes a symbolic link
//     through current. Readers see no change.
//  2. turn: one rename points current to new/. Readers see all the new files.
//  3. settle: each new file is renamed over its link. Readers see no change.
//
// After a refusal the same steps lead back from new/ to old/. After a crash,
// Recover settles the side that counts. No step writes over a plain file.
//
// Where links cannot be made, as on FAT and Windows, current is a plain file
// and vacated names stand empty. Readers may then miss files for a moment, or
// until Recover, but never find old ones beside new.
type Set struct {
	dir, scratch string
	disk         disk
}

// NewSet returns the Set of dir. It owns scratch, a path within dir.
func NewSet(dir, scratch string) Set { return Set{dir, scratch, system{}} }

const oldSide, newSide = "old", "new"

type plan struct{ Write, Remove []string }

func (p plan) names() []string { return slices.Concat(p.Write, p.Remove) }

func (s Set) target(name string) string { return filepath.Join(s.dir, filepath.FromSlash(name)) }

func (s Set) work(elem ...string) string {
	return filepath.Join(s.dir, s.scratch, filepath.Join(elem...))
}

// Stage writes the new contents of a file, named by a slash path within the
// folder, where no reader looks yet. Calls may run concurrently.
func (s Set) Stage(name string, write func(io.Writer) error) error {
	return s.stage(name, func(path string) error { return create(s.disk, path, write) })
}

// StageFile is Stage for contents that are in a file on the same disk, which it moves.
func (s Set) StageFile(name, from string) error {
	return s.stage(name, func(path string) error { return s.disk.Rename(from, path) })
}

func (s Set) stage(name string, fill func(path string) error) error {
	path := s.work(newSide, name)
	err := s.disk.MkdirAll(filepath.Dir(path))
	if err == nil {
		err = fill(path)
	}
	if err != nil {
		return Blame(s.target(name), err)
	}
	return nil
}

// Commit puts the staged files in place and removes some others, as one change.
// If it fails, the old files are back, or the error says that they are not.
func (s Set) Commit(staged, remove []string) error {
	p := plan{staged, remove}
	c := change{Set: s, names: p.names()}
	c.links = c.symlink(oldSide, s.work("current")) == nil
	err := c.begin(p)
	if err == nil {
		err = c.move(oldSide, newSide)
	}
	if err == nil {
		_ = s.Recover() // only scratch is left, which the next run can clear
		return nil
	}
	if c.undo() != nil {
		return fmt.Errorf("%w; the next run into %s will put its files in order", err, s.dir)
	}
	return err
}

// Recover ends a commit that was cut short, with the old files or the new, and
// discards anything else that was staged. It must run before the first Stage.
func (s Set) Recover() error {
	data, err := s.disk.ReadFile(s.work("plan"))
	if errors.Is(err, fs.ErrNotExist) {
		return s.disk.RemoveAll(s.work())
	} else if err != nil {
		return err
	}
	var p plan
	if json.Unmarshal(data, &p) != nil || slices.ContainsFunc(p.names(), func(name string) bool { return !filepath.IsLocal(name) }) {
		return fmt.Errorf("%s is damaged; delete it and run again", s.work("plan"))
	}
	c := change{Set: s, names: p.names()}
	side, err := c.side()
	if errors.Is(err, fs.ErrNotExist) {
		side, err = newSide, s.dropOld(p)
	}
	if err != nil {
		return err
	}
	if err := c.settle(side); err != nil {
		return err
	}
	c.prune()
	if err := s.disk.Remove(s.work("plan")); err != nil {
		return err
	}
	if err := s.disk.SyncDir(s.work()); err != nil {
		return err
	}
	return s.disk.RemoveAll(s.work())
}

// dropOld clears the way for a plan that has no current. The first release left
// those where it had no links: it kept no old files, so the only way is forward.
func (s Set) dropOld(p plan) error {
	for _, name := range p.names() {
		staged, err := s.plain(s.work(newSide, name))
		if staged || slices.Contains(p.Remove, name) {
			err = s.remove(s.target(name))
		}
		if err != nil {
			return Blame(s.target(name), err)
		}
	}
	return nil
}

// RemoveDeadLinks removes the links into the scratch folder that the first
// release left after a refused rename. Call it after Recover. Those links lie
// at most one folder deep.
func (s Set) RemoveDeadLinks() {
	for _, pattern := range []string{"*", "*/*"} {
		names, _ := fs.Glob(os.DirFS(s.dir), pattern)
		for _, name := range names {
			if to, _ := s.disk.Readlink(s.target(name)); strings.HasSuffix(to, filepath.Join(s.scratch, "current", name)) {
				_ = s.disk.Remove(s.target(name)) // one that stays is reported as in the way
			}
		}
	}
}

// plain reports whether something other than a symbolic link is at path.
func (s Set) plain(path string) (bool, error) {
	info, err := s.disk.Lstat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	}
	return err == nil && info.Mode()&fs.ModeSymlink == 0, err
}

func (s Set) remove(path string) error {
	if err := s.disk.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
