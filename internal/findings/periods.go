package findings

import (
	"fmt"
	"slices"
	"sort"
	"strings"
	"time"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/findings/columns"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// There are at most usualPeriods, unless they are years or the user chooses their length.
const usualPeriods, maxPeriods = 100, 10_000

// A period is a length of time that documents are tallied by.
type period struct {
	name, layout string
	length       time.Duration // Truncate counts from a Monday, so weeks start on one
	months       int
}

// usualLengths are those that the default is chosen from.
var usualLengths = []period{
	{"minute", "2006-01-02 15:04", time.Minute, 0},
	{"hour", "2006-01-02 15:04", time.Hour, 0},
	{"day", time.DateOnly, 24 * time.Hour, 0},
	{"week", time.DateOnly, 7 * 24 * time.Hour, 0},
	{"month", "2006-01", 0, 1},
	{"year", "2006", 0, 12},
}

var lengths = append([]period{{"quarter", "2006-Q", 0, 3}, {"decade", "2006s", 0, 120}}, usualLengths...)

// PeriodNames are those that a user may choose.
var PeriodNames = []string{"hour", "day", "week", "month", "quarter", "year", "decade"}

// CheckPeriod reports a name that is neither a period's nor empty.
func CheckPeriod(name string) error {
	if name != "" && !slices.Contains(PeriodNames, name) {
		return fmt.Errorf("--period %q is not one of %s", name, strings.Join(PeriodNames, ", "))
	}
	return nil
}

// WithPeriod returns a table whose rows are tallied by the named period, or by the usual one.
func WithPeriod(t *columns.Table, name string, rows ...[]corpus.Row) (*columns.Table, error) {
	chosen := *t
	if chosen.Period = name; name == "" || CheckPeriod(name) != nil {
		return &chosen, CheckPeriod(name)
	}
	all := spanOf(rows...)
	_, periods := Periods(all.first, all.last, all.finest, name)
	times := fmt.Sprintf("--period %s: the times, from %s to %s,", name, all.first.Format(time.DateOnly), all.last.Format(time.DateOnly))
	switch {
	case all.first.IsZero():
		return nil, fmt.Errorf("--period %s: no document has a time (--time-field)", name)
	case periods == nil:
		return nil, fmt.Errorf("%s take more than the limit of %s periods", times, prose.Number(maxPeriods))
	case len(periods) == 1:
		return nil, fmt.Errorf("%s are all in one %s", times, name)
	}
	return &chosen, nil
}

// A calendar is the periods of a model's documents, of which there are none or several.
type calendar struct {
	unit    string
	periods []Slice
	of      func(row int) int // an index in periods, or -1
}

// newCalendar cuts time into the named periods, or else into the usual ones.
func (s *Survey) newCalendar(name string) (c calendar) {
	all := spanOf(s.Rows)
	if c.unit, c.periods = Periods(all.first, all.last, all.finest, name); c.periods == nil {
		c.unit, c.periods = Periods(all.first, all.last, all.finest, "")
	}
	if len(c.periods) < 2 {
		return calendar{of: func(int) int { return -1 }}
	}
	places := slices.Repeat([]int32{-1}, len(s.Rows))
	for _, row := range s.counted {
		if r := &s.Rows[row]; all.holds(r) {
			t := written(r)
			places[row] = int32(sort.Search(len(c.periods), func(i int) bool { return c.periods[i].Start.After(t) }) - 1)
		}
	}
	c.of = func(row int) int { return int(places[row]) }
	return c
}

// written returns the clock time of a document in its own zone, as if that were
// UTC: a post counts in the day that is written on it.
func written(r *corpus.Row) time.Time {
	_, offset := r.Time.Zone()
	return r.Time.UTC().Add(time.Duration(offset/60) * time.Minute)
}

var endOfTime = time.Date(10000, 1, 1, 0, 0, 0, 0, time.UTC)

var zeroTime = time.Time{}.Unix()

func dated(r *corpus.Row) bool { return r.Time.After(time.Time{}) && r.Time.Before(endOfTime) }

// precision returns the longest period that a time could stand for, as an index in
// usualLengths: dates without a clock are not shown by the hour, nor years by the month.
func precision(t time.Time) int {
	const minute, hour, day, month, year = 0, 1, 2, 4, 5
	switch {
	case !t.Equal(t.Truncate(time.Hour)):
		return minute
	case t.Hour() != 0:
		return hour
	case t.Day() != 1:
		return day
	case t.Month() != time.January:
		return month
	}
	return year
}

// Periods returns the empty periods that reach from first to last. They are the named ones, or nil
// if those are too many. With no name, they are as short as usualPeriods and the finest precision allow.
func Periods(first, last time.Time, finest int, name string) (unit string, periods []Slice) {
	if i := slices.IndexFunc(lengths, func(p period) bool { return p.name == name }); i >= 0 {
		return name, lengths[i].cover(first, last, maxPeriods)
	}
	longest := len(usualLengths) - 1
	for _, p := range usualLengths[finest:longest] {
		if periods = p.cover(first, last, usualPeriods); periods != nil {
			return p.name, periods
		}
	}
	return usualLengths[longest].name, usualLengths[longest].cover(first, last, maxPeriods+1)
}

// cover returns nil if it takes more than the most periods.
func (p period) cover(first, last time.Time, most int) (periods []Slice) {
	start := first.Truncate(p.length)
	if p.months > 0 {
		month := 12*first.Year() + int(first.Month()) - 1
		start = time.Date(0, time.Month(1+month-month%p.months), 1, 0, 0, 0, 0, time.UTC)
	}
	for !start.After(last) {
		if len(periods) == most {
			return nil
		}
		name, end := start.Format(p.layout), start.Add(p.length).AddDate(0, p.months, 0)
		if p.name == "quarter" {
			name += fmt.Sprint(int(start.Month()+2) / 3)
		}
		periods, start = append(periods, Slice{Name: name, Start: start, End: end}), end
	}
	return periods
}
