package naming

import (
	"cmp"
	"slices"

	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/grouping"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// Illustrated returns a naming that has only examples, which were chosen elsewhere
// and are given by menu index. They may be nil.
func Illustrated[E ~struct{ ID, Text string }](c *fitted.Counts, examples [][]E, excerpts [][]string) *Naming {
	n := &Naming{Topics: make([]Entry, c.Topics()), Excerpts: make([][]string, len(excerpts))}
	for k, texts := range excerpts {
		for _, text := range texts {
			n.Excerpts[c.IDs[k]-1] = append(n.Excerpts[c.IDs[k]-1], prose.Valid(text))
		}
	}
	for k, list := range examples {
		t := &n.Topics[c.IDs[k]-1]
		for _, given := range list {
			e := Example(given)
			if e = (Example{prose.Valid(e.ID), prose.Valid(e.Text)}); len(t.Examples) < Examples && !hasText(t.Examples, e.Text) {
				t.Examples = append(t.Examples, e)
			}
		}
	}
	return n
}

func hasText(examples []Example, text string) bool {
	return slices.ContainsFunc(examples, func(e Example) bool { return e.Text == text })
}

// illustrateTopics chooses each topic's examples from the rows of c.
func illustrateTopics(c *fitted.Counts, topics []Entry) {
	c = c.ByPassage() // the start of a long document says little of a topic in its middle
	illustrator := NewIllustrator(c)
	for i, rows := range Members(c) {
		t := &topics[i]
		if len(t.Examples) > 0 && (len(rows) < c.Info[i].Documents || c.Rows == nil) {
			continue // an assembled model's examples stand for rows that it lacks
		}
		t.Examples = nil
		for _, row := range illustrator.Choose(i+1, rows) {
			t.Examples = append(t.Examples, Example{prose.Valid(c.Rows[row].ID), prose.Valid(c.Rows[row].Excerpt)})
		}
	}
}

// illustrateThemes takes the best example of each large topic in turn, so that
// together they show a theme's breadth.
func (n *Naming) illustrateThemes(c *fitted.Counts, g *grouping.Grouping) {
	placed := map[string]int{} // the theme of each example that the model lists
	for _, t := range n.Topics {
		for _, e := range t.Examples {
			placed[e.ID] = 0
		}
	}
	for _, r := range c.Fitted {
		if _, wanted := placed[r.ID]; wanted && !c.IsLong(r.Bag) {
			placed[r.ID] = int(g.BagThemes()[r.Bag])
		}
	}
	for i, t := range g.Themes {
		var own, others []Example
		for turn := range Examples {
			for _, id := range g.Clearest(t.Topics) {
				examples := n.Topics[id-1].Examples
				if turn >= len(examples) || len(own) == Examples {
					continue
				}
				if e := examples[turn]; cmp.Or(placed[e.ID], i+1) != i+1 {
					others = append(others, e)
				} else if !hasText(own, e.Text) {
					own = append(own, e)
				}
			}
		}
		if n.Themes[i].Examples = own; own == nil { // a theme may be no document's main one
			n.Themes[i].Examples = others[:min(len(others), 1)]
		}
	}
}
