package findings

import (
	"time"

	"github.com/hdptopics/hdptopics/internal/findings/trend"
)

// A Slice is the documents of one period or one group.
type Slice struct {
	Name              string
	Start, End        time.Time // of a period
	Documents, Tokens int
	Topics            []Tally
	Themes            []ThemeTally
}

// A Tally is a topic's part in a slice.
type Tally struct{ Topic, Documents, Tokens int }

// A ThemeTally is a theme's part in a slice, with an interval for its share of the tokens.
type ThemeTally struct {
	Theme, Documents, Tokens int
	Low, High                float64
}

// ByGroup returns the groups in order of name, or nil if there are not two.
func (s *Survey) ByGroup() (groups []Slice) {
	const few = 1000 // more list only the themes that they have
	if len(s.groups.Names) < 2 {
		return nil
	}
	for _, name := range s.groups.Names {
		groups = append(groups, Slice{Name: name})
	}
	return s.tally(groups, s.groups.Of, len(groups) <= few)
}

// ByTime returns the periods from the first document to the last, or nil if there are not two.
func (s *Survey) ByTime() (unit string, periods []Slice) {
	if s.calendar.periods == nil {
		return "", nil
	}
	return s.calendar.unit, s.tally(append(periods, s.calendar.periods...), s.calendar.of, true)
}

// tally counts the topics and themes of some empty slices.
func (s *Survey) tally(slices []Slice, sliceOf func(row int) int, everyTheme bool) []Slice {
	members := make([][]int32, len(slices))
	for _, row := range s.counted {
		if i := sliceOf(int(row)); i >= 0 {
			members[i] = append(members[i], row)
		}
	}
	split := s.split(len(slices), sliceOf, inTokens)
	topics, documents := make([]Tally, len(s.ThemeOf)+1), make([]int, s.Themes)
	for i, rows := range members {
		for _, row := range rows {
			bag := s.Rows[row].Bag
			documents[s.mainTheme(row)-1]++
			topics[s.Seating.Main(bag)].Documents++
			for _, topic := range s.Seating.Tokens(bag) {
				topics[topic].Tokens++
			}
		}
		slice := &slices[i]
		for id, t := range topics {
			if t != (Tally{}) {
				slice.Topics = append(slice.Topics, Tally{id, t.Documents, t.Tokens})
			}
		}
		slice.Documents, slice.Tokens = len(rows), int(split.Sides[i].Size())
		slice.Themes = themeTallies(split, i, documents, everyTheme)
		clear(topics)
		clear(documents)
	}
	return slices
}

// themeTallies returns those of one side of a split of tokens, given its documents by main theme.
func themeTallies(tokens *trend.Split, side int, documents []int, everyTheme bool) (tallies []ThemeTally) {
	sample := tokens.Sides[side]
	for part, n := range documents {
		t := ThemeTally{Theme: part + 1, Documents: n, Tokens: int(sample.In(part))}
		if t.Documents+t.Tokens > 0 || sample.Units > 0 && everyTheme {
			t.Low, t.High = sample.Interval(part, tokens.Whole)
			tallies = append(tallies, t)
		}
	}
	return tallies
}
