package source

import (
	"io"
	"os"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/dates"
	"github.com/hdptopics/hdptopics/corpus/source/internal/decode"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
)

// ErrOption matches the errors that a wrong value in Options causes.
var ErrOption = format.ErrOption

// Options overrule what a Reader would decide by itself.
type Options struct {
	// Format is one of Formats. Compressed files and archives are still opened.
	Format string

	// Per says what makes one document: a "file", a "line", a "paragraph" or a
	// "passage" of 100 to 300 words.
	Per string

	// KeepWhole keeps a lone long text as one document, as suits inference. By
	// default it is cut into passages, since a fit to one document finds nothing.
	KeepWhole bool

	// Encoding is a name such as "utf-16le", "windows-1251" or "shift_jis". A
	// byte-order mark overrules it.
	Encoding string

	// The fields are column names, column numbers from 1, or JSON paths such as
	// "post.body". TextField may list several, with commas, to be joined. TimeField
	// may too, as in "date,time", and GroupField, for a group such as "north / 2024".
	// All but TextField may be "none".
	TextField, IDField, TimeField, GroupField string

	// UnitField gives the documents' Unit. The passages of one file or record share one anyway.
	UnitField string

	// NameFields makes columns of the parts of each file's name, cut at "_":
	// "country,session,year" for CHN_06_1951.txt.
	NameFields string

	// Where leaves out the rows that fail a condition, "A=x" or "A!=x". Several
	// values after "A=" are alternatives. Case and spaces do not matter.
	Where []string

	// Vectors is the path of a NumPy .npy file that gives the documents' Vector. It has a
	// row for each record, counted before Where. It cannot be used with Per.
	Vectors string

	// Fields are JSON paths that the documents' Columns are to include. Of a known
	// platform's posts, they otherwise have only the outermost fields.
	Fields []string

	// EachRow, if set, sees every row before its documents are yielded, also a row
	// that gives none. An error from it ends the reading.
	EachRow func(Row) error

	// DateOrder is "dmy" or "mdy", and says how to read 01/02/2024. Without it,
	// such a date is read only if another shows the order, in its file or in
	// one with the same columns.
	DateOrder string

	// Strict makes the first unreadable record an error.
	Strict bool

	// Exclude lists folders that are passed over when met inside an input folder.
	Exclude []string

	// Stdin is read for the path "-". The default is os.Stdin.
	Stdin io.Reader
}

// settings are Options that have been checked and parsed.
type settings struct {
	Options
	rowSettings
	forFormats format.Options
	dateOrder  dates.Order
}

func (o Options) parse() (settings, error) {
	s := settings{Options: o, forFormats: format.Options{
		Per: o.Per, KeepWhole: o.KeepWhole || o.Vectors != "", TextField: o.TextField, IDField: o.IDField, TimeField: o.TimeField, GroupField: o.GroupField,
	}}
	if s.Stdin == nil {
		s.Stdin = os.Stdin
	}
	if o.Format != "" {
		named := func(f *format.Format) bool { return f.Name == strings.ToLower(o.Format) }
		if s.forFormats.Forced = first(allFormats, named); s.forFormats.Forced == nil {
			return s, format.OptionErrorf("--format %q is not one of %s", o.Format, strings.Join(Formats(), ", "))
		}
	}
	if o.Vectors != "" && o.Per != "" {
		return s, format.OptionErrorf("--vectors has a row for each record of the input, so it cannot be used with --per")
	}
	if !slices.Contains([]string{"", format.PerFile, format.PerLine, format.PerParagraph, format.PerPassage}, o.Per) {
		return s, format.OptionErrorf("--per %q is not one of file, line, paragraph, passage", o.Per)
	}
	if o.Encoding != "" {
		if s.forFormats.Charset = decode.Lookup(o.Encoding); s.forFormats.Charset == nil {
			return s, format.OptionErrorf("--encoding %q is unknown; names look like utf-8, utf-16le, windows-1251, shift_jis", o.Encoding)
		}
	}
	switch strings.ToLower(o.DateOrder) {
	case "":
	case "dmy":
		s.dateOrder = dates.DayFirst
	case "mdy":
		s.dateOrder = dates.MonthFirst
	default:
		return s, format.OptionErrorf("--date-order %q is not one of dmy, mdy", o.DateOrder)
	}
	var err error
	s.rowSettings, err = o.parseRows(&s.forFormats)
	return s, err
}
