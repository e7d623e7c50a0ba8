package hdptopics

import (
	"time"

	"github.com/hdptopics/hdptopics/internal/findings"
	"github.com/hdptopics/hdptopics/internal/findings/trend"
)

// A Slice is the fitted documents of one period or one group.
type Slice struct {
	Name              string    // the group, or the period, as in "2015-03"
	Start             time.Time // of a period, on the documents' own clocks, given as UTC
	Documents, Tokens int
	Topics            []Tally // in order of id; only those with a token or a document

	// Themes are in order of id. A slice with documents lists them all, unless it
	// is one of over 1,000 groups, which list only those that they have.
	Themes []ThemeTally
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

	// Low and High are a 95% interval for its share of the slice's tokens, with the documents as the sample.
	Low, High float64
}

// ByGroup returns the topics and themes of each group, in order of name, or nil if there
// are not two groups. Documents with no group are left out.
func (m *Model) ByGroup() []Slice { return m.tally(findings.ByGroup(m.counts)) }

// ByTime returns the topics and themes of each period from the first document to the
// last, empty periods too, or nil if there are not two periods. The unit is
// the shortest of "minute", "hour", "day", "week", "month" and "year" that
// gives at most 100 periods. Documents with no time are left out.
func (m *Model) ByTime() (unit string, periods []Slice) {
	unit, parts := findings.ByTime(m.counts)
	return unit, m.tally(parts)
}

// tally counts the topics and themes of each part.
func (m *Model) tally(parts []findings.Slice) (tallied []Slice) {
	seating, byID := &m.counts.Seating, make([]Tally, len(m.topics)+1)
	for _, part := range parts {
		s := Slice{Name: part.Name, Start: part.Start, Documents: len(part.Bags)}
		for _, bag := range part.Bags {
			byID[seating.Main(int(bag))].Documents++
			for _, topic := range seating.Tokens(int(bag)) {
				byID[topic].Tokens++
				s.Tokens++
			}
		}
		for id, t := range byID {
			if t != (Tally{}) {
				s.Topics = append(s.Topics, Tally{id, t.Documents, t.Tokens})
			}
		}
		clear(byID)
		tallied = append(tallied, s)
	}
	m.tallyThemes(parts, tallied)
	return tallied
}

func (m *Model) tallyThemes(parts []findings.Slice, tallied []Slice) {
	const few = 1000
	survey := m.survey()
	samples := survey.Samples(parts)
	whole := trend.Join(survey.Themes, samples...)
	documents := make([]int, survey.Themes+1)
	for i, sample := range samples {
		clear(documents)
		for _, bag := range parts[i].Bags {
			documents[m.grouping.BagThemes()[bag]]++
		}
		for part := range survey.Themes {
			t := ThemeTally{Theme: part + 1, Documents: documents[part+1], Tokens: sample.Tokens(part)}
			if t.Documents+t.Tokens > 0 || sample.Documents > 0 && (len(parts) <= few || !parts[i].Start.IsZero()) {
				t.Low, t.High = sample.Interval(part, whole)
				tallied[i].Themes = append(tallied[i].Themes, t)
			}
		}
	}
}
