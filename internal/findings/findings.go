// Package findings tallies themes by time and by group, and finds what stands out.
package findings

import (
	"time"

	"github.com/hdptopics/hdptopics/internal/findings/trend"
	"github.com/hdptopics/hdptopics/internal/fitted"
)

// A Survey takes samples of a model's documents, whose parts are the themes. Part 0 is the theme with id 1.
type Survey struct {
	Counts *fitted.Counts
	Themes int
	Theme  []int // the id of each topic's theme

	tokens []int // by theme id
	counts []trend.Count
}

// Samples returns the sample of each slice.
func (s *Survey) Samples(slices []Slice) []*trend.Sample {
	samples := make([]*trend.Sample, len(slices))
	for i, slice := range slices {
		samples[i] = trend.NewSample(s.Themes)
		for _, bag := range slice.Bags {
			s.add(samples[i], int(bag))
		}
	}
	return samples
}

func (s *Survey) add(sample *trend.Sample, bag int) {
	if s.tokens == nil {
		s.tokens = make([]int, s.Themes+1)
	}
	all, counts := 0, s.counts[:0]
	for _, topic := range s.Counts.Seating.Tokens(bag) {
		theme := s.Theme[topic-1]
		if s.tokens[theme] == 0 {
			counts = append(counts, trend.Count{Part: theme - 1})
		}
		s.tokens[theme]++
		all++
	}
	for i, c := range counts {
		counts[i].Tokens, s.tokens[c.Part+1] = s.tokens[c.Part+1], 0
	}
	sample.Add(all, counts)
	s.counts = counts
}

// A Finding is a theme that sets a group apart, or that rose or fell.
type Finding struct {
	Theme       int
	Share, Base float64
	Group       string
	Early, Late time.Time
	Mixed       bool
}

// Changes returns the themes that rose or fell, strongest first.
func (s *Survey) Changes() (found []Finding) {
	_, periods := ByTime(s.Counts)
	if periods == nil {
		return nil
	}
	documents := make([]int, len(periods))
	for i, p := range periods {
		documents[i] = len(p.Bags)
	}
	early, late := trend.Thirds(documents)
	ends := [2]time.Time{periods[early].Start, periods[late].Start}
	sources := sources(s.Counts)
	eras := make([]trend.Era, len(sources)+1)
	for i := range eras {
		eras[i] = trend.Era{trend.NewSample(s.Themes), trend.NewSample(s.Themes), trend.NewSample(s.Themes)}
	}
	for _, r := range s.Counts.Fitted {
		if dated(r) {
			third := 0
			for third < len(ends) && !written(r).Before(ends[third]) {
				third++
			}
			s.add(eras[sources[r.Group]][third], r.Bag)
		}
	}
	for _, c := range trend.Changes(s.Themes, eras) {
		found = append(found, Finding{Theme: c.Part + 1, Share: c.Share, Base: c.Base, Early: ends[0], Late: ends[1], Mixed: c.Mixed})
	}
	return found
}

// Contrasts returns the themes that set a group apart, strongest first.
func (s *Survey) Contrasts() (found []Finding) {
	groups := ByGroup(s.Counts)
	for _, c := range trend.Contrasts(s.Themes, s.Samples(groups)) {
		found = append(found, Finding{Theme: c.Part + 1, Share: c.Share, Base: c.Base, Group: groups[c.Group].Name})
	}
	return found
}
