package source

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/debris"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/guess"
	"github.com/hdptopics/hdptopics/corpus/source/internal/markup"
	"github.com/hdptopics/hdptopics/internal/text/passage"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// output is the [format.Output] of a file: it makes documents of records.
type output struct {
	*run
	file *format.File
	rowState

	begun bool          // a document has been sent
	first format.Record // of those from Emit

	several  bool   // the file holds several documents, and so is a group
	ownGroup string // the name of that group

	records, lost int   // lost ones could not be read
	firstLoss     error // with its place

	calendar *calendar // once a time has been met
	nameTime *string   // the date in the file's name, once it has been looked for

	lastLine, onLine int // onLine records have started on lastLine

	pooled bool // records are being joined into one document
	pool   format.Record
	joined strings.Builder
}

func (o *output) Emit(r format.Record) error {
	o.several = o.Per != format.PerFile && !o.file.Single
	if !o.choose(&r, false) {
		return o.err
	}
	if o.admit(&r); !o.begun {
		o.first = r
	}
	switch {
	case r.Err != nil:
	case o.Per == format.PerFile:
		return o.addToPool(r)
	case o.Per != format.PerLine:
		return o.divide(r, o.file.Single)
	}
	return o.send(&r)
}

func (o *output) EmitWhole(r format.Record) error {
	if o.HoldsFormat(r.Text) {
		inner := formatIn(r.Text)
		o.file.Format, o.file.Label = inner, inner.Label
		return inner.ReadText(o.file, r.Text)
	}
	if !o.choose(&r, true) {
		return o.err
	}
	o.admit(&r)
	return o.divide(r, true)
}

func (o *output) HoldsFormat(text string) bool {
	return o.file.Forced == nil && o.file.Format.IsText == nil && formatIn(text) != nil
}

// admit counts a record and mends its text.
func (o *output) admit(r *format.Record) {
	// Whoever names the field accepts that some records lack it.
	if o.records++; r.Err != nil && (o.TextField == "" || !errors.Is(r.Err, format.ErrNoField)) {
		if o.lost++; o.lost == 1 {
			o.firstLoss = placeError(o.place(r.Line), r.Err)
		}
	}
	if r.Terms != nil {
		return
	}
	r.Text = strings.TrimSpace(r.Text)
	if text := debris.UnescapeR(debris.Unescape(r.Text)); text != r.Text {
		o.Note(`escapes such as \n and <U+00E9> were read as the characters that they stand for`)
		r.Text = text
	}
	text := o.withoutTags(r.Text)
	if r.Text = debris.Entities(text); r.Text != text { // the tags may have been escaped
		r.Text = o.withoutTags(r.Text)
	}
	if r.Text = debris.Clean(r.Text); debris.IsNotice(r.Text) {
		r.Text = ""
	}
}

func (o *output) withoutTags(text string) string {
	if !o.file.Format.HasFields || !markup.HasTags(text) {
		return text
	}
	o.Note("HTML tags were taken out of texts")
	return markup.Text(text)
}

// divide sends a record whole, or in parts that are numbered after its id.
func (o *output) divide(r format.Record, allOfFile bool) error {
	var parts iter.Seq[string]
	switch {
	case r.Terms != nil || r.Err != nil:
		return o.send(&r)
	case o.Per == format.PerLine:
		parts = strings.Lines(r.Text)
	case o.Per == format.PerParagraph:
		parts = passage.Paragraphs(r.Text)
	case o.Per == format.PerPassage:
		parts = passage.Cut(r.Text)
	case o.Per == "" && allOfFile && !o.KeepWhole && isTooLong(r.Text, o.file.Set):
		o.Note("a long text was cut into passages, since topics are learned from many documents (--per)")
		parts = passage.Cut(r.Text)
	default:
		return o.send(&r)
	}
	o.several = true
	texts := slices.DeleteFunc(slices.Collect(parts), format.IsBlank)
	if len(texts) < 2 {
		return o.send(&r)
	}
	id := cmp.Or(r.ID, o.place(r.Line))
	r.Unit = cmp.Or(r.Unit, o.place(r.Line)+"#"+strconv.Itoa(o.records))
	for i, text := range texts {
		r.ID, r.Text = id+"#"+strconv.Itoa(i+1), text
		if err := o.send(&r); err != nil {
			return err
		}
	}
	return nil
}

func (o *output) addToPool(r format.Record) error {
	if !o.pooled {
		o.pooled, o.pool = true, format.Record{Time: r.Time, Group: r.Group, Unit: r.Unit}
	}
	if o.joined.Len()+len(r.Text) > format.MaxRecord {
		return format.ErrRecordSize
	}
	o.joined.WriteString(r.Text)
	o.joined.WriteByte('\n')
	if r.Terms != nil && o.pool.Terms == nil {
		o.pool.Terms = []string{}
	}
	o.pool.Terms = append(o.pool.Terms, r.Terms...)
	return nil
}

// flush ends the file. Losing most of its records ends the run too: what is left
// would pass for the whole.
func (o *output) flush() {
	if o.pooled {
		o.pool.Text = o.joined.String()
		o.countPlainRow(&o.pool)
		o.send(&o.pool)
	}
	if o.documents == 1 && len(o.sample) == 1 && o.first.Text != "" && o.Per == "" && o.file.Set.Alone() { // it was the only record after all
		o.documents, o.sample, o.onLine = 0, nil, 0
		o.divide(o.first, true)
	}
	if o.records >= ownSample {
		o.learnTemplate()
	}
	if o.lost > 1 && o.lost*2 > o.records && !o.file.Live {
		o.fail(fmt.Errorf("%s of the %s records in %s cannot be read; the first is %w", prose.Number(o.lost), prose.Number(o.records), o.file.Name, o.firstLoss))
	}
}

// send makes a document of a record.
func (o *output) send(r *format.Record) error {
	var p pending
	d := &p.Document
	d.Text, d.Terms, d.Err = strings.TrimSpace(r.Text), r.Terms, r.Err
	d.Source, d.Unit, d.Record = o.place(r.Line), r.Unit, o.seen.rows
	d.Columns, d.Values = o.names, o.values()
	if r.Line != o.lastLine {
		o.lastLine, o.onLine = r.Line, 0
	}
	o.onLine++
	// The copies keep a stored id or group from holding its whole record in memory.
	switch d.ID = strings.Clone(guess.WholeNumber(strings.TrimSpace(r.ID))); {
	case d.ID != "":
	case o.onLine > 1:
		d.ID = d.Source + "#" + strconv.Itoa(o.onLine)
	default:
		d.ID = d.Source
	}
	d.Group = o.groupOf(r)
	if !o.begun {
		o.begun = true
		o.startSample(o.file, o.several && o.Per != format.PerPassage)
	}
	if p.written = o.time(r); p.written != "" && o.calendar == nil {
		o.calendar = o.calendarOf(o.file)
	}
	p.calendar = o.calendar
	if err := o.queue(&p); err != nil || !o.file.Live {
		return err
	}
	return o.release() // whoever feeds a pipe waits for the answer
}

// time returns a record's time as written. A file without times may have one in its name.
func (o *output) time(r *format.Record) string {
	if o.nameTime == nil {
		o.nameTime = new(string)
		if r.Time == "" && !o.file.Dated && o.TimeField == "" {
			if *o.nameTime = timeInName(o.file); *o.nameTime != "" {
				o.Note("time from the file's name (--time-field none)")
			}
		}
	}
	return cmp.Or(strings.TrimSpace(r.Time), *o.nameTime)
}

func (o *output) groupOf(r *format.Record) string {
	group := cmp.Or(strings.Clone(strings.TrimSpace(r.Group)), o.group())
	if group == "" && o.GroupField == "" {
		return strings.Clone(r.Author)
	}
	return group
}

// group is the group of the documents that name none themselves.
func (o *output) group() string {
	switch {
	case o.GroupField != "":
		return ""
	case o.file.Folder != ".":
		return o.file.Folder
	case o.several && !o.file.Set.Alone() && !o.file.Part:
		if o.ownGroup == "" {
			o.ownGroup = o.file.Stem()
		}
		return o.ownGroup
	}
	return ""
}

func (o *output) Ignore(what string) { o.ignored.add(what) }

func (o *output) Note(message string) { o.notes.add(message, o.file.Name, o.file.Name, message) }

func (o *output) Warn(line int, format string, args ...any) {
	o.warnings.add(format, o.file.Name, o.place(line), fmt.Sprintf(format, args...))
}

// place names a line, or the file if line is 0.
func (o *output) place(line int) string {
	if line == 0 {
		return o.file.Name
	}
	var room [128]byte
	return string(strconv.AppendInt(append(append(room[:0], o.file.Name...), ':'), int64(line), 10))
}

// isTooLong reports whether a text that is all of its file would leave too few
// documents to learn from: it is the whole input, or one of a few books.
func isTooLong(text string, set *format.Set) bool {
	const long, book, few = 1000, 30_000, 10
	return set.Alone() && passage.HasMoreWords(text, long) ||
		set.Whole && len(set.Entries) < few && passage.HasMoreWords(text, book)
}
