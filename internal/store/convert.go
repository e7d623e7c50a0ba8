package store

import (
	"cmp"
	"slices"

	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/grouping"
	"github.com/hdptopics/hdptopics/internal/naming"
	"github.com/hdptopics/hdptopics/internal/naming/codebook"
)

func newAbout(m Model) About {
	c, g := m.Counts, m.Grouping
	a := About{
		Name: m.Name, Empty: c.LeftOut.Empty, Duplicates: c.LeftOut.Duplicates, Unreadable: c.LeftOut.Unreadable, Notes: m.Notes,
		Settings: NewSettings(c.Run.Options, len(c.Run.Chains)), Updates: c.Run.Updates, Kept: c.Run.Kept,
		Reading: m.Reading, Open: c.Open, Tree: g.Tree, Weak: g.Weak, SeedsTake: g.SeedsTake, TopicsBefore: c.Run.TopicsBefore,
	}
	a.Answers, a.Senses = m.Naming.Answers, m.Naming.Senses
	if !m.Edits.None() {
		a.Codebook = &m.Edits
	}
	for _, chain := range c.Run.Chains {
		a.Chains = append(a.Chains, NewChain(chain.Trace, chain.Settled, chain.LogPosterior))
	}
	for i, info := range c.Info {
		name := m.Naming.Topics[i]
		a.Topics = append(a.Topics, Topic{
			MenuIndex: c.MenuIndex[i], Label: name.Label, Documents: info.Documents, Examples: pairs(name.Examples),
			Stability: info.Stability, New: info.New, Vague: g.Vague[i],
		})
	}
	for _, seed := range g.Seeds {
		a.Seeds = append(a.Seeds, Seed(seed))
	}
	for i, t := range g.Themes {
		name := m.Naming.Themes[i]
		if t.Seed == 0 {
			name.Name = "" // a namer's is among the answers
		}
		a.Themes = append(a.Themes, Theme{Label: name.Label, Name: name.Name, Topics: t.Topics, Documents: t.Documents, Examples: pairs(name.Examples), Stability: t.Stability})
	}
	return a
}

// model undoes newAbout, and completes the counts that the other sections gave.
func (a *About) model(c *fitted.Counts) (Model, error) {
	m := Model{Name: a.Name, Notes: a.Notes, Reading: a.Reading, Counts: c, Naming: new(naming.Naming), Edits: *cmp.Or(a.Codebook, new(codebook.Edits))}
	c.Open, c.LeftOut = a.Open, fitted.LeftOut{Empty: a.Empty, Duplicates: a.Duplicates, Unreadable: a.Unreadable}
	c.Run = fitted.Run{Options: a.Settings.Options(), Kept: a.Kept, Updates: a.Updates, TopicsBefore: a.TopicsBefore}
	for _, chain := range a.Chains {
		c.Run.Chains = append(c.Run.Chains, fitted.Chain{Trace: chain.Steps(), Settled: chain.Settled, LogPosterior: chain.LogPosterior})
	}
	g := grouping.Grouping{Tree: a.Tree, Weak: a.Weak, SeedsTake: a.SeedsTake}
	for _, t := range a.Topics {
		c.Info = append(c.Info, fitted.TopicInfo{Documents: t.Documents, Stability: t.Stability, New: t.New})
		g.Vague = append(g.Vague, t.Vague)
		m.Naming.Topics = append(m.Naming.Topics, naming.Entry{Label: t.Label, Examples: examples(t.Examples)})
	}
	for _, seed := range a.Seeds {
		g.Seeds = append(g.Seeds, grouping.Seed(seed))
	}
	for _, t := range a.Themes {
		g.Themes = append(g.Themes, grouping.Theme{Topics: t.Topics, Seed: a.seedOf(t), Documents: t.Documents, Stability: t.Stability})
		m.Naming.Themes = append(m.Naming.Themes, naming.Entry{Label: t.Label, Name: t.Name, Examples: examples(t.Examples)})
	}
	if a.Themes != nil {
		m.Grouping, m.Naming.Senses = g.Restored(c), a.Senses
		m.Naming = m.Naming.Answered(m.Grouping, a.Answers)
	}
	err := c.CheckTotals()
	if err == nil && a.Edits != nil {
		m.Edits, err = m.Book().Migrated(a.Edits)
	}
	return m, err
}

// seedOf returns the number of a theme's seed, from 1, or 0. Only a seed's theme is stored with a name.
func (a *About) seedOf(t Theme) int {
	return 1 + slices.IndexFunc(a.Seeds, func(s Seed) bool { return t.Name != "" && s.Name == t.Name })
}

func pairs(examples []naming.Example) [][2]string {
	pairs := make([][2]string, len(examples))
	for i, e := range examples {
		pairs[i] = [2]string{e.ID, e.Text}
	}
	return pairs
}

func examples(pairs [][2]string) (examples []naming.Example) {
	for _, pair := range pairs {
		examples = append(examples, naming.Example{ID: pair[0], Text: pair[1]})
	}
	return examples
}
