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
)

// A Set replaces some files of a folder all at once and leaves the others
// alone. The caller keeps other writers away.
//
// No system call renames many files, so for a moment the names are symbolic
// links that all lead through one more link, which a single rename turns:
//
//  1. The new files are written under new/, and then the plan. From here on,
//     Recover finishes the job.
//  2. Each old file gets a hard link under old/, and its name becomes a link
//     through current, which points to old/. Readers see no change.
//  3. current is turned to new/. Readers see all the new files.
//  4. Each new file is renamed over its link. Readers see no change.
//
// Where links cannot be made, as on FAT or usually on Windows, step 4 alone
// does the work, and a crash within it leaves a mixture until Recover runs.
type Set struct {
	Dir  string
	Work string // a scratch folder that the Set owns, as a path within Dir

	step func() // for tests: called after each change that a reader could see
}

type plan struct{ Write, Remove []string }

func (s Set) target(name string) string { return filepath.Join(s.Dir, filepath.FromSlash(name)) }

func (s Set) work(elem ...string) string {
	return filepath.Join(s.Dir, s.Work, filepath.Join(elem...))
}

// Stage writes the new contents of a file, named by a slash path within Dir,
// where no reader looks yet. Calls may run concurrently.
func (s Set) Stage(name string, write func(io.Writer) error) error {
	path := s.work("new", name)
	err := os.MkdirAll(filepath.Dir(path), 0o777)
	if err == nil {
		err = create(path, write)
	}
	if err != nil {
		return Blame(s.target(name), err)
	}
	return nil
}

// Commit puts the staged files in place and removes some others, as one change.
func (s Set) Commit(staged, remove []string) error {
	p := plan{staged, remove}
	// Folders come first: it is too late to run out of space once the plan is written.
	for _, name := range staged {
		if err := os.MkdirAll(filepath.Dir(s.target(name)), 0o777); err != nil {
			return Blame(s.target(name), err)
		}
	}
	if err := Write(s.work("plan"), func(w io.Writer) error { return json.NewEncoder(w).Encode(p) }); err != nil {
		return Blame(s.Dir, err)
	}
	return s.Recover()
}

// Recover finishes a commit that was begun, and discards anything else that
// was staged. It must run before the first Stage.
func (s Set) Recover() error {
	data, err := os.ReadFile(s.work("plan"))
	if errors.Is(err, fs.ErrNotExist) {
		return os.RemoveAll(s.work())
	} else if err != nil {
		return err
	}
	var p plan
	err = json.Unmarshal(data, &p)
	names := slices.Concat(p.Write, p.Remove)
	if err != nil || slices.ContainsFunc(names, func(name string) bool { return !filepath.IsLocal(name) }) {
		return fmt.Errorf("%s is damaged; delete it and run again", s.work("plan"))
	}
	if at, _ := os.Readlink(s.work("current")); at != "new" {
		_ = s.turn(names) // without links, settle does the work alone
	}
	if err := s.settle(p); err != nil {
		return err
	}
	if err := os.Remove(s.work("plan")); err != nil {
		return err
	}
	return os.RemoveAll(s.work())
}

// turn does steps 2 and 3.
func (s Set) turn(names []string) error {
	if err := s.symlink("old", s.work("current")); err != nil {
		return err
	}
	for _, name := range names {
		target, old := s.target(name), s.work("old", name)
		info, err := os.Lstat(target)
		if err == nil && info.Mode().IsRegular() {
			if err := os.MkdirAll(filepath.Dir(old), 0o777); err != nil {
				return err
			}
			if err := os.Link(target, old); err != nil && !errors.Is(err, fs.ErrExist) {
				return err
			}
		}
		via, err := filepath.Rel(filepath.Dir(target), s.work("current", name))
		if err != nil {
			return err
		}
		if err := s.symlink(via, target); err != nil {
			return err
		}
	}
	return s.symlink("new", s.work("current"))
}

// settle does step 4.
func (s Set) settle(p plan) error {
	for _, name := range p.Write {
		staged := s.work("new", name)
		if _, err := os.Lstat(staged); errors.Is(err, fs.ErrNotExist) {
			continue // moved before a crash
		}
		if err := s.rename(staged, s.target(name)); err != nil {
			return Blame(s.target(name), err)
		}
	}
	for _, name := range p.Remove {
		if err := os.Remove(s.target(name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		for dir := filepath.Dir(filepath.FromSlash(name)); dir != "."; dir = filepath.Dir(dir) {
			if info, err := os.Lstat(s.target(dir)); err == nil && info.IsDir() {
				os.Remove(s.target(dir)) // only if that left it empty
			}
		}
	}
	syncDir(s.Dir)
	return nil
}

// symlink makes path a link, whatever it was, in one step.
func (s Set) symlink(to, path string) error {
	temp := s.work("link")
	os.Remove(temp)
	if err := os.Symlink(to, temp); err != nil {
		return err
	}
	return s.rename(temp, path)
}

func (s Set) rename(from, to string) error {
	err := os.Rename(from, to)
	if s.step != nil {
		s.step()
	}
	return err
}
