package worker

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// A dating says how the files write their dates. As in a local fit, the first date that shows whether
// days or months come first settles it for its file. A file with no such date follows the others, if they agree.
type dating struct {
	Orders     map[string]string // by file
	Ambiguous  map[string]misses // likewise: dates that need an order
	Unreadable misses
	Agreed     string // set by settle
}

// misses count the dates that could not be read, and keep the first.
type misses struct {
	Count int
	First string
}

func (m misses) plus(later misses) misses {
	return misses{m.Count + later.Count, cmp.Or(m.First, later.First)}
}

func newDating() dating { return dating{Orders: map[string]string{}, Ambiguous: map[string]misses{}} }

// see takes note of a row's time. The order is the user's, or empty.
func (d *dating) see(r row, order string) {
	_, shown, err := source.ParseTime(r.time, cmp.Or(order, d.Orders[r.file]))
	if err == nil {
		if shown != "" {
			d.Orders[r.file] = shown
		}
		return
	}
	miss := misses{1, fmt.Sprintf("%.60q in %s", r.time[0], cmp.Or(r.Source, "row "+r.ID))}
	if _, _, err := source.ParseTime(r.time, cmp.Or(shown, "dmy")); err == nil {
		d.Ambiguous[r.file] = d.Ambiguous[r.file].plus(miss)
	} else {
		d.Unreadable = d.Unreadable.plus(miss)
	}
}

func (d *dating) add(later dating) {
	for file, order := range later.Orders {
		d.Orders[file] = cmp.Or(d.Orders[file], order)
	}
	for file, m := range later.Ambiguous {
		d.Ambiguous[file] = d.Ambiguous[file].plus(m)
	}
	d.Unreadable = d.Unreadable.plus(later.Unreadable)
}

// settle ends the adding, and returns a warning for each kind of date that is left out.
func (d *dating) settle(order string) (warnings []string) {
	if orders := slices.Compact(slices.Sorted(maps.Values(d.Orders))); len(orders) == 1 {
		d.Agreed = orders[0]
	}
	d.Agreed = cmp.Or(order, d.Agreed)
	var unsettled misses
	for _, file := range slices.Sorted(maps.Keys(d.Ambiguous)) {
		if d.order(file) == "" {
			unsettled = unsettled.plus(d.Ambiguous[file])
		}
	}
	if d.Ambiguous = nil; unsettled.Count > 0 {
		warnings = append(warnings, fmt.Sprintf("left out %s that could have the day or the month first, such as %s; give --date-order dmy or mdy",
			prose.Count(unsettled.Count, "date"), unsettled.First))
	}
	if m := d.Unreadable; m.Count > 0 {
		warnings = append(warnings, fmt.Sprintf("left out %s that cannot be read, such as %s (--time-field, --date-order)", prose.Count(m.Count, "date"), m.First))
	}
	return warnings
}

func (d *dating) order(file string) string { return cmp.Or(d.Orders[file], d.Agreed) }

// time returns a row's, or the zero time.
func (d *dating) time(r row) time.Time {
	t, _, _ := source.ParseTime(r.time, d.order(r.file))
	return t
}
