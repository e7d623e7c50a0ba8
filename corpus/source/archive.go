package source

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/decode"
)

func isZip(f *file) bool { return f.hasPrefix("PK\x03\x04", "PK\x05\x06") }

func isTar(f *file) bool {
	return len(f.head) > 262 && string(f.head[257:262]) == "ustar" && f.head[99] == 0
}

// A zipFile is an open zip, which may be an Office document.
type zipFile struct {
	*zip.Reader
	data *io.SectionReader
}

func (f *file) openZip() (zipFile, error) {
	data, err := f.randomAccess()
	if err != nil {
		return zipFile{}, err
	}
	z, err := zip.NewReader(data, data.Size())
	if err != nil && err != zip.ErrInsecurePath { // nothing is written to disk
		return zipFile{}, fmt.Errorf("not a whole zip, docx or xlsx file: %w", err)
	}
	// Package zip holds each member to the size that it declares.
	for _, member := range z.File {
		if err := f.allowance.spend(int64(min(member.UncompressedSize64, math.MaxInt64))); err != nil {
			return zipFile{}, err
		}
	}
	return zipFile{z, data}, nil
}

func (z zipFile) member(name string) *zip.File {
	if i := slices.IndexFunc(z.File, func(m *zip.File) bool { return m.Name == name }); i >= 0 {
		return z.File[i]
	}
	return nil
}

func (z zipFile) isWorkbook() bool { return z.member("xl/workbook.xml") != nil }

func readZip(f *file) error {
	z, err := f.openZip()
	if err != nil {
		return err
	}
	switch body := cmp.Or(z.member("word/document.xml"), z.member("word/document2.xml")); {
	case body != nil:
		return readDocx(f, body, z.member("word/footnotes.xml"), z.member("word/endnotes.xml"))
	case z.isWorkbook():
		return readWorkbook(f, z)
	case z.member("[Content_Types].xml") != nil || z.member("META-INF/manifest.xml") != nil:
		return errors.New("an office file of a kind that is not read; save it as docx, xlsx or PDF")
	}
	var entries []entry
	for _, member := range z.File {
		if member.Mode().IsRegular() {
			name, _ := decode.String([]byte(member.Name), decode.Options{})
			entries = append(entries, entry{name: name, unpack: func() (io.ReadCloser, error) {
				if member.Flags&1 != 0 {
					return nil, errors.New("protected by a password")
				}
				return member.Open()
			}})
		}
	}
	return f.readMembers(entries, nil)
}

// readTar unpacks into memory, since a collection is sampled before it is read.
func readTar(f *file) error {
	archive := tar.NewReader(f.raw)
	content := capped(meter{archive, func(int64) error { return f.ctx.Err() }}, maxInMemory, errInMemory)
	var entries []entry
	for {
		header, err := archive.Next()
		if err == nil && header.Typeflag == tar.TypeReg {
			var data []byte
			if data, err = io.ReadAll(content); err == nil {
				entries = append(entries, entry{name: header.Name, unpack: func() (io.ReadCloser, error) {
					return io.NopCloser(bytes.NewReader(data)), nil
				}})
			}
		}
		if err == io.EOF {
			return f.readMembers(entries, nil)
		} else if err != nil {
			return f.readMembers(entries, err)
		}
	}
}

// readMembers reads the files of an archive as it would those of a folder, and
// then returns the error that cut their list short.
func (f *file) readMembers(entries []entry, listErr error) error {
	if f.depth >= maxArchiveDepth {
		return errDepth
	}
	f.label = ""
	var results []string
	for i, e := range entries {
		entries[i].name = cleanName(path.Join("/", strings.ReplaceAll(e.name, `\`, "/"))[1:])
		if dir, name := path.Split(entries[i].name); name == outputMarker && dir != "" {
			results = append(results, dir)
		}
	}
	entries = slices.DeleteFunc(entries, func(e entry) bool {
		hidden := slices.ContainsFunc(strings.Split(e.name, "/"), isHidden) ||
			slices.ContainsFunc(results, func(dir string) bool { return strings.HasPrefix(e.name, dir) })
		if hidden {
			f.skipped.add(hiddenFile)
		}
		return hidden
	})
	// The order of a walk, in which "a/b" comes before "a.txt".
	slices.SortStableFunc(entries, func(a, b entry) int {
		return strings.Compare(strings.ReplaceAll(a.name, "/", "\x00"), strings.ReplaceAll(b.name, "/", "\x00"))
	})
	top := sharedFolder(entries)
	for i := range entries {
		e := &entries[i]
		e.name = cmp.Or(e.name[len(top):], "unnamed")
		e.folder, e.depth, e.allowance = path.Join(f.folder, path.Dir(e.name)), f.depth+1, f.allowance
		if !f.collection.alone() {
			e.name = f.name + "/" + e.name
		}
	}
	f.readCollection(&collection{entries: entries, whole: f.collection.alone(), named: len(entries) == 1})
	return listErr
}

// sharedFolder returns the one folder that holds all of an archive, with its
// slash, if there is one. It is left out of names, as an input folder's own is.
func sharedFolder(entries []entry) string {
	if len(entries) == 0 {
		return ""
	}
	top := entries[0].name[:strings.IndexByte(entries[0].name, '/')+1]
	if top == "data/" && slices.ContainsFunc(entries, func(e entry) bool { return tweetsName.MatchString(path.Base(e.name)) }) ||
		slices.ContainsFunc(entries, func(e entry) bool { return !strings.HasPrefix(e.name, top) }) {
		return ""
	}
	return top
}
