package hdptopics

import (
	"errors"
	"fmt"

	"github.com/hdptopics/hdptopics/crf"
)

// about is the model file's first section. It has types of its own, so that
// renaming a Go field cannot change the format.
type about struct {
	Name       string        `json:"name"`
	Empty      int           `json:"empty"`
	Duplicates int           `json:"duplicates"`
	Unreadable int           `json:"unreadable"`
	Notes      []string      `json:"notes"`
	Settings   settings      `json:"settings"`
	Updates    int           `json:"updates"`
	Kept       int           `json:"kept"`
	Chains     []storedChain `json:"chains"`
	Topics     []storedTopic `json:"topics"`
}

// settings are the options that decide a result, named as the flags are.
type settings struct {
	Sampler      string  `json:"sampler"`
	Base         string  `json:"base"`
	Alpha        float64 `json:"alpha"`
	Gamma        float64 `json:"gamma"`
	Eta          float64 `json:"eta"`
	Topics       int     `json:"topics"`
	InitTopics   int     `json:"init-topics"`
	Sweeps       int     `json:"sweeps"`
	Shards       int     `json:"shards"`
	Seed         uint64  `json:"seed"`
	FirstChain   int     `json:"first-chain"`
	Chains       int     `json:"chains"`
	NoSplitMerge bool    `json:"no-split-merge"`
}

type storedChain struct {
	Settled      bool         `json:"settled"`
	LogPosterior float64      `json:"log_posterior"`
	Trace        [][7]float64 `json:"trace"` // the columns of trace.csv, after the chain
}

type storedTopic struct {
	MenuIndex int         `json:"menu_index"`
	Label     string      `json:"label"`
	Documents int         `json:"documents"`
	Examples  [][2]string `json:"examples"` // id, text
	Stability *float64    `json:"stability,omitempty"`
	New       bool        `json:"new,omitempty"`
}

func newSettings(o crf.Options, chains int) settings {
	return settings{o.Sampler.String(), o.Base.String(), o.Alpha, o.Gamma, o.Eta, o.Topics, o.InitTopics, o.Sweeps, o.Shards,
		o.Seed, o.Chain, chains, o.NoSplitMerge}
}

func (s settings) options() crf.Options {
	return crf.Options{
		Sampler: named(s.Sampler, crf.Marginal, crf.Full), Base: named(s.Base, crf.LearnedBase, crf.FlatBase),
		Alpha: s.Alpha, Gamma: s.Gamma, Eta: s.Eta,
		Topics: s.Topics, InitTopics: s.InitTopics, Sweeps: s.Sweeps, Shards: s.Shards,
		Seed: s.Seed, Chain: s.FirstChain, NoSplitMerge: s.NoSplitMerge,
	}
}

// named returns the value that has a name, or one that is not valid.
func named[T crf.Sampler | crf.Base](name string, values ...T) T {
	for _, v := range values {
		if fmt.Sprint(v) == name {
			return v
		}
	}
	return -1
}

func (m *Model) about() about {
	a := about{
		Name: m.name, Empty: m.totals.Empty, Duplicates: m.totals.Duplicates, Unreadable: m.totals.Unreadable, Notes: m.notes,
		Settings: newSettings(m.run.Options, len(m.run.Chains)), Updates: m.run.Updates, Kept: m.run.Kept,
	}
	for _, c := range m.run.Chains {
		trace := make([][7]float64, len(c.Trace))
		for i, s := range c.Trace {
			trace[i] = [7]float64{float64(s.Sweep), float64(s.Topics), float64(s.Tables), s.Alpha, s.Gamma, s.Eta, s.LogJoint}
		}
		a.Chains = append(a.Chains, storedChain{c.Settled, c.LogPosterior, trace})
	}
	for _, t := range m.topics {
		examples := make([][2]string, len(t.Examples))
		for i, e := range t.Examples {
			examples[i] = [2]string{e.ID, e.Text}
		}
		a.Topics = append(a.Topics, storedTopic{t.MenuIndex, t.Label, t.Documents, examples, t.Stability, t.New})
	}
	return a
}

// restore undoes about. The menu must be in place.
func (m *Model) restore(a about) error {
	if a.Kept < 0 || a.Kept >= len(a.Chains) {
		return errors.New("the kept chain is missing")
	}
	if len(a.Topics) != m.menu.Topics() {
		return fmt.Errorf("it describes %d topics and holds %d", len(a.Topics), m.menu.Topics())
	}
	if err := a.Settings.options().Validate(); err != nil {
		return err
	}
	m.name, m.notes, m.run.Updates = a.Name, a.Notes, a.Updates
	m.totals = Totals{Empty: a.Empty, Duplicates: a.Duplicates, Unreadable: a.Unreadable}
	for _, c := range a.Chains {
		trace := make([]crf.Step, len(c.Trace))
		for i, s := range c.Trace {
			trace[i] = crf.Step{Sweep: int(s[0]), Topics: int(s[1]), Tables: int(s[2]), Alpha: s[3], Gamma: s[4], Eta: s[5], LogJoint: s[6]}
		}
		m.run.Chains = append(m.run.Chains, Chain{trace, c.Settled, c.LogPosterior})
	}
	m.run.keep(a.Kept, a.Settings.options())
	used := make([]bool, len(a.Topics))
	for i, t := range a.Topics {
		if t.MenuIndex < 0 || t.MenuIndex >= len(used) || used[t.MenuIndex] {
			return fmt.Errorf("topic %d has no place of its own in the menu", i+1)
		}
		used[t.MenuIndex] = true
		topic := Topic{MenuIndex: t.MenuIndex, Label: t.Label, Documents: t.Documents, Stability: t.Stability, New: t.New}
		for _, e := range t.Examples {
			topic.Examples = append(topic.Examples, Example{e[0], e[1]})
		}
		m.topics = append(m.topics, topic)
		m.totals.Documents += t.Documents
	}
	m.index()
	return m.checkCounts()
}
