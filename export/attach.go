package export

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/internal/sys/atomicfile"
)

// An attachment is a folder of results that another program has written.
type attachment struct {
	name, from string
	files      manifest // by their names in the output folder
}

// Attach makes the next Replace also move the files of the folder from, which
// must be on the same disk, into the subfolder name. It is for results that
// another program wrote from the model, such as Spark's documents.parquet. They
// stay until others are attached or the set's model changes.
//
// From then on, Check fails if name holds anything but files that were attached.
// If from is empty, there is only that check.
func (f *Folder) Attach(name, from string) error {
	a := attachment{name, from, manifest{}}
	if from != "" {
		entries, err := os.ReadDir(from)
		if err != nil {
			return err
		}
		for _, e := range entries {
			info, err := e.Info()
			if err != nil {
				return err
			}
			a.files[name+"/"+e.Name()] = entry{Set: f.set, Attached: true, Size: info.Size()}
		}
	}
	f.attached = a
	return f.Check(a.names()...)
}

func (a attachment) names() []string { return slices.Sorted(maps.Keys(a.files)) }

func (a attachment) stage(swap atomicfile.Set) error {
	for _, name := range a.names() {
		if err := swap.StageFile(name, filepath.Join(a.from, path.Base(name))); err != nil {
			return err
		}
	}
	return nil
}

// checkAttached refuses a subfolder that holds another file, since its readers take all its files for one table.
func (f *Folder) checkAttached(listed manifest) error {
	name := f.attached.name
	if name == "" {
		return nil
	}
	info, err := os.Lstat(f.path(name))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return atomicfile.Blame(f.path(name), err)
	} else if !info.IsDir() {
		return f.notOurs(name)
	}
	entries, err := os.ReadDir(f.path(name))
	ours := func(file fs.DirEntry) bool {
		e := listed[name+"/"+file.Name()]
		return e.Attached && e.describes(f.path(name+"/"+file.Name()))
	}
	for _, file := range entries {
		if !slices.ContainsFunc(entries, ours) {
			return f.notOurs(name)
		} else if !ours(file) {
			return f.notOurs(name + "/" + file.Name())
		}
	}
	return err
}

// keepsAttached reports whether the earlier attached files still hold once the fresh ones are in place.
func (f *Folder) keepsAttached(listed, fresh manifest) bool {
	model, written := fresh[hdptopics.FileName]
	return f.attached.name == "" && (!written || model == listed[hdptopics.FileName])
}

// warnDetached tells of attached files that went without successors, since they are costly to make again.
func (f *Folder) warnDetached(listed manifest, stale []string) {
	i := slices.IndexFunc(stale, func(name string) bool { return listed[name].Attached })
	if i >= 0 && f.attached.name == "" && f.Warn != nil {
		name, _, _ := strings.Cut(stale[i], "/")
		f.Warn(fmt.Sprintf("%s described the earlier model, and was removed with it", f.path(name)))
	}
}
