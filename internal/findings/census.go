package findings

import (
	"fmt"
	"maps"
	"slices"
	"sort"
	"strings"
	"time"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/findings/columns"
	"github.com/hdptopics/hdptopics/internal/findings/trend"
	"github.com/hdptopics/hdptopics/internal/text/prose"
	"github.com/hdptopics/hdptopics/internal/text/value"
)

// The limits of a survey in pieces, which bound what one machine holds.
const (
	mostTimes    = 20_000  // so many minutes are never tallied by the minute, nor so many hours by the hour
	mostGroups   = 1000    // the largest
	standingRows = 100_000 // from which the periods are chosen
)

var censusSteps = []time.Duration{time.Minute, time.Hour, 24 * time.Hour}

// A Census counts documents by time and by group. It is the first of two passes over documents
// that lie on many machines: their sum gives a [Frame], in which each machine then takes its [Sums].
type Census struct {
	Step   int           // an index in censusSteps
	Times  map[int64]int // by the start of a step, in Unix seconds
	Groups map[string]int
}

// NewCensus returns an empty one.
func NewCensus() *Census { return &Census{Times: map[int64]int{}, Groups: map[string]int{}} }

// Add counts a document that has topics.
func (c *Census) Add(t time.Time, group string) {
	if r := (corpus.Row{Time: t}); dated(&r) {
		c.addTime(written(&r).Unix(), 1)
	}
	c.Groups[group]++
}

// Merge adds other documents.
func (c *Census) Merge(other *Census) {
	c.coarsen(min(other.Step, len(censusSteps)-1))
	for t, n := range other.Times {
		c.addTime(t, n)
	}
	for group, n := range other.Groups {
		c.Groups[group] += n
	}
}

func (c *Census) addTime(seconds int64, n int) {
	c.Times[time.Unix(seconds, 0).Truncate(censusSteps[c.Step]).Unix()] += n
	if len(c.Times) > mostTimes && c.Step+1 < len(censusSteps) {
		c.coarsen(c.Step + 1)
	}
}

func (c *Census) coarsen(step int) {
	if finer := c.Times; step > c.Step {
		c.Step, c.Times = step, map[int64]int{}
		for t, n := range finer {
			c.addTime(t, n)
		}
	}
}

// A Frame is what all machines must agree on before they sum up their documents.
type Frame struct {
	Sides
	Sources map[string]int // as from numberSources
	Step    time.Duration  // of a moment
	Moments []int64
}

// Sides are the periods and the groups that documents are summed up by. Of each there are none or several.
type Sides struct {
	Unit    string   `json:"unit,omitempty"`
	Periods []Period `json:"periods,omitempty"`
	Early   int      `json:"early,omitempty"` // as from trend.Thirds
	Late    int      `json:"late,omitempty"`
	Groups  []string `json:"groups,omitempty"` // sorted
}

// A Period is a [Slice] of time without its counts.
type Period struct {
	Name  string    `json:"name"`
	Start time.Time `json:"start"`
	End   time.Time `json:"end"`
}

// periodOf returns the index of a row's period, or -1 if it has no time or a stray one.
func (f Frame) periodOf(r *corpus.Row) int {
	if _, usual := slices.BinarySearch(f.Moments, momentOf(r, f.Step)); !dated(r) || !usual {
		return -1
	}
	return sort.Search(len(f.Periods), func(i int) bool { return f.Periods[i].Start.After(written(r)) }) - 1
}

// Frame chooses the periods and groups as a survey of all the documents would, and
// notes what it leaves out. The period is the name of one, or empty for the usual.
func (c *Census) Frame(period string) (f Frame, notes []string) {
	sizes, groups := c.foldGroups()
	if len(groups) > mostGroups {
		notes = append(notes, fmt.Sprintf("of %s groups, only the largest %s are tallied and compared", prose.Number(len(groups)), prose.Number(mostGroups)))
	}
	if f.Sources = numberSources(sizes); len(groups) > 1 {
		f.Groups = slices.Sorted(slices.Values(groups[:min(len(groups), mostGroups)]))
	}
	s := &Survey{Documents: Documents{Rows: c.rows()}}
	if _, err := WithPeriod(new(columns.Table), period, s.Rows); err != nil {
		period, notes = "", append(notes, err.Error())
	}
	for row := range s.Rows {
		s.counted = append(s.counted, int32(row))
	}
	if s.calendar = s.newCalendar(period); s.calendar.periods == nil {
		return f, notes
	}
	for _, p := range s.calendar.periods {
		f.Periods = append(f.Periods, Period{p.Name, p.Start, p.End})
	}
	f.Unit = s.calendar.unit
	f.Step, f.Moments = s.moments()
	documents, strays := make([]int, len(f.Periods)), 0
	for t, n := range c.Times {
		if i := f.periodOf(&corpus.Row{Time: time.Unix(t, 0).UTC()}); i >= 0 {
			documents[i] += n
		} else {
			strays += n
		}
	}
	if strays > 0 {
		notes = append(notes, fmt.Sprintf("left %s out of the periods, which are from %s to %s", prose.Count(strays, "stray date"), f.Periods[0].Name, f.Periods[len(f.Periods)-1].Name))
	}
	f.Early, f.Late = trend.Thirds(documents)
	return f, notes
}

// rows returns rows that stand for the dated documents, each time's in proportion and at least one.
func (c *Census) rows() (rows []corpus.Row) {
	total := 0
	for _, n := range c.Times {
		total += n
	}
	each := 1 + total/standingRows
	for _, t := range slices.Sorted(maps.Keys(c.Times)) {
		rows = append(rows, slices.Repeat([]corpus.Row{{Time: time.Unix(t, 0).UTC()}}, (c.Times[t]+each-1)/each)...)
	}
	return rows
}

// foldGroups gives each group its commonest spelling, and returns their sizes and their
// names, the largest first. The documents without a group have a size, under "".
func (c *Census) foldGroups() (sizes map[string]int, names []string) {
	sizes, spelled := map[string]int{}, map[string]string{"": ""}
	for _, group := range bySize(c.Groups) {
		key := value.Key(group)
		if _, known := spelled[key]; !known {
			spelled[key] = strings.Join(strings.Fields(prose.Valid(group)), " ")
		}
		sizes[spelled[key]] += c.Groups[group]
	}
	return sizes, slices.DeleteFunc(bySize(sizes), func(name string) bool { return name == "" })
}

// Speller returns what gives a group the spelling that it has among the sides. Others keep their own.
func (s Sides) Speller() func(group string) string {
	byKey, seen := map[string]string{"": ""}, map[string]string{}
	for _, name := range s.Groups {
		byKey[value.Key(name)] = name
	}
	return func(group string) string {
		if _, known := seen[group]; !known {
			name, found := byKey[value.Key(group)]
			if seen[group] = name; !found {
				seen[group] = group
			}
		}
		return seen[group]
	}
}
