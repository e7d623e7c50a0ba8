package hdptopics

import (
	"cmp"
	"slices"
	"sort"
	"time"

	"github.com/hdptopics/hdptopics/corpus"
)

// A Slice is the fitted documents of one period or one group.
type Slice struct {
	Name              string    // the group, or the period, as in "2015-03"
	Start             time.Time // of a period, in UTC
	Documents, Tokens int
	Topics            []Tally // in order of id; only those with a token or a document
}

// A Tally is a topic's part in a slice.
type Tally struct {
	Topic     int
	Documents int // that have it as their main topic
	Tokens    int
}

// ByGroup returns the topics of each group, in order of name, or nil if there
// are not two groups. Documents with no group are left out.
func (m *Model) ByGroup() []Slice {
	members := map[string][]int32{}
	for r := range m.fitted {
		if r.Group != "" {
			members[r.Group] = append(members[r.Group], int32(r.Bag))
		}
	}
	if len(members) < 2 {
		return nil
	}
	tally := m.tallier()
	groups := make([]Slice, 0, len(members))
	for name, bags := range members {
		groups = append(groups, tally(Slice{Name: name}, bags))
	}
	slices.SortFunc(groups, func(a, b Slice) int { return cmp.Compare(a.Name, b.Name) })
	return groups
}

// ByTime returns the topics of each period from the first document to the
// last, empty periods too, or nil if there are not two periods. The unit is
// the shortest of "minute", "hour", "day", "week", "month" and "year" that
// gives at most 100 periods. Documents with no time are left out.
func (m *Model) ByTime() (unit string, periods []Slice) {
	var first, last time.Time
	for r := range m.fitted {
		if !dated(r) {
			continue
		}
		if first.IsZero() || r.Time.Before(first) {
			first = r.Time
		}
		if last.IsZero() || r.Time.After(last) {
			last = r.Time
		}
	}
	if unit, periods = cover(first.UTC(), last); len(periods) < 2 {
		return "", nil
	}
	members := make([][]int32, len(periods))
	for r := range m.fitted {
		if dated(r) {
			i := sort.Search(len(periods), func(i int) bool { return periods[i].Start.After(r.Time) }) - 1
			members[i] = append(members[i], int32(r.Bag))
		}
	}
	tally := m.tallier()
	for i, bags := range members {
		periods[i] = tally(periods[i], bags)
	}
	return unit, periods
}

func (m *Model) fitted(yield func(*corpus.Row) bool) {
	for i := range m.rows {
		if r := &m.rows[i]; r.Status == corpus.OK && !yield(r) {
			return
		}
	}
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

// cover returns the empty periods that reach from first to last.
func cover(first, last time.Time) (unit string, periods []Slice) {
	for i, u := range units {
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

// tallier returns a function that counts the topics of some bags into a slice.
func (m *Model) tallier() func(Slice, []int32) Slice {
	byID := make([]Tally, len(m.topics)+1)
	var tokens []Token
	return func(s Slice, bags []int32) Slice {
		for _, bag := range bags {
			byID[m.seating.main(int(bag))].Documents++
			tokens = m.seating.appendTokens(tokens[:0], int(bag))
			for _, t := range tokens {
				byID[t.Topic].Tokens++
			}
			s.Documents++
			s.Tokens += len(tokens)
		}
		for id, t := range byID {
			if t != (Tally{}) {
				s.Topics = append(s.Topics, Tally{id, t.Documents, t.Tokens})
			}
		}
		clear(byID)
		return s
	}
}
