package source

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/corpus/source/internal/dates"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/guess"
	"github.com/hdptopics/hdptopics/corpus/source/internal/markup"
)

// maxUndated is how many records may wait for a date that shows whether days or
// months come first.
const maxUndated = 200_000

// output is the [format.Output] of a file: it makes documents of records.
type output struct {
	*run
	file *format.File

	several  bool   // the file holds several documents, and so is a group
	ownGroup string // the name of that group

	order   dates.Order
	undated []format.Record // waiting for the order to show
	gaveUp  bool            // on waiting

	lastLine, onLine int // onLine records have started on lastLine

	pooled bool // records are being joined into one document
	pool   format.Record
	joined strings.Builder
}

func (o *output) Emit(r format.Record) error {
	o.several = o.Per != format.PerFile && !o.file.Single
	if o.file.Format.HasFields && markup.HasTags(r.Text) {
		o.Note("HTML tags were taken out of texts")
		r.Text = markup.Text(r.Text)
	}
	switch {
	case r.Err != nil:
	case o.Per == format.PerFile:
		return o.addToPool(r)
	case o.Per == format.PerParagraph && r.Terms == nil:
		return o.emitParts(r, "\n\n")
	}
	return o.send(r)
}

func (o *output) EmitWhole(r format.Record) error {
	switch o.Per {
	case format.PerParagraph:
		return o.emitParts(r, "\n\n")
	case format.PerLine:
		return o.emitParts(r, "\n")
	}
	return o.send(r)
}

var blankLine = regexp.MustCompile(`\n[ \t]+\n`)

// emitParts splits a record, and numbers the parts after its id.
func (o *output) emitParts(r format.Record, separator string) error {
	o.several = true
	text := strings.TrimSpace(blankLine.ReplaceAllString(strings.ReplaceAll(r.Text, "\r\n", "\n"), "\n\n"))
	if !strings.Contains(text, separator) {
		return o.send(r)
	}
	id, n := cmp.Or(r.ID, o.place(r.Line)), 0
	for part := range strings.SplitSeq(text, separator) {
		if !format.IsBlank(part) {
			n++
			r.ID, r.Text = id+"#"+strconv.Itoa(n), part
			if err := o.send(r); err != nil {
				return err
			}
		}
	}
	return nil
}

func (o *output) addToPool(r format.Record) error {
	if !o.pooled {
		o.pooled, o.pool = true, format.Record{Time: r.Time, Group: r.Group}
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

// flush yields what is being held back.
func (o *output) flush() {
	if o.pooled {
		o.pool.Text = o.joined.String()
		o.send(o.pool)
	}
	o.release()
}

// release ends the wait for the order of day and month.
func (o *output) release() error {
	waiting := o.undated
	o.undated, o.gaveUp = nil, true
	for _, r := range waiting {
		o.send(r)
	}
	return o.err
}

// send makes a document of a record.
func (o *output) send(r format.Record) error {
	d := corpus.Document{Text: strings.TrimSpace(r.Text), Terms: r.Terms, Err: r.Err}
	var timeErr error
	if r.Time = strings.TrimSpace(r.Time); r.Time != "" {
		known := o.order
		if d.Time, o.order, timeErr = dates.Parse(r.Time, known); o.order != known {
			first := map[dates.Order]string{dates.DayFirst: "day", dates.MonthFirst: "month"}[o.order]
			o.notes.add(first, o.file.Name, o.place(r.Line), "dates have the "+first+" first, as in "+format.Quoted(r.Time)+" (--date-order)")
			o.release()
		}
	}
	if o.undated != nil || timeErr == dates.ErrAmbiguous && !o.gaveUp && !o.file.Live {
		if o.undated = append(o.undated, r); len(o.undated) == maxUndated {
			return o.release()
		}
		return o.ctx.Err()
	}
	switch {
	case timeErr == dates.ErrAmbiguous:
		o.Warn(r.Line, "%s could have the day or the month first, so such dates are left out; give --date-order dmy or mdy", format.Quoted(r.Time))
	case timeErr != nil && !guess.IsMissing(r.Time):
		o.Warn(r.Line, "%s cannot be read as a date, so it and its like are left out (--time-field, --date-order)", format.Quoted(r.Time))
	}

	d.Source = o.place(r.Line)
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
	if d.Group = strings.Clone(strings.TrimSpace(r.Group)); d.Group == "" {
		d.Group = o.group()
	}
	if d.Group == "" && o.GroupField == "" {
		d.Group = strings.Clone(r.Author)
	}
	if d.Terms == nil {
		d.Text = format.Clean(d.Text)
	}
	return o.deliver(d)
}

// group is the group of the documents that name none themselves.
func (o *output) group() string {
	switch {
	case o.GroupField != "":
		return ""
	case o.file.Folder != ".":
		return o.file.Folder
	case o.several && !o.file.Set.Alone():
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
	var digits [20]byte
	return o.file.Name + ":" + string(strconv.AppendInt(digits[:0], int64(line), 10))
}
