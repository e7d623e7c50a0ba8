package grouping

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/hdptopics/hdptopics/internal/fitted"
)

// A Theme is a group of topics.
type Theme struct {
	Topics []int // ids, the largest first; only a seed's theme may have none
	Seed   int   // the number of its seed, from 1, or 0
	Aside  bool  // it holds what a user has set aside

	// Themes that have a Rank come first, in its order, and the rest follow by size.
	Rank int

	// Key is the caller's own number for a theme that it gave to Rearranged.
	Key int

	Tokens    int
	Documents int     // that have it as their main theme
	Stability float64 // from 0 to 1; see finding.stability
}

// arranged returns g with the themes in order, measured and counted.
func (g Grouping) arranged(themes []Theme) *Grouping {
	g.weigh(themes)
	rank := func(t Theme) int {
		if t.Aside || t.Topics == nil {
			return math.MaxInt
		}
		return cmp.Or(t.Rank, math.MaxInt-1)
	}
	slices.SortStableFunc(themes, func(a, b Theme) int { return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(b.Tokens, a.Tokens)) })
	next, c := g.with(themes), g.counts

	// A document that the model does not list counts in the theme of its main topic.
	for k, info := range c.Info {
		themes[next.ThemeOf[k]-1].Documents += info.Documents
	}
	for bag, id := range next.BagThemes() {
		themes[next.ThemeOf[c.Seating.Main(bag)-1]-1].Documents--
		themes[id-1].Documents++
	}
	return next
}

// Restored completes a grouping of c that was read from a file.
func (g Grouping) Restored(c *fitted.Counts) *Grouping {
	g.counts = c
	g.weigh(g.Themes)
	if !slices.ContainsFunc(g.Themes, func(t Theme) bool { return t.Stability > 0 }) { // formats 1 and 2 have none
		g.rate(g.Themes)
	}
	return g.with(g.Themes)
}

// weigh sorts each theme's topics, and adds up their tokens.
func (g *Grouping) weigh(themes []Theme) {
	for i := range themes {
		t := &themes[i]
		slices.SortFunc(t.Topics, func(a, b int) int { return cmp.Or(g.counts.Size(b)-g.counts.Size(a), a-b) })
		for _, id := range t.Topics {
			t.Tokens += g.counts.Size(id)
		}
	}
}

// with numbers the themes, and prepares to place documents in them.
func (g Grouping) with(themes []Theme) *Grouping {
	g.Themes, g.ThemeOf = themes, make([]int, g.counts.Topics())
	index := make([]int, len(g.ThemeOf))
	for i, t := range themes {
		for _, id := range t.Topics {
			g.ThemeOf[id-1], index[id-1] = i+1, i
		}
	}
	g.joint = sync.OnceValue(g.counts.Joint)
	g.placer = sync.OnceValue(func() *Placer { return g.withSeeds(NewPlacer(g.joint(), index)) })
	g.BagThemes = sync.OnceValue(func() []int32 { return g.counts.ByDocument(g.placer().All(&g.joint().Seating)) })
	return &g
}

// Clearest returns those of some topics that are not vague, or all if each is.
func (g *Grouping) Clearest(topics []int) []int {
	if clear := slices.DeleteFunc(slices.Clone(topics), func(id int) bool { return g.Vague[id-1] }); len(clear) > 0 {
		return clear
	}
	return topics
}
