package codebook

import (
	"slices"

	"github.com/hdptopics/hdptopics/internal/grouping"
	"github.com/hdptopics/hdptopics/internal/naming"
)

// A Plan says, in ids, what the stages must make of a model.
type Plan struct {
	Parts  [][]int // by merged topic
	Themes []grouping.Theme
	Names  naming.Given

	refs []Ref // by a theme's Key
}

// Plan returns that of the edits.
func (b Book) Plan() Plan {
	p := Plan{Parts: groupBy(b.ids, b.lead)}
	for i, parts := range p.Parts {
		p.Names.Topics = append(p.Names.Topics, b.Topics[b.lead(parts[0])].Name)
		theme := p.theme(b, b.theme(parts[0]))
		theme.Topics = append(theme.Topics, i+1)
	}
	for i, t := range b.Grouping.Themes {
		if t.Topics == nil { // an empty seed's theme is still listed
			p.theme(b, Ref{Computed: i + 1})
		}
	}
	return p
}

// theme returns a theme of the plan, which it adds at first.
func (p *Plan) theme(b Book, r Ref) *grouping.Theme {
	key := slices.Index(p.refs, r)
	if key < 0 {
		key = len(p.refs)
		t := grouping.Theme{Key: key, Aside: r.Aside, Rank: slices.Index(b.Order, r) + 1}
		if r.Computed > 0 {
			t.Seed = b.Grouping.Themes[r.Computed-1].Seed
		}
		given := naming.GivenTheme{Name: b.Names[r], From: r.Computed}
		if r.Aside {
			given.Name = naming.Noise
		}
		p.refs, p.Themes, p.Names.Themes = append(p.refs, r), append(p.Themes, t), append(p.Names.Themes, given)
	}
	return &p.Themes[key]
}

// Shown returns the identity of each theme of the grouping that was made by the plan.
func (p Plan) Shown(g *grouping.Grouping) (refs []Ref) {
	for _, t := range g.Themes {
		refs = append(refs, p.refs[t.Key])
	}
	return refs
}

// Unedited returns the book without its edits.
func (b Book) Unedited() Book {
	b.Edits, b.Shown = Edits{}, nil
	for i := range b.Grouping.Themes {
		b.Shown = append(b.Shown, Ref{Computed: i + 1})
	}
	return b
}
