package hdptopics

import (
	"time"

	"github.com/hdptopics/hdptopics/internal/findings"
)

// An Event is a stretch of time in which a topic had at least twice the
// documents that would be expected, and more than chance explains.
type Event struct {
	Topic      int
	Start, End time.Time // as for a [Slice]; its documents are from Start on, and before End
	Documents  int       // fitted ones that have it as their main topic
	Expected   float64   // at the rate that the topic has in each group at other times
}

// Events returns the bursts of the topics that are not set aside, strongest first.
func (m *Model) Events() (events []Event) {
	for _, e := range m.events() {
		if !m.topics[e.Topic-1].Noise {
			events = append(events, Event(e))
		}
	}
	return events
}

// A Finding is a theme that sets a group apart, or that rose or fell, by more
// than chance explains among so many comparisons.
type Finding struct {
	Theme int

	// Share is the theme's share of the tokens of the Group, and Base its share in
	// the other groups. With no Group, Share is that in the documents from Late on,
	// and Base in those before Early; each is about a third of the dated ones.
	Share, Base float64
	Group       string
	Early, Late time.Time

	// Mixed marks a change that is hardly seen within the groups, and so mostly
	// shows which of them wrote when.
	Mixed bool
}

// Findings returns the changes over time and then the differences between
// groups, each strongest first.
func (m *Model) Findings() (findings []Finding) {
	survey := m.survey()
	for _, f := range append(survey.Changes(), survey.Contrasts()...) {
		if !m.themes[f.Theme-1].Noise {
			findings = append(findings, Finding(f))
		}
	}
	return findings
}

func (m *Model) survey() *findings.Survey {
	s := &findings.Survey{Counts: m.counts, Themes: len(m.themes)}
	for _, t := range m.topics {
		s.Theme = append(s.Theme, t.Theme)
	}
	return s
}
