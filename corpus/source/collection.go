package source

import (
	"io"
	"os"
	"path"
	"strings"

	"github.com/hdptopics/hdptopics/corpus"
)

// An entry is a file that has been found and not yet opened.
type entry struct {
	name   string // as documents cite it, with slashes
	folder string // the group that its place implies; "." for none

	path   string                        // on disk, or else
	unpack func() (io.ReadCloser, error) // from an archive or standard input

	pipe      bool       // can be read only once, and may keep us waiting
	depth     int        // the number of archives around it
	allowance *allowance // of the outermost archive
}

func (e entry) open() (io.ReadCloser, error) {
	if e.unpack != nil {
		return e.unpack()
	}
	return os.Open(e.path)
}

// plainName is the base name without the extension of a compressor.
func (e entry) plainName() string {
	name := path.Base(e.name)
	switch ext := path.Ext(name); strings.ToLower(ext) {
	case ".gz", ".zst", ".zstd", ".bz2":
		return strings.TrimSuffix(name, ext)
	}
	return name
}

func (e entry) extension() string { return strings.ToLower(path.Ext(e.plainName())) }

func (e entry) stem() string {
	name := e.plainName()
	return strings.TrimSuffix(name, path.Ext(name))
}

// A collection is a set of files that belong together: a folder, an archive,
// or files named side by side. Its plain text files are all split alike.
type collection struct {
	entries []entry
	named   bool // the user named each file
	whole   bool // it is all of the input

	textUnit     string             // what makes a document of plain text, once decided
	vocabularies []entry            // the word lists of its bags of words
	longTweets   map[int64][]string // of a Twitter archive, by the second
}

// alone reports whether the input is one file.
func (c *collection) alone() bool { return c.whole && len(c.entries) == 1 }

func (r *run) readCollection(c *collection) {
	r.keepOnlyPosts(c)
	r.setVocabulariesAside(c)
	for _, e := range c.entries {
		if r.err != nil || r.ctx.Err() != nil {
			return
		}
		r.readEntry(c, e)
	}
}

// readEntry reads one file. What goes wrong with it becomes an unreadable document.
func (r *run) readEntry(c *collection, e entry) {
	f, err := r.open(c, e)
	if err == nil {
		err = f.read()
	}
	f.close()
	switch {
	case err == nil || r.err != nil || r.ctx.Err() != nil:
	case c.alone() && r.documents == 0:
		r.err = placeError(e.name, err)
	default:
		r.deliver(corpus.Document{ID: e.name, Source: e.name, Group: f.group(), Err: cause(err)})
	}
}

// peek opens a file to show it to look, unless that would use it up.
func (r *run) peek(c *collection, e entry, look func(*file)) {
	if e.pipe {
		return
	}
	f, err := r.open(c, e)
	defer f.close()
	if err == nil {
		look(f)
	}
}
