package format

import (
	"io"
	"path"
	"reflect"
	"slices"
	"strings"
)

// An Entry is a file that has been found and not yet opened.
type Entry struct {
	Name   string // as documents cite it, with slashes
	Folder string // the group that its place implies; "." for none

	// Where package source finds it.
	Path   string                        // on disk, or else
	Unpack func() (io.ReadCloser, error) // from an archive or standard input
	Pipe   bool                          // can be read only once, and may keep us waiting
}

// PlainName is the base name without the extension of a compressor.
func (e Entry) PlainName() string {
	name := path.Base(e.Name)
	switch ext := path.Ext(name); strings.ToLower(ext) {
	case ".gz", ".zst", ".zstd", ".bz2":
		return strings.TrimSuffix(name, ext)
	}
	return name
}

// HasExtension takes extensions in lower case, with their dot.
func (e Entry) HasExtension(extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(path.Ext(e.PlainName())))
}

// Stem is the plain name without its extension.
func (e Entry) Stem() string {
	name := e.PlainName()
	return strings.TrimSuffix(name, path.Ext(name))
}

// A Set is files that belong together: a folder, an archive, or files named
// side by side.
type Set struct {
	Entries []Entry // still to be read, or read already
	Named   bool    // the user named each file
	Whole   bool    // it is all of the input
	Opener

	shared map[reflect.Type]any
}

// An Opener lets a format look at other files than the one being read.
type Opener interface {
	// Peek opens a file and shows it to look, unless that fails or would use it up.
	Peek(e Entry, look func(*File))

	// Beside lists the other files in the folder of one that the user named.
	Beside(Entry) []Entry

	// Skip counts a file that is passed over, in words as for Output.Ignore.
	Skip(what string)
}

// Alone reports whether the input is one file.
func (s *Set) Alone() bool { return s.Whole && len(s.Entries) == 1 }

// Has reports whether a file of that name is among the entries.
func (s *Set) Has(name string) bool {
	return slices.ContainsFunc(s.Entries, func(e Entry) bool { return e.Name == name })
}

// Drop skips the entries that match. It is for Format.Select.
func (s *Set) Drop(what string, match func(Entry) bool) {
	s.Entries = slices.DeleteFunc(s.Entries, func(e Entry) bool {
		matches := match(e)
		if matches {
			s.Skip(what)
		}
		return matches
	})
}

// Shared returns the set's one value of type T, in which a format keeps what
// holds for all of its files.
func Shared[T any](s *Set) *T {
	key := reflect.TypeFor[T]()
	if s.shared == nil {
		s.shared = map[reflect.Type]any{}
	}
	if s.shared[key] == nil {
		s.shared[key] = new(T)
	}
	return s.shared[key].(*T)
}

// IsBelow reports whether the file lies in a folder of its set, at any depth.
func (e Entry) IsBelow(folder string) bool {
	return folder == "." || strings.HasPrefix(e.Name, folder+"/")
}
