package hdptopics

import (
	"sync"
	"time"

	"github.com/hdptopics/hdptopics/internal/findings"
)

// An Event is a stretch of time in which a topic had at least twice the
// documents that would be expected, and more than chance explains.
type Event struct {
	Topic      int
	Start, End time.Time // as for a [Slice]; its documents are from Start on, and before End
	Documents  int       // that have it as their main topic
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

	P        float64 // at most the chance of any finding this strong, were there nothing to find
	Unstable bool    // another seed may not find the theme
}

// Findings returns the changes over time and then the differences between
// groups, each strongest first. [Model.Columns] has those of other columns.
func (m *Model) Findings() []Finding {
	return m.findings(append(m.survey().Changes(), m.survey().Contrasts()...))
}

// findings leaves out those about themes that are set aside.
func (m *Model) findings(all []findings.Finding) (found []Finding) {
	for _, f := range all {
		if theme := m.themes[f.Theme-1]; !theme.Noise {
			f.Unstable = theme.Unstable()
			found = append(found, Finding(f))
		}
	}
	return found
}

// surveyLater arranges for what is found about the documents to be worked out when it is first asked for.
func (m *Model) surveyLater() {
	m.survey = sync.OnceValue(func() findings.Breakdown {
		c, g := m.counts, m.grouping
		if sums := m.saved.Sums; sums != nil {
			return sums.Breakdown(g.ThemeOf, c.Parts)
		}
		return findings.New(findings.Documents{
			Rows: c.Rows, Table: m.saved.Table, Seating: &c.Seating, CopiesFitted: c.Lexicon.KeepsDuplicates(),
			Themes: len(g.Themes), ThemeOf: g.ThemeOf, BagThemes: g.BagThemes(),
		})
	})
	m.events = sync.OnceValue(func() []findings.Event { return m.survey().Events() })
	m.columns, m.known = sync.OnceValue(m.findColumns), sync.OnceValue(m.counts.Recogniser)
}
