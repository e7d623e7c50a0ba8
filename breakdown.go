package hdptopics

import (
	"time"

	"github.com/hdptopics/hdptopics/internal/findings"
)

// A Slice is the documents of one period or one group that have topics. A copy counts where it was filed.
type Slice struct {
	Name              string    // the group, or the period, as in "2015-03"
	Start             time.Time // of a period, on the documents' own clocks, given as UTC
	Documents, Tokens int
	Topics            []Tally // in order of id; only those with a token or a document

	// Themes are in order of id. A slice with documents lists them all, unless it
	// is one of over 1,000 groups, which list only those that they have.
	Themes []ThemeTally

	End time.Time // of a period: the start of the next
}

// A Tally is a topic's part in a slice.
type Tally struct {
	Topic     int
	Documents int // that have it as their main topic
	Tokens    int
}

// A ThemeTally is a theme's part in a slice.
type ThemeTally struct {
	Theme     int
	Documents int // that have it as their main theme
	Tokens    int

	// Low and High are a 95% interval for its share of the slice's tokens, in which
	// the documents of one Unit are one sample, and so are a document and its copies.
	Low, High float64
}

// ByGroup returns the topics and themes of each group, in order of name, or nil if there
// are not two groups. Documents with no group are left out.
func (m *Model) ByGroup() []Slice { return convert(m.survey().ByGroup(), newSlice) }

// ByTime returns the topics and themes of each period from the first document to the
// last, empty periods too, or nil if there are not two periods. The unit is
// [Options.Period], or else the shortest of "minute", "hour", "day", "week", "month"
// and "year" that gives at most 100 periods. Documents with no time are left out.
func (m *Model) ByTime() (unit string, periods []Slice) {
	unit, found := m.survey().ByTime()
	return unit, convert(found, newSlice)
}

func newSlice(s findings.Slice) Slice {
	return Slice{
		s.Name, s.Start, s.Documents, s.Tokens, convert(s.Topics, func(t findings.Tally) Tally { return Tally(t) }),
		convert(s.Themes, func(t findings.ThemeTally) ThemeTally { return ThemeTally(t) }), s.End,
	}
}
