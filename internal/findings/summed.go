package findings

import (
	"slices"

	"github.com/hdptopics/hdptopics/internal/findings/trend"
)

// A Breakdown is a [Survey] of a model's documents, or what its [Sums] give in their place.
type Breakdown interface {
	ByTime() (unit string, periods []Slice)
	ByGroup() []Slice
	Events() []Event
	Changes() []Finding
	Contrasts() []Finding
	Columns() []Column
}

// summed is the breakdown that sums give.
type summed struct {
	Sides
	themes, topics level
	events         []Event
}

// Breakdown returns that of a model with the given theme for each topic. If topics have been merged,
// parts has the ids that each had in the sums. Where a theme's topics are not those that it was summed
// with, its documents are counted by their main topics, and its intervals and tests are cautious.
func (s *Sums) Breakdown(themeOf []int, parts [][]int) Breakdown {
	mergedOf, themeOfPart := make([]int, len(s.ThemeOf)), make([]int, len(s.ThemeOf))
	for merged, theme := range themeOf {
		ids := []int{merged + 1}
		if parts != nil {
			ids = parts[merged]
		}
		for _, id := range ids {
			mergedOf[id-1], themeOfPart[id-1] = merged, theme-1
		}
	}
	b := summed{Sides: s.Sides, topics: s.topics.regrouped(len(themeOf), mergedOf)}
	if joined, whole := s.joinedThemes(themeOfPart); whole {
		b.themes = s.themes.regrouped(slices.Max(themeOf), joined)
	} else {
		b.themes = s.topics.regrouped(slices.Max(themeOf), themeOfPart)
	}
	for _, e := range s.Events {
		if e.Topic = mergedOf[e.Topic-1] + 1; parts == nil || len(parts[e.Topic-1]) == 1 { // a part's burst may be none of the whole
			b.events = append(b.events, e)
		}
	}
	return b
}

// joinedThemes returns the new index of each summed theme, if none has been taken apart.
func (s *Sums) joinedThemes(themeOfPart []int) (joined []int, whole bool) {
	joined = make([]int, slices.Max(s.ThemeOf))
	for topic, old := range s.ThemeOf {
		joined[old-1] = themeOfPart[topic]
	}
	for topic, old := range s.ThemeOf {
		if joined[old-1] != themeOfPart[topic] {
			return nil, false
		}
	}
	return joined, true
}

func (l level) regrouped(parts int, partOf []int) level {
	for _, split := range l.splits() {
		*split = (*split).Regrouped(parts, partOf)
	}
	return l
}

func (b summed) Events() []Event   { return b.events }
func (b summed) Columns() []Column { return nil }

func (b summed) ByTime() (unit string, periods []Slice) {
	for i, p := range b.Periods {
		periods = append(periods, fill(Slice{Name: p.Name, Start: p.Start, End: p.End}, i, b.themes.periods, b.topics.periods))
	}
	return b.Unit, periods
}

func (b summed) ByGroup() (groups []Slice) {
	for i, name := range b.Groups {
		groups = append(groups, fill(Slice{Name: name}, i, b.themes.groups, b.topics.groups))
	}
	return groups
}

// fill gives an empty slice the counts of one side.
func fill(s Slice, side int, themes, topics counted) Slice {
	tokens, documents := topics.tokens.Sides[side].Sizes(), topics.documents.Sides[side].Sizes()
	for i := range tokens {
		if s.Documents, s.Tokens = s.Documents+documents[i], s.Tokens+tokens[i]; documents[i]+tokens[i] > 0 {
			s.Topics = append(s.Topics, Tally{i + 1, documents[i], tokens[i]})
		}
	}
	s.Themes = themeTallies(themes.tokens, side, themes.documents.Sides[side].Sizes(), true)
	return s
}

func (b summed) Changes() []Finding {
	if b.Periods == nil {
		return nil
	}
	return b.themes.changes(b.Periods[b.Early].Start, b.Periods[b.Late].Start)
}

func (b summed) Contrasts() []Finding {
	return contrasted(trend.Contrasts(b.themes.groups.tokens, b.themes.evenGroups, contrastPortion(1, b.Periods != nil)), b.Groups)
}
