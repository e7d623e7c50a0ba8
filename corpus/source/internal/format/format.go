// Package format is all that a file format sees of the rest: a [File] to read,
// and the [Record] to make of it. Each folder below holds one family of formats
// and imports none of the others. Package source lists them.
package format

import (
	"archive/zip"
	"bufio"
	"context"
	"io"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/decode"
	"github.com/hdptopics/hdptopics/corpus/source/internal/markup"
)

// A Format is one way to read a file.
type Format struct {
	Name      string // for --format; empty if it cannot be chosen
	Label     string // for the report
	HasFields bool   // its records have columns or named fields

	// Is recognises the format by a file's head and, where the content cannot
	// tell, by its name. IsZip recognises one that is packaged as a zip. With
	// neither, the format must be asked for.
	Is    func(*File) bool
	IsZip func(*Zip) bool

	// Read emits the records of a file. If it is nil, the file is skipped.
	Read func(*File) error

	// A format from InText has these too.
	IsText   func(text string) bool
	ReadText func(f *File, text string) error

	// Select, if not nil, sees each set of files before any is read, and drops
	// those that only accompany the documents of an export.
	Select func(*Set)
}

// A Record is a document as a format finds it. All but the text is optional.
type Record struct {
	Line   int // where it starts; 0 if it is the whole file
	ID     string
	Text   string
	Time   string // as written; package dates reads it
	Group  string
	Author string   // stands in for a group if the file's place gives none
	Unit   string   // shared by the parts of one text, and by one respondent's answers
	Terms  []string // if not nil, these are modelled and the text is only shown
	Err    error    // why the record cannot be read
}

// Options are the user's choices that bear on formats, as in source.Options.
type Options struct {
	Forced    *Format
	Charset   *decode.Charset
	Per       string
	KeepWhole bool

	TextField, IDField, TimeField, GroupField string

	Asked     []string // further fields that a [Row] is to have
	AllFields bool     // it is to have every field, however deep
}

// The values of Options.Per.
const (
	PerFile      = "file"
	PerLine      = "line"
	PerParagraph = "paragraph"
	PerPassage   = "passage"
)

// NoField as the name of a field turns its detection off.
const NoField = "none"

// HeadSize is how much of a file is seen before its format is decided.
const HeadSize = 64 << 10

// A File is an open entry, with any compression taken off.
type File struct {
	Entry
	Options
	Content
	Output
	Context context.Context
	Set     *Set    // the files that it came with
	Format  *Format // once it has been recognised

	Head    []byte // the first bytes; valid until the content is read
	Preview string // the head as text
	Partial bool   // there may be more than the head
	Size    int64  // in bytes, if it is known; else 0
	Live    bool   // a pipe whose first line was enough to go on

	// Read may set these.
	Label    string          // to say more than Format.Label does
	Declared *decode.Charset // the encoding that the file claims, before its text is read
	Single   bool            // the file is known to hold one record
	Part     bool            // it is one of many that hold one table, so its name says nothing
	Fields   []string        // the names of its columns; files with the same write dates alike
	Dated    bool            // one of them gives the time
}

// Content is the bytes of a file. It can be read once, in one of these ways.
type Content interface {
	Raw() *bufio.Reader
	Text() *bufio.Reader // as UTF-8, with "\n" for every line end
	WholeText() (string, error)
	RandomAccess() (*io.SectionReader, error)
	Zip() (*Zip, error) // the same for every call

	// A format that decodes parts of Raw itself does so with Encoding, and
	// tells NoteEncoding the result.
	Encoding() decode.Options
	NoteEncoding(decode.Result)
}

// Output takes what is found in a file. An error means that reading must stop.
type Output interface {
	// BeginRow announces the row that the next records come from, if any do. A
	// format that has rows announces them all.
	BeginRow(Row)

	Emit(Record) error      // one of the file's many records
	EmitWhole(Record) error // a record that is all of the file

	// HoldsFormat reports whether EmitWhole would read a text as a format from InText.
	HoldsFormat(text string) bool

	// Ignore counts a record that is no document, such as a "blank line". A bar
	// marks where the plural's s goes: "row| of totals".
	Ignore(what string)

	// Note records a decision. Equal notes on many files make one line.
	Note(message string)

	// Warn records a doubt about a line, or about the file if line is 0. Of the
	// warnings with one format, only the first is spelled out.
	Warn(line int, format string, args ...any)
}

// Reject emits a record that could not be read.
func (f *File) Reject(line int, err error) error { return f.Emit(Record{Line: line, Err: err}) }

// HasPrefix reports whether the file starts with any of these bytes.
func (f *File) HasPrefix(prefixes ...string) bool {
	return slices.ContainsFunc(prefixes, func(p string) bool { return len(f.Head) >= len(p) && string(f.Head[:len(p)]) == p })
}

// HeadLines returns the whole lines of the preview.
func (f *File) HeadLines() string {
	if end := strings.LastIndexByte(f.Preview, '\n'); f.Partial && end >= 0 {
		return f.Preview[:end+1]
	}
	return f.Preview
}

// A Zip is an open zip file.
type Zip struct {
	*zip.Reader
	Data *io.SectionReader
}

// Member returns nil if there is none of that name.
func (z *Zip) Member(name string) *zip.File {
	if i := slices.IndexFunc(z.File, func(m *zip.File) bool { return m.Name == name }); i >= 0 {
		return z.File[i]
	}
	return nil
}

// MemberText returns a member of the file's zip, such as XML or HTML, as UTF-8.
func (f *File) MemberText(member *zip.File) (string, error) {
	if member.UncompressedSize64 > MaxRecord {
		return "", ErrRecordSize
	}
	content, err := member.Open()
	if err != nil {
		return "", err
	}
	defer content.Close()
	data, err := io.ReadAll(content)
	text, result := decode.String(data, decode.Options{Declared: markup.Charset(string(data[:min(len(data), 1024)]))})
	f.NoteEncoding(result)
	return text, err
}
