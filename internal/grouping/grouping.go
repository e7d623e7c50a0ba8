package grouping

import (
	"cmp"
	"slices"
	"sync"

	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/score"
)

// A Grouping puts the topics of some counts into themes. It never changes.
type Grouping struct {
	Themes  []Theme // by id
	ThemeOf []int   // by topic: its theme's id
	Tree    Tree
	Seeds   []Seed
	Vague   []bool // by topic
	Weak    bool   // the topics explain the documents little better than chance would

	// SeedsTake says that a document about a seed goes to its theme, whatever its
	// other words. It is false in a model that was fitted in format 2.
	SeedsTake bool

	// BagThemes returns the id of each bag's main theme.
	BagThemes func() []int32

	counts *fitted.Counts
	joint  func() *fitted.Counts
	placer func() *Placer
}

// A Claim ties a topic to a theme that is settled before the others are found.
// Topics with one claim stay together, and apart from those with another.
type Claim struct {
	Seed  int // the number of the theme's seed, from 1
	Theme int // or, if it has none, the id that the theme had before
}

// Free is the claim of a topic that may go anywhere.
var Free Claim

// New judges the topics of c, and gives them their tree and their default themes.
// The documents are c itself, or the same counts with a sample of the seating.
// Earlier may be nil. It gives the seeds, and the themes that inherited topics stay in.
func New(c, documents *fitted.Counts, earlier *Grouping) *Grouping {
	return Tuned.New(c, documents, earlier)
}

// New is the package's New, with other numbers.
func (t Tuning) New(c, documents *fitted.Counts, earlier *Grouping) *Grouping {
	earlier, documents = cmp.Or(earlier, new(Grouping)), documents.ByPassage()
	g, first := Grouping{Seeds: earlier.Seeds, counts: c}, earlier.Themes == nil
	g.SeedsTake = earlier.SeedsTake || first && g.Seeds != nil
	var judging sync.WaitGroup
	judging.Go(func() {
		g.Weak = score.Weak(documents)
		g.Vague = score.Vague(documents)
	})
	space := NewSpace(documents)
	judging.Wait()

	claims, inherited := make([]Claim, c.Topics()), earlier.ThemeOf[:c.Inherited]
	for k, seed := range g.seeded(space, documents) {
		if k >= len(inherited) {
			claims[k].Seed = seed + 1
		} else if claims[k].Seed = earlier.Themes[inherited[k]-1].Seed; claims[k] == Free {
			claims[k].Theme = inherited[k]
		}
	}
	found := t.group(space, claims, func(claim Claim) bool { return claim.Seed > 0 && first }, c.Pooled)
	groups := found.themes
	g.Tree = space.Tree(groups)
	if first && slices.Max(groups)+1 < Fewest {
		groups = g.Tree.Cut(Fewest, claims, claims)
	}
	themes := g.themesOf(groups, claims, inherited)
	for i, stability := range found.stability(groups) {
		// An update cannot make a theme more certain than it was.
		if themes[i].Stability = rounded(stability); themes[i].Rank > 0 {
			themes[i].Stability = min(themes[i].Stability, earlier.Themes[themes[i].Rank-1].Stability)
		}
	}
	return g.arranged(themes)
}

// Cut returns the grouping in which the tree is cut into n themes. Whole says, by
// theme, which are not cut. Fixed has, by topic, a number for the theme that it is
// shown in whatever the cut, or 0; each of those counts as one of the n.
func (g Grouping) Cut(n int, whole []bool, fixed []int) *Grouping {
	claims, later := make([]Claim, len(g.ThemeOf)), make([]Claim, len(g.ThemeOf))
	for k, id := range g.ThemeOf {
		if later[k].Theme = fixed[k]; whole[id-1] {
			claims[k] = cmp.Or(Claim{Seed: g.Themes[id-1].Seed}, Claim{Theme: id})
		}
	}
	themes := g.themesOf(g.Tree.Cut(n, claims, later), claims, nil)
	g.rateCut(themes)
	return g.arranged(themes)
}

// Rearranged returns the grouping of merged counts into the themes that a user chose.
func (g Grouping) Rearranged(merged *fitted.Counts, themes []Theme) *Grouping {
	vague := make([]bool, merged.Topics())
	for k, parts := range merged.Parts {
		vague[k] = !slices.ContainsFunc(parts, func(id int) bool { return !g.Vague[id-1] })
	}
	themes = slices.Clone(themes)
	g.inherit(themes, merged.Parts)
	g.counts, g.Vague = merged, vague
	return g.arranged(themes)
}

// themesOf makes a theme of each group of topics, and one for each seed that has none.
func (g *Grouping) themesOf(groups []int, claims []Claim, inherited []int) []Theme {
	themes := make([]Theme, slices.Max(groups)+1)
	for k, group := range groups {
		t := &themes[group]
		if t.Topics, t.Seed = append(t.Topics, k+1), max(t.Seed, claims[k].Seed); k < len(inherited) {
			t.Rank = inherited[k]
		}
	}
	for i := range g.Seeds {
		if !slices.ContainsFunc(themes, func(t Theme) bool { return t.Seed == i+1 }) {
			themes = append(themes, Theme{Seed: i + 1})
		}
	}
	return themes
}
