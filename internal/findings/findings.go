package findings

import (
	"time"

	"github.com/hdptopics/hdptopics/internal/findings/trend"
	"github.com/hdptopics/hdptopics/internal/numeric/round"
)

// A Finding is a theme that sets a group or a value apart, or that rose or fell.
type Finding struct {
	Theme       int
	Share, Base float64
	Group       string
	Early, Late time.Time
	Mixed       bool
	P           float64
	Unstable    bool // for the caller to set
}

func newFinding(d trend.Difference) Finding {
	return Finding{Theme: d.Part + 1, Share: d.Share, Base: d.Base, P: round.Digits(d.P, 3)}
}

// timePortion of the chance of a false finding goes to events, and as much to changes.
const timePortion = 1.0 / 3

// contrastPortion is that of each of some searches among groups or values, which share what time leaves.
func contrastPortion(searches int, dated bool) float64 {
	if dated {
		return (1 - 2*timePortion) / float64(max(searches, 1))
	}
	return 1 / float64(max(searches, 1))
}

// countSearches counts the groups and each compared column, if any of its values can be tested.
func (s *Survey) countSearches() (n int) {
	testable := func(sides int, sideOf func(int) int) int {
		return min(len(s.split(sides, sideOf, inDocuments).Testable()), 1)
	}
	for _, c := range s.columns {
		if c.Compared && !c.IsGroup {
			n += testable(len(c.Names), c.Of)
		}
	}
	return n + testable(len(s.groups.Names), s.groups.Of)
}

// Changes returns the themes that rose or fell, strongest first.
func (s *Survey) Changes() []Finding {
	periods := s.calendar.periods
	if periods == nil {
		return nil
	}
	documents := make([]int, len(periods))
	for _, row := range s.counted {
		if i := s.calendar.of(int(row)); i >= 0 {
			documents[i]++
		}
	}
	early, late := trend.Thirds(documents)
	return s.thirds(early, late, s.sources()).changes(periods[early].Start, periods[late].Start)
}

// thirds are the early and the late documents, those between, and the early and the late ones of each source.
type thirds struct{ ends, middle, bySource *trend.Split }

func (s *Survey) thirds(early, late int, sources map[string]int) thirds {
	end := func(row int) int { // 0 for early, 1 for late
		if i := s.calendar.of(row); i >= late {
			return 1
		} else if i >= 0 && i < early {
			return 0
		}
		return -1
	}
	middle := s.split(1, func(row int) int {
		if i := s.calendar.of(row); early <= i && i < late {
			return 0
		}
		return -1
	}, evenly)
	bySource := s.split(2*(mostSources+1), func(row int) int {
		if side := end(row); side >= 0 {
			return 2*sources[s.Rows[row].Group] + side
		}
		return -1
	}, inTokens)
	return thirds{s.split(2, end, evenly), middle, bySource}
}

// changes returns those between the documents before early and the ones from late on.
func (t thirds) changes(early, late time.Time) (found []Finding) {
	eras := make([]trend.Era, mostSources+1)
	for i := range eras {
		eras[i] = trend.Era{Early: t.bySource.Sides[2*i], Late: t.bySource.Sides[2*i+1]}
	}
	for _, c := range trend.Changes(eras, t.ends, t.middle.Whole, timePortion) {
		f := newFinding(c.Difference)
		f.Early, f.Late, f.Mixed = early, late, c.Mixed
		found = append(found, f)
	}
	return found
}

// Contrasts returns the themes that set a group apart, strongest first.
func (s *Survey) Contrasts() []Finding {
	if len(s.groups.Names) < 2 {
		return nil
	}
	return s.contrasts(s.groups.Names, s.groups.Of, s.split(len(s.groups.Names), s.groups.Of, inTokens))
}

func (s *Survey) contrasts(names []string, sideOf func(row int) int, shown *trend.Split) []Finding {
	portion := contrastPortion(s.searches(), s.calendar.periods != nil)
	return contrasted(trend.Contrasts(shown, s.split(len(names), sideOf, evenly), portion), names)
}

// contrasted makes findings of the contrasts between sides with some names.
func contrasted(contrasts []trend.Contrast, names []string) (found []Finding) {
	for _, c := range contrasts {
		f := newFinding(c.Difference)
		f.Group = names[c.Side]
		found = append(found, f)
	}
	return found
}
