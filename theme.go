package hdptopics

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/hdptopics/hdptopics/internal/findings"
	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/grouping"
	"github.com/hdptopics/hdptopics/internal/naming"
	"github.com/hdptopics/hdptopics/internal/score"
)

// A Theme is a group of topics that are about one broad subject. Themes
// summarise the topics, and are no draw from the HDP's posterior.
type Theme struct {
	// ID counts from 1, largest theme first. An update keeps the old ids and
	// numbers the new themes after them.
	ID    int
	Label string // a few distinctive words, or the name of its [Seed]
	Name  string // given by a codebook or a seed; else empty

	// Topics are ids, the largest first. Only the theme of a seed that the
	// documents do not support has none.
	Topics    []int
	Tokens    int     // of its topics
	Documents int     // fitted documents that have this as their main theme
	Share     float64 // of all tokens
	Examples  []Example

	Noise bool // it holds the topics that a codebook has set aside, and comes last
}

// Title returns the theme's Name if it has one, and else its Label.
func (t Theme) Title() string { return cmp.Or(t.Name, t.Label) }

// Themes returns the themes in order of id: element i has the id i+1. Every
// topic is in one of them.
func (m *Model) Themes() []Theme { return m.themes }

// ThemeWords is [Model.Words] for the topics of a theme together.
func (m *Model) ThemeWords(theme, n int) []Word {
	if theme < 1 || theme > len(m.themes) {
		return nil
	}
	t := m.themes[theme-1]
	return m.words(m.counts.Together(t.Topics), t.Tokens, n)
}

// WithThemes returns a model whose tree of topics is cut into n themes, or into
// one for each topic if those are fewer. Nothing is sampled, and m does not
// change. Themes that a seed or a codebook has named stay whole.
func (m *Model) WithThemes(n int) (*Model, error) {
	if n < 1 {
		return nil, fmt.Errorf("the number of themes must be at least 1, not %d", n)
	}
	base := m.Unedited().clone()
	claims := make([]int, len(base.topics))
	for i, t := range base.topics {
		claims[i] = base.seedOf(t.Theme)
	}
	named := slices.Clone(claims)
	m.claimNamed(named)
	base.divide(base.tree.Cut(n, claims, named), claims, new(Model))
	return base.edited(m.edits), nil
}

// Weak returns a warning, with advice, if the topics explain the documents
// little better than chance would. Otherwise it returns "".
func (m *Model) Weak() string {
	if !m.weak {
		return ""
	}
	return "These topics are weak: they explain the texts little better than topics of the same words, dealt out at random, would. " +
		"Do not report them as findings. More texts, longer ones, or ones with more in common would help."
}

// minStrength is in nats a document: shuffled corpora score 0 or less, and those
// with subjects that a reader knows, 1 or more.
const minStrength = 0.5

// group judges the topics, and gives them their tree and their default themes.
// The topics of old, which may have none, stay in their themes. The documents
// are the model's own, or a sample of them.
func (m *Model) group(old *Model, documents *fitted.Counts) {
	var judging sync.WaitGroup
	judging.Go(func() {
		m.weak = documents.Seating.Bags() > 0 && score.Strength(documents) < minStrength
		for i, vague := range score.Vague(documents) {
			m.topics[i].Vague = vague
		}
	})
	space := grouping.NewSpace(documents)
	judging.Wait()
	claims := m.seeded(space, documents) // a seed claims by its index, and another old theme by a number after those
	for i, t := range old.topics {
		if claims[i] = old.seedOf(t.Theme); claims[i] == grouping.Free {
			claims[i] = len(m.seeds) + t.Theme
		}
	}
	groups := space.Group(claims, func(claim int) bool { return claim < len(m.seeds) && old.themes == nil })
	m.tree = space.Tree(groups)
	if old.themes == nil && slices.Max(groups)+1 < grouping.Fewest {
		groups = m.tree.Cut(grouping.Fewest, claims, claims)
	}
	m.divide(groups, claims, old)
}

// divide makes a theme of each group of topics, and one for each seed. The themes of old keep their ids.
func (m *Model) divide(groups, claims []int, old *Model) {
	themes := make([]Theme, slices.Max(groups)+1)
	for i, g := range groups {
		t := &themes[g]
		if t.Topics = append(t.Topics, i+1); i < len(old.topics) {
			t.ID = old.topics[i].Theme
		}
		if seed := claims[i]; seed != grouping.Free && seed < len(m.seeds) {
			t.Label, t.Name = m.seeds[seed].Name, m.seeds[seed].Name
		}
	}
	for _, seed := range m.seeds {
		if !slices.ContainsFunc(themes, func(t Theme) bool { return t.Name == seed.Name }) {
			themes = append(themes, Theme{Label: seed.Name, Name: seed.Name})
		}
	}
	m.arrange(themes)
}

// arrange completes themes that have their Topics, and perhaps a Label and a
// Name. Those that have an ID come first, in its order, and the rest follow by size.
func (m *Model) arrange(themes []Theme) {
	for i := range themes {
		m.weigh(&themes[i])
	}
	rank := func(t Theme) int {
		if t.Noise || t.Topics == nil {
			return math.MaxInt
		}
		return cmp.Or(t.ID, math.MaxInt-1)
	}
	slices.SortStableFunc(themes, func(a, b Theme) int { return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(b.Tokens, a.Tokens)) })
	m.setThemes(themes)

	labeller := naming.NewLabeller(&m.counts)
	for _, t := range themes {
		labeller.Reserve(t.Label)
	}
	for i := range themes {
		if t := &themes[i]; t.Label == "" {
			t.Label = labeller.Theme(t.ID, m.clearest(t.Topics))
		}
	}
	m.countDocuments()
	m.illustrateThemes()
}

// weigh sorts a theme's topics, and adds up their tokens.
func (m *Model) weigh(t *Theme) {
	slices.SortFunc(t.Topics, func(a, b int) int { return cmp.Or(m.counts.Size(b)-m.counts.Size(a), a-b) })
	t.Tokens = 0
	for _, id := range t.Topics {
		t.Tokens += m.counts.Size(id)
	}
	t.Share = float64(t.Tokens) / float64(m.counts.Tokens)
}

// setThemes numbers the themes, and tells each topic its own.
func (m *Model) setThemes(themes []Theme) {
	themeOf := make([]int, len(m.topics))
	for i := range themes {
		themes[i].ID = i + 1
		for _, id := range themes[i].Topics {
			themeOf[id-1], m.topics[id-1].Theme, m.topics[id-1].Noise = i, i+1, themes[i].Noise
		}
	}
	m.themes = themes
	m.joint = sync.OnceValue(m.counts.Joint)
	m.placer = sync.OnceValue(func() *grouping.Placer { return grouping.NewPlacer(m.joint(), themeOf, m.seedsByTheme()...) })
	m.bagThemes = sync.OnceValue(func() []int32 { return m.placer().All(&m.joint().Seating) })
	m.events = sync.OnceValue(func() []findings.Event { return findings.Events(&m.counts) })
}

// clearest returns those of some topics that are not vague, or all if none is.
func (m *Model) clearest(topics []int) []int {
	if clear := slices.DeleteFunc(slices.Clone(topics), func(id int) bool { return m.topics[id-1].Vague }); len(clear) > 0 {
		return clear
	}
	return topics
}

// countDocuments counts one that the model does not list in the theme of its main topic.
func (m *Model) countDocuments() {
	for i := range m.themes {
		m.themes[i].Documents = 0
	}
	for _, t := range m.topics {
		m.themes[t.Theme-1].Documents += t.Documents
	}
	for bag, id := range m.bagThemes() {
		m.themes[m.topics[m.counts.Seating.Main(bag)-1].Theme-1].Documents--
		m.themes[id-1].Documents++
	}
}

// illustrateThemes takes the best example of each large topic in turn, so that
// together they show a theme's breadth.
func (m *Model) illustrateThemes() {
	placed := map[string]int{} // the theme of each example that the model lists
	for _, t := range m.topics {
		for _, e := range t.Examples {
			placed[e.ID] = 0
		}
	}
	for _, r := range m.counts.Fitted {
		if _, wanted := placed[r.ID]; wanted {
			placed[r.ID] = int(m.bagThemes()[r.Bag])
		}
	}
	for i := range m.themes {
		t := &m.themes[i]
		var own, others []Example
		for turn := range naming.Examples {
			for _, id := range m.clearest(t.Topics) {
				examples := m.topics[id-1].Examples
				if turn >= len(examples) || len(own) == naming.Examples {
					continue
				}
				if e := examples[turn]; cmp.Or(placed[e.ID], t.ID) != t.ID {
					others = append(others, e)
				} else if !slices.ContainsFunc(own, func(o Example) bool { return o.Text == e.Text }) {
					own = append(own, e)
				}
			}
		}
		if t.Examples = own; own == nil { // a theme may be no document's main one
			t.Examples = others[:min(len(others), 1)]
		}
	}
}
