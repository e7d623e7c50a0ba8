package source

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/corpus/source/internal/dates"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/guess"
)

// At most so many documents, or bytes of them, wait for a date that shows
// whether days or months come first.
const maxWaiting, maxWaitingBytes = 200_000, 256 << 20

// A calendar is what one file shows about the order of day and month.
type calendar struct {
	name  string // of the file
	order dates.Order
	kin   *orders // of all files with its format and columns
}

// orders says which orders have been seen.
type orders struct{ dayFirst, monthFirst bool }

// agreed returns Unknown unless just one has.
func (o *orders) agreed() dates.Order {
	switch {
	case o.dayFirst == o.monthFirst:
		return dates.Unknown
	case o.dayFirst:
		return dates.DayFirst
	}
	return dates.MonthFirst
}

// A pending document is finished but for its time, if that is written.
type pending struct {
	corpus.Document
	written  string
	calendar *calendar
}

// calendarOf starts the calendar of a file whose fields are known.
func (r *run) calendarOf(f *format.File) *calendar {
	kind := f.Format.Name + "\n" + strings.Join(f.Fields, "\n")
	if r.orders[kind] == nil {
		r.orders[kind] = new(orders)
	}
	return &calendar{name: f.Name, order: r.dateOrder, kin: r.orders[kind]}
}

// queue gives a document its time and delivers it. If the order of day and month
// is in doubt, it waits, and so do those that follow.
func (r *run) queue(p *pending) error {
	if r.documents++; r.date(p) && len(r.waiting) == 0 {
		return r.deliver(&p.Document)
	}
	r.waiting, r.waitingBytes = append(r.waiting, *p), r.waitingBytes+len(p.Text)
	if len(r.waiting) >= maxWaiting || r.waitingBytes > maxWaitingBytes {
		return r.release()
	}
	for len(r.waiting) > 0 && r.date(&r.waiting[0]) {
		r.deliverFirst()
	}
	return cmp.Or(r.err, r.ctx.Err())
}

// release ends the wait. A file that has shown no order takes that of its kin.
func (r *run) release() error {
	for len(r.waiting) > 0 {
		if p := &r.waiting[0]; !r.date(p) {
			var err error
			if p.Time, _, err = dates.Parse(p.written, p.calendar.kin.agreed()); err != nil {
				r.warnAt(p, "%s could have the day or the month first, so such dates are left out; give --date-order dmy or mdy")
			}
		}
		r.deliverFirst()
	}
	return r.learnTemplate()
}

func (r *run) deliverFirst() {
	r.deliver(&r.waiting[0].Document)
	r.waitingBytes -= len(r.waiting[0].Text)
	r.waiting[0], r.waiting = pending{}, r.waiting[1:]
}

// date reads the written time, unless its file has yet to show the order.
func (r *run) date(p *pending) (done bool) {
	if p.written == "" {
		return true
	}
	c := p.calendar
	t, shown, err := dates.Parse(p.written, c.order)
	if err == dates.ErrAmbiguous {
		return false
	} else if err == dates.ErrNone {
		r.notes.add("no date", c.name, p.Source, format.Quoted(p.written)+" is what programs write for no date, so it and its like are left out")
	} else if year := t.Year(); year >= 2060 || year > 1 && year < 1500 && t.Hour() > 0 {
		r.warnings.add("far year", c.name, p.Source, fmt.Sprintf("%s is read as of the year %d; it may be mistyped, or of another calendar", format.Quoted(p.written), year))
	} else if err != nil && !guess.IsMissing(p.written) {
		r.warnAt(p, "%s cannot be read as a date, so it and its like are left out (--time-field, --date-order)")
	}
	if shown != c.order {
		first, seen := "day", &c.kin.dayFirst
		if shown == dates.MonthFirst {
			first, seen = "month", &c.kin.monthFirst
		}
		c.order, *seen = shown, true
		r.notes.add(first, c.name, p.Source, "dates have the "+first+" first, as in "+format.Quoted(p.written)+" (--date-order)")
	}
	p.Time, p.written = t, ""
	return true
}

func (r *run) warnAt(p *pending, message string) {
	r.warnings.add(message, p.calendar.name, p.Source, fmt.Sprintf(message, format.Quoted(p.written)))
}

// nameDates is whether the names of a set's files give their times.
type nameDates struct{ checked, dated bool }

// timeInName returns the date in a file's name, if the evidence allows: it is a
// whole date that starts the name, or the other files are named alike.
func timeInName(f *format.File) string {
	names := format.Shared[nameDates](f.Set)
	if !names.checked {
		names.checked, names.dated = true, guess.NamesAreDated(f.Set.Entries)
	}
	if names.dated {
		return guess.DateInName(f.Stem())
	} else if date := dates.Leading(f.Stem()); len(date) > len("20240131") {
		return date
	}
	return ""
}
