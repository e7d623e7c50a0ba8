// Package naming gives topics and themes their labels, names and examples.
package naming

import (
	"cmp"
	"sync"

	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/grouping"
	"github.com/hdptopics/hdptopics/internal/naming/label"
)

// Noise is the name of what a codebook sets aside, and so is no label.
const Noise = label.Noise

// A Naming says what each topic and theme is called. No other stage reads it. It never changes.
type Naming struct {
	Topics, Themes []Entry      // by id
	Answers        []Answer     // a namer's, also for themes of another cut
	Senses         label.Senses // nil without an encoder

	Excerpts [][]string // by topic: a sample of the documents that an assembled model does not list
}

// An Entry describes a topic or a theme.
type Entry struct {
	Label    string // computed, or the name of its seed
	Name     string // given by a user, a seed or a namer; else empty
	By       string // which of those
	Summary  string // a namer's
	Examples []Example

	answered []int // the topics of its answer
}

// Title returns the Name if there is one, and else the Label.
func (e Entry) Title() string { return cmp.Or(e.Name, e.Label) }

// An Example is a typical document.
type Example struct{ ID, Text string }

// New labels and illustrates the topics and the themes. The examples of earlier
// stay where they stand for documents that c does not list.
func New(c *fitted.Counts, g *grouping.Grouping, earlier *Naming) *Naming {
	return Begin(c, earlier)(g, earlier.Senses)
}

// Begin starts the part of [New] that needs no themes, which goes on while they are found.
func Begin(c *fitted.Counts, earlier *Naming) (finish func(*grouping.Grouping, label.Senses) *Naming) {
	n := Naming{Topics: make([]Entry, c.Topics()), Excerpts: earlier.Excerpts}
	for i := range min(len(earlier.Topics), cmp.Or(c.Inherited, c.Topics())) {
		n.Topics[i].Examples = earlier.Topics[i].Examples
	}
	labeller := n.labeller(c)
	var reading sync.WaitGroup
	reading.Go(func() {
		illustrateTopics(c, n.Topics)
		labeller.Read()
	})
	return func(g *grouping.Grouping, senses label.Senses) *Naming {
		reading.Wait()
		n.Answers, n.Senses, labeller.Senses = earlier.carried(c, g), senses, senses
		return n.labelled(c, g, labeller)
	}
}

func (n Naming) labelled(c *fitted.Counts, g *grouping.Grouping, labeller *label.Labeller) *Naming {
	themes := make([][]int, len(g.Themes))
	for i, t := range g.Themes {
		themes[i] = t.Topics
	}
	for i, label := range labeller.Topics(themes) {
		n.Topics[i].Label = label
	}
	return n.regrouped(c, g, labeller)
}

// labeller returns one for the topics of n, which must have their examples.
func (n *Naming) labeller(c *fitted.Counts) *label.Labeller {
	return label.New(c, func(topic int) (texts []string) {
		if topic <= len(n.Excerpts) && len(n.Excerpts[topic-1]) > 0 {
			return n.Excerpts[topic-1]
		}
		for _, e := range n.Topics[topic-1].Examples {
			texts = append(texts, e.Text)
		}
		return texts
	}, n.Senses)
}

// Regrouped returns the naming of other themes over the same topics.
func (n Naming) Regrouped(c *fitted.Counts, g *grouping.Grouping) *Naming {
	return n.regrouped(c, g, n.labeller(c))
}

func (n Naming) regrouped(c *fitted.Counts, g *grouping.Grouping, labeller *label.Labeller) *Naming {
	n.Themes = make([]Entry, len(g.Themes))
	for i, t := range g.Themes {
		if t.Seed > 0 {
			name := g.Seeds[t.Seed-1].Name
			n.Themes[i] = Entry{Label: name, Name: name}
		}
	}
	n.completeThemes(c, g, labeller)
	return n.Answered(g, n.Answers)
}

// Given holds a user's names.
type Given struct {
	Topics []string     // by merged topic; empty where there is none
	Themes []GivenTheme // by a theme's Key
}

// A GivenTheme is a theme of an edited model.
type GivenTheme struct {
	Name string // the user's, if any
	From int    // the id of the computed theme whose label it keeps, or 0
}

// Edited returns the naming of the merged topics and rearranged themes that a user has made of n's.
func (n *Naming) Edited(merged *fitted.Counts, g *grouping.Grouping, given Given) *Naming {
	next := &Naming{Topics: make([]Entry, merged.Topics()), Themes: make([]Entry, len(g.Themes)), Senses: n.Senses}
	for i, parts := range merged.Parts {
		next.Topics[i] = n.Topics[parts[0]-1].holding(merged, []int{i + 1}).renamed(given.Topics[i])
	}
	if len(next.Topics) < len(n.Topics) {
		illustrateTopics(merged, next.Topics)
	}
	for i, t := range g.Themes {
		theme := given.Themes[t.Key]
		if t.Aside {
			next.Themes[i].Label = Noise
		} else if theme.From > 0 {
			next.Themes[i] = n.Themes[theme.From-1].holding(merged, t.Topics)
		}
		next.Themes[i] = next.Themes[i].renamed(theme.Name)
	}
	next.completeThemes(merged, g, next.labeller(merged))
	distinguish(next.Topics)
	distinguish(next.Themes)
	return next
}

// completeThemes labels the themes that have no label yet, and illustrates all.
func (n *Naming) completeThemes(c *fitted.Counts, g *grouping.Grouping, labeller *label.Labeller) {
	labels, topics := make([]string, len(g.Themes)), make([][]int, len(g.Themes))
	for i, t := range g.Themes {
		labels[i], topics[i] = n.Themes[i].Label, g.Clearest(t.Topics)
	}
	labeller.Themes(labels, topics)
	for i, label := range labels {
		n.Themes[i].Label = label
	}
	n.illustrateThemes(c, g)
}
