package naming

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/grouping"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// Who gave a name. Each wins over those after it.
const (
	ByUser  = "user"
	BySeed  = "seed"
	ByNamer = "namer"
)

// The most characters that are kept of an answer.
const longestName, longestSummary = 80, 400

// An Answer is what a namer said. It belongs to the topic or the theme that
// consists of exactly its topics, whatever that is called and numbered.
type Answer struct {
	Topics  []int  `json:"topics"` // ids before any edit, in order
	Name    string `json:"name"`
	Summary string `json:"summary"`
	Namer   string `json:"namer"`
}

// answerFor returns the index of the answer for some topics, or -1.
func (n *Naming) answerFor(topics []int) int {
	topics = slices.Sorted(slices.Values(topics))
	return slices.IndexFunc(n.Answers, func(a Answer) bool { return len(topics) > 0 && slices.Equal(a.Topics, topics) })
}

// Answered returns the naming of an unedited model with some answers in place of its own.
func (n Naming) Answered(g *grouping.Grouping, answers []Answer) *Naming {
	n.Topics, n.Themes, n.Answers = slices.Clone(n.Topics), slices.Clone(n.Themes), answers
	apply := func(e *Entry, topics []int) {
		if e.By == ByNamer {
			e.Name, e.By = "", ""
		} else if e.Name != "" {
			e.By = BySeed
		}
		e.Summary, e.answered = "", nil
		if at := n.answerFor(topics); at >= 0 {
			a := answers[at]
			if e.Summary, e.answered = prose.Line(a.Summary, longestSummary), a.Topics; e.Name == "" {
				e.Name, e.By = tidyName(a.Name), ByNamer
			}
		}
	}
	for i := range n.Topics {
		apply(&n.Topics[i], []int{i + 1})
	}
	for i, t := range g.Themes {
		apply(&n.Themes[i], t.Topics)
	}
	distinguish(n.Topics)
	distinguish(n.Themes)
	return &n
}

// tidyName also takes off the marks that a language model puts around a title.
func tidyName(name string) string {
	name = prose.Line(name, longestName)
	for _, mark := range []string{"**", `"`} {
		if inner, ok := strings.CutPrefix(name, mark); ok && strings.HasSuffix(inner, mark) {
			name = strings.TrimSpace(strings.TrimSuffix(inner, mark))
		}
	}
	return name
}

// distinguish adds its label to a namer's name that is also another entry's title.
func distinguish(entries []Entry) {
	taken := map[string]bool{Noise: true}
	for _, e := range entries {
		if e.By != ByNamer {
			taken[strings.ToLower(e.Title())] = true
		}
	}
	for i := range entries {
		e := &entries[i]
		if e.By != ByNamer {
			continue
		}
		if taken[strings.ToLower(e.Name)] && !strings.EqualFold(e.Name, e.Label) {
			e.Name = fmt.Sprintf("%s (%s)", e.Name, e.Label)
		}
		for taken[strings.ToLower(e.Name)] {
			e.Name = fmt.Sprintf("%s (%d)", e.Name, i+1)
		}
		taken[strings.ToLower(e.Name)] = true
	}
}

// renamed returns an entry with a user's name, unless that is empty.
func (e Entry) renamed(name string) Entry {
	if name != "" {
		e.Name, e.By = name, ByUser
	}
	return e
}

// holding returns an entry for the merged topics that edits have put in it. Its
// summary goes if over a third of their tokens are not those that it was written for.
func (e Entry) holding(merged *fitted.Counts, topics []int) Entry {
	balance := 0
	for _, id := range topics {
		if slices.ContainsFunc(merged.Parts[id-1], func(part int) bool { return !slices.Contains(e.answered, part) }) {
			balance -= 2 * merged.Size(id)
		} else {
			balance += merged.Size(id)
		}
	}
	if balance < 0 {
		e.Summary = ""
	}
	return e
}

// carried returns the answers for an update of n's model. A theme keeps its
// answer as it gains topics. A topic that the update has made anew loses its own.
func (n *Naming) carried(c *fitted.Counts, g *grouping.Grouping) []Answer {
	var next Naming
	carry := func(e Entry, topics func(kept int) []int) {
		kept := slices.IndexFunc(e.answered, func(id int) bool { return id <= c.Inherited && !c.Info[id-1].New })
		if kept < 0 {
			return
		}
		a := n.Answers[n.answerFor(e.answered)]
		if a.Topics = slices.Sorted(slices.Values(topics(e.answered[kept]))); next.answerFor(a.Topics) < 0 {
			next.Answers = append(next.Answers, a)
		}
	}
	for _, e := range n.Themes {
		carry(e, func(kept int) []int { return g.Themes[g.ThemeOf[kept-1]-1].Topics })
	}
	for _, e := range n.Topics {
		carry(e, func(kept int) []int { return []int{kept} })
	}
	return next.Answers
}
