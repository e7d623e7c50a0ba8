package findings

import (
	"maps"
	"slices"
	"sort"
	"time"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/fitted"
)

// A Slice is the fitted documents of one period or one group.
type Slice struct {
	Name  string
	Start time.Time // of a period
	Bags  []int32
}

// ByGroup returns the groups in order of name, or nil if there are not two.
func ByGroup(c *fitted.Counts) (groups []Slice) {
	members := map[string][]int32{}
	for _, r := range c.Fitted {
		if r.Group != "" {
			members[r.Group] = append(members[r.Group], int32(r.Bag))
		}
	}
	if len(members) < 2 {
		return nil
	}
	for _, name := range slices.Sorted(maps.Keys(members)) {
		groups = append(groups, Slice{Name: name, Bags: members[name]})
	}
	return groups
}

// ByTime returns the periods from the first document to the last, or nil if
// there are not two.
func ByTime(c *fitted.Counts) (unit string, periods []Slice) {
	var first, last time.Time
	finest := len(units) - 1
	for _, r := range c.Fitted {
		if !dated(r) {
			continue
		}
		t := written(r)
		finest = min(finest, precision(t))
		if first.IsZero() || t.Before(first) {
			first = t
		}
		if last.IsZero() || t.After(last) {
			last = t
		}
	}
	if unit, periods = cover(first, last, finest); len(periods) < 2 {
		return "", nil
	}
	for _, r := range c.Fitted {
		if dated(r) {
			t := written(r)
			p := &periods[sort.Search(len(periods), func(i int) bool { return periods[i].Start.After(t) })-1]
			p.Bags = append(p.Bags, int32(r.Bag))
		}
	}
	return unit, periods
}

// written returns the clock time of a document in its own zone, as if that were
// UTC: a post counts in the day that is written on it.
func written(r *corpus.Row) time.Time {
	_, offset := r.Time.Zone()
	return r.Time.UTC().Add(time.Duration(offset/60) * time.Minute)
}

var endOfTime = time.Date(10000, 1, 1, 0, 0, 0, 0, time.UTC)

func dated(r *corpus.Row) bool { return r.Time.After(time.Time{}) && r.Time.Before(endOfTime) }

const maxPeriods = 100

var units = []struct {
	name, layout string
	length       time.Duration // Truncate counts from a Monday, so weeks start on one
	months       int
}{
	{"minute", "2006-01-02 15:04", time.Minute, 0},
	{"hour", "2006-01-02 15:04", time.Hour, 0},
	{"day", time.DateOnly, 24 * time.Hour, 0},
	{"week", time.DateOnly, 7 * 24 * time.Hour, 0},
	{"month", "2006-01", 0, 1},
	{"year", "2006", 0, 12},
}

// precision returns the longest unit that a time could stand for, as an index:
// dates without a clock are not shown by the hour, nor years by the month.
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

// cover returns the empty periods that reach from first to last, in units[finest] or longer.
func cover(first, last time.Time, finest int) (unit string, periods []Slice) {
	for i := finest; i < len(units); i++ {
		u := units[i]
		start := first.Truncate(u.length)
		if u.months > 0 {
			month := first.Month() - (first.Month()-1)%time.Month(u.months)
			start = time.Date(first.Year(), month, 1, 0, 0, 0, 0, time.UTC)
		}
		unit, periods = u.name, nil
		for !start.After(last) && (len(periods) < maxPeriods || i == len(units)-1) {
			periods = append(periods, Slice{Name: start.Format(u.layout), Start: start})
			start = start.Add(u.length).AddDate(0, u.months, 0)
		}
		if start.After(last) {
			break
		}
	}
	return unit, periods
}
