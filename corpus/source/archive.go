package source

import (
	"archive/tar"
	"bytes"
	"cmp"
	"errors"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/decode"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format/json"
	"github.com/hdptopics/hdptopics/internal/sys/outputs"
)

// Archives are opened here and read like folders.
var (
	zipArchive = &format.Format{Is: func(f *format.File) bool { return f.HasPrefix("PK\x03\x04", "PK\x05\x06") }}
	tarArchive = &format.Format{Is: func(f *format.File) bool {
		return len(f.Head) > 262 && string(f.Head[257:262]) == "ustar" && f.Head[99] == 0
	}}
)

// packaged returns the format of a zip that is one document or table, or nil.
func packaged(z *format.Zip) *format.Format {
	return first(allFormats, func(f *format.Format) bool { return f.IsZip != nil && f.IsZip(z) })
}

func zipEntries(z *format.Zip) []format.Entry {
	var entries []format.Entry
	for _, member := range z.File {
		if member.Mode().IsRegular() {
			name, _ := decode.String([]byte(member.Name), decode.Options{})
			entries = append(entries, format.Entry{Name: name, Unpack: func() (io.ReadCloser, error) {
				if member.Flags&1 != 0 {
					return nil, errors.New("protected by a password")
				}
				return member.Open()
			}})
		}
	}
	return entries
}

// tarEntries unpacks into memory, since a collection is sampled before it is read.
func tarEntries(f *format.File) ([]format.Entry, error) {
	archive := tar.NewReader(f.Raw())
	content := capped(meter{archive, func(int64) error { return f.Context.Err() }}, format.MaxInMemory, format.ErrInMemory)
	var entries []format.Entry
	for {
		header, err := archive.Next()
		if err == nil && header.Typeflag == tar.TypeReg {
			var data []byte
			if data, err = io.ReadAll(content); err == nil {
				entries = append(entries, format.Entry{Name: header.Name, Unpack: func() (io.ReadCloser, error) {
					return io.NopCloser(bytes.NewReader(data)), nil
				}})
			}
		}
		if err == io.EOF {
			return entries, nil
		} else if err == format.ErrExpansion || err == format.ErrInMemory {
			return nil, err
		} else if err != nil {
			return entries, err
		}
	}
}

// readMembers reads the files of an archive as it would those of a folder, and
// then returns the error that cut their list short.
func (f *file) readMembers(entries []format.Entry, listErr error) error {
	if f.in.depth >= maxArchiveDepth {
		return errDepth
	}
	names := map[string]bool{}
	for i, e := range entries {
		entries[i].Name = cleanName(path.Join("/", strings.ReplaceAll(e.Name, `\`, "/"))[1:])
		names[entries[i].Name] = true
	}
	var results []string
	for _, e := range entries {
		dir, _ := path.Split(e.Name)
		if dir != "" && outputs.Holds(func(name string) bool { return names[dir+name] }) && !slices.Contains(results, dir) {
			results = append(results, dir)
		}
	}
	entries = slices.DeleteFunc(entries, func(e format.Entry) bool {
		hidden := slices.ContainsFunc(strings.Split(e.Name, "/"), isHidden) ||
			slices.ContainsFunc(results, func(dir string) bool { return strings.HasPrefix(e.Name, dir) })
		if hidden {
			f.Set.Skip(hiddenFile)
		}
		return hidden
	})
	// The order of a walk, in which "a/b" comes before "a.txt".
	slices.SortStableFunc(entries, func(a, b format.Entry) int {
		return strings.Compare(strings.ReplaceAll(a.Name, "/", "\x00"), strings.ReplaceAll(b.Name, "/", "\x00"))
	})
	top := sharedFolder(entries)
	for i := range entries {
		e := &entries[i]
		e.Name = cmp.Or(e.Name[len(top):], "unnamed")
		e.Folder = path.Join(f.Folder, path.Dir(e.Name))
		if !f.Set.Alone() {
			e.Name = f.Name + "/" + e.Name
		}
	}
	members := f.collection.newCollection(format.Set{Entries: entries, Whole: f.Set.Alone(), Named: len(entries) == 1})
	members.depth, members.allowance = f.in.depth+1, f.in.allowance
	members.read()
	return listErr
}

// sharedFolder returns the one folder that holds all of an archive, with its
// slash, if there is one. It is left out of names, as an input folder's own is.
func sharedFolder(entries []format.Entry) string {
	if len(entries) == 0 {
		return ""
	}
	top := entries[0].Name[:strings.IndexByte(entries[0].Name, '/')+1]
	if top == "data/" && slices.ContainsFunc(entries, json.HoldsTweets) ||
		slices.ContainsFunc(entries, func(e format.Entry) bool { return !strings.HasPrefix(e.Name, top) }) {
		return ""
	}
	return top
}
