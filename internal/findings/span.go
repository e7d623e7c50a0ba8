package findings

import (
	"fmt"
	"slices"
	"time"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// Up to a twentieth of the times at each end are stray, if a gap parts them from the
// others that is five times as long as the others span, and at least half a year.
// A wrong year or a missing date would else decide the length of the periods.
const (
	strayPart, strayGap = 20, 5
	leastGap            = 183 * 24 * 60 * 60 // seconds
	leastForStrays      = 10                 // documents
)

// A span is the times of some documents, but for stray ones.
type span struct {
	first, last time.Time
	finest      int // the least of their precisions
	strays      []*corpus.Row
}

func spanOf(rows ...[]corpus.Row) (s span) {
	each := func(do func(r *corpus.Row)) {
		for _, rows := range rows {
			for i := range rows {
				if r := &rows[i]; dated(r) && r.Bag >= 0 {
					do(r)
				}
			}
		}
	}
	var times []int64
	each(func(r *corpus.Row) { times = append(times, written(r).Unix()) })
	if times == nil {
		return s
	}
	from, to := usualRange(times)
	s.finest = len(usualLengths) - 1
	each(func(r *corpus.Row) {
		if t := written(r); t.Unix() < from || t.Unix() > to {
			s.strays = append(s.strays, r)
		} else {
			s.finest = min(s.finest, precision(t))
		}
	})
	s.first, s.last = time.Unix(from, 0).UTC(), time.Unix(to, 0).UTC()
	return s
}

// usualRange sorts some times in seconds, and returns the first and the last that are not stray.
func usualRange(times []int64) (from, to int64) {
	slices.Sort(times)
	n := len(times)
	if n < leastForStrays {
		return times[0], times[n-1]
	}
	low, high := max(1, n/strayPart), n-1-max(1, n/strayPart)
	// Any number of missing dates may have become the first day of Unix time.
	if after, _ := slices.BinarySearch(times, 24*60*60); after > low && after <= n/2 && times[low] > -24*60*60 {
		low = after
	}
	gap := max(leastGap, strayGap*(times[high]-times[low]))
	if times[high] == times[low] { // they may be years, with few documents from the next
		gap = 20 * leastGap
	}
	for low > 0 && times[low]-times[low-1] <= gap {
		low--
	}
	for high < n-1 && times[high+1]-times[high] <= gap {
		high++
	}
	return times[low], times[high]
}

func (s span) holds(r *corpus.Row) bool {
	t := written(r).Unix()
	return dated(r) && s.first.Unix() <= t && t <= s.last.Unix()
}

// TimeNotes names the documents whose times are too far from the others' to fall in a period.
func TimeNotes(rows []corpus.Row) []string {
	s := spanOf(rows)
	if s.strays == nil {
		return nil
	}
	return []string{fmt.Sprintf("left %s out of the periods, such as %s of the document %s; the others are from %s to %s", prose.Count(len(s.strays), "stray date"),
		written(s.strays[0]).Format(time.DateOnly), s.strays[0].ID, s.first.Format(time.DateOnly), s.last.Format(time.DateOnly))}
}
