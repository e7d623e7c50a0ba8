package source

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
)

// A collection reads a set of files, and is the set's [format.Opener].
type collection struct {
	*run
	format.Set
	depth     int        // the number of archives around it
	allowance *allowance // of the outermost of those
}

func (r *run) newCollection(set format.Set) *collection {
	c := &collection{run: r, Set: set}
	c.Opener = c
	return c
}

func (c *collection) read() {
	for _, f := range allFormats {
		if f.Select != nil {
			f.Select(&c.Set)
		}
	}
	for _, e := range c.Entries {
		if c.err != nil || c.ctx.Err() != nil {
			return
		}
		c.readEntry(e)
	}
}

// readEntry reads one file. What goes wrong with it becomes an unreadable document.
func (c *collection) readEntry(e format.Entry) {
	f, err := c.open(e)
	if err == nil {
		err = f.read()
	}
	f.in.close()
	switch {
	case err == nil || c.err != nil || c.ctx.Err() != nil:
	case c.Alone() && c.documents == 0, errors.Is(err, format.ErrExpansion) && f.out.records > 0:
		c.fail(placeError(e.Name, err))
	default:
		c.queue(&pending{Document: corpus.Document{ID: e.Name, Source: e.Name, Group: f.out.group(), Err: format.Cause(err)}})
	}
}

func (c *collection) Peek(e format.Entry, look func(*format.File)) {
	if e.Pipe {
		return
	}
	f, err := c.open(e)
	defer f.in.close()
	if err == nil {
		look(&f.File)
	}
}

func (c *collection) Beside(e format.Entry) (entries []format.Entry) {
	if !c.Named || e.Path == "" {
		return nil
	}
	dir := filepath.Dir(e.Path)
	files, _ := os.ReadDir(dir)
	for _, file := range files {
		if path := filepath.Join(dir, file.Name()); !file.IsDir() && !isHidden(file.Name()) && path != e.Path {
			entries = append(entries, format.Entry{Name: file.Name(), Path: path})
		}
	}
	return entries
}

func (c *collection) Skip(what string) { c.skipped.add(what) }

// A file joins what a format sees to where its bytes come from and its records go.
type file struct {
	format.File
	collection *collection
	in         content
	out        output
}

// open opens an entry and recognises its format. The content must be closed
// even after an error.
func (c *collection) open(e format.Entry) (*file, error) {
	f := &file{collection: c}
	f.File = format.File{Entry: e, Options: c.forFormats, Context: c.ctx, Set: &c.Set, Content: &f.in, Output: &f.out}
	f.in = content{run: c.run, file: &f.File, depth: c.depth, allowance: c.allowance}
	f.out = output{run: c.run, file: &f.File}
	if err := f.in.open(); err != nil {
		return f, err
	}
	f.Format = recognise(&f.File)
	return f, nil
}

// read yields the documents of the file.
func (f *file) read() error {
	if f.Format == zipArchive {
		z, err := f.Zip()
		if err != nil {
			return err
		}
		if f.Format = packaged(z); f.Format == nil {
			return f.readMembers(zipEntries(z), nil)
		}
	}
	switch {
	case f.Format == tarArchive:
		return f.readMembers(tarEntries(&f.File))
	case f.Format.Read == nil && f.Set.Alone() && f.Set.Named:
		return errors.New("holds no text or posts to read")
	case f.Format.Read == nil:
		f.Set.Skip(f.Format.Label)
		return nil
	}
	if len(f.Head) == 0 && f.Set.Alone() && !f.Pipe {
		f.Warn(0, "the file is empty")
	}
	f.Label = f.Format.Label
	err := f.Format.Read(&f.File)
	f.out.flush()
	f.in.noteOwnEncoding()
	if f.Label == "" { // it was refused
		return err
	}
	f.collection.formats.add(f.Label)
	if !f.Format.HasFields && f.TextField != "" {
		f.Warn(0, "--text-field does not apply to %s (--format)", f.Label)
	}
	return err
}

func placeError(place string, err error) error { return fmt.Errorf("%s: %w", place, format.Cause(err)) }
