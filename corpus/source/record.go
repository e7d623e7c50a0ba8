package source

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/corpus/source/internal/dates"
)

// A record is a document as a format finds it. All but the text is optional.
type record struct {
	line                  int // where it starts; 0 if it is the whole file
	id, text, time, group string
	terms                 []string
	err                   error
}

// maxUndated is how many records may wait for a date that shows whether days or
// months come first.
const maxUndated = 200_000

// output is the state of a file's way from records to documents.
type output struct {
	several  bool   // the file holds several documents, and so is a group
	single   bool   // it is known to hold one record
	ownGroup string // the name of that group

	order   dates.Order
	undated []record // waiting for the order to show
	gaveUp  bool     // on waiting

	lastLine, onLine int // onLine records have started on lastLine

	pooled bool // records are being joined into one document
	pool   record
	joined strings.Builder
}

// emit yields one of the file's many records. It returns an error if reading
// must stop.
func (f *file) emit(r record) error {
	f.several = f.Per != perFile && !f.single
	if f.hasFields && hasMarkup(r.text) {
		f.note("HTML tags were taken out of texts")
		r.text = htmlText(r.text)
	}
	switch {
	case r.err != nil:
	case f.Per == perFile:
		return f.addToPool(r)
	case f.Per == perParagraph && r.terms == nil:
		return f.emitParts(r, "\n\n")
	}
	return f.send(r)
}

// emitWhole yields a record that is all of the file.
func (f *file) emitWhole(r record) error {
	switch f.Per {
	case perParagraph:
		return f.emitParts(r, "\n\n")
	case perLine:
		return f.emitParts(r, "\n")
	}
	return f.send(r)
}

// reject yields a record that could not be read.
func (f *file) reject(line int, err error) error { return f.emit(record{line: line, err: err}) }

var blankLine = regexp.MustCompile(`\n[ \t]+\n`)

// emitParts splits a record, and numbers the parts after its id.
func (f *file) emitParts(r record, separator string) error {
	f.several = true
	text := strings.TrimSpace(blankLine.ReplaceAllString(strings.ReplaceAll(r.text, "\r\n", "\n"), "\n\n"))
	if !strings.Contains(text, separator) {
		return f.send(r)
	}
	id, n := cmp.Or(r.id, f.place(r.line)), 0
	for part := range strings.SplitSeq(text, separator) {
		if !isBlank(part) {
			n++
			r.id, r.text = id+"#"+strconv.Itoa(n), part
			if err := f.send(r); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f *file) addToPool(r record) error {
	if !f.pooled {
		f.pooled, f.pool = true, record{time: r.time, group: r.group}
	}
	if f.joined.Len()+len(r.text) > maxRecord {
		return errRecordSize
	}
	f.joined.WriteString(r.text)
	f.joined.WriteByte('\n')
	if r.terms != nil && f.pool.terms == nil {
		f.pool.terms = []string{}
	}
	f.pool.terms = append(f.pool.terms, r.terms...)
	return nil
}

// flush yields what is being held back.
func (f *file) flush() {
	if f.pooled {
		f.pool.text = f.joined.String()
		f.send(f.pool)
	}
	f.release()
}

// release ends the wait for the order of day and month.
func (f *file) release() error {
	waiting := f.undated
	f.undated, f.gaveUp = nil, true
	for _, r := range waiting {
		f.send(r)
	}
	return f.err
}

// send makes a document of a record.
func (f *file) send(r record) error {
	d := corpus.Document{Text: strings.TrimSpace(r.text), Terms: r.terms, Err: r.err}
	var timeErr error
	if r.time = strings.TrimSpace(r.time); r.time != "" {
		known := f.order
		if d.Time, f.order, timeErr = dates.Parse(r.time, known); f.order != known {
			first := map[dates.Order]string{dates.DayFirst: "day", dates.MonthFirst: "month"}[f.order]
			f.notes.add(first, f.name, f.place(r.line), "dates have the "+first+" first, as in "+quoted(r.time)+" (--date-order)")
			f.release()
		}
	}
	if f.undated != nil || timeErr == dates.ErrAmbiguous && !f.gaveUp && !f.live {
		if f.undated = append(f.undated, r); len(f.undated) == maxUndated {
			return f.release()
		}
		return f.ctx.Err()
	}
	switch {
	case timeErr == dates.ErrAmbiguous:
		f.warn(r.line, "%s could have the day or the month first, so such dates are left out; give --date-order dmy or mdy", quoted(r.time))
	case timeErr != nil && !isMissing(r.time):
		f.warn(r.line, "%s cannot be read as a date, so it and its like are left out (--time-field, --date-order)", quoted(r.time))
	}

	d.Source = f.place(r.line)
	if r.line != f.lastLine {
		f.lastLine, f.onLine = r.line, 0
	}
	f.onLine++
	// The copies keep a stored id or group from holding its whole record in memory.
	switch d.ID = strings.Clone(wholeNumber(strings.TrimSpace(r.id))); {
	case d.ID != "":
	case f.onLine > 1:
		d.ID = d.Source + "#" + strconv.Itoa(f.onLine)
	default:
		d.ID = d.Source
	}
	if d.Group = strings.Clone(strings.TrimSpace(r.group)); d.Group == "" {
		d.Group = f.group()
	}
	if d.Terms == nil {
		d.Text = clean(d.Text)
	}
	return f.deliver(d)
}

var colourCode = regexp.MustCompile("\x1b\\[[0-9;]*[A-Za-z]")

// clean removes what copying from a terminal, a web page or a database leaves in a text.
func clean(text string) string {
	if strings.Contains(text, "\x1b") {
		text = colourCode.ReplaceAllString(text, "")
	}
	return strings.ReplaceAll(strings.ReplaceAll(text, "\x00", ""), "\u00A0", " ")
}

// wholeNumber undoes the ".0" that a data frame gives to whole numbers.
func wholeNumber(s string) string {
	if digits, ok := strings.CutSuffix(s, ".0"); ok && isDigits(digits) {
		return digits
	}
	return s
}

// group is the group of the documents that name none themselves.
func (f *file) group() string {
	switch {
	case f.GroupField != "":
		return ""
	case f.folder != ".":
		return f.folder
	case f.several && !f.collection.alone():
		if f.ownGroup == "" {
			f.ownGroup = f.stem()
		}
		return f.ownGroup
	}
	return ""
}
