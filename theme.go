package hdptopics

import (
	"cmp"
	"fmt"

	"github.com/hdptopics/hdptopics/internal/grouping"
)

// A Theme is a group of topics that are about one broad subject. Themes
// summarise the topics, and are no draw from the HDP's posterior.
type Theme struct {
	// ID counts from 1, largest theme first. An update keeps the old ids and
	// numbers the new themes after them.
	ID    int
	Label string // a phrase from its documents or a few of its words; or the name of its [Seed]

	Name    string // given by a codebook, a seed or [Model.WithNames]; else empty
	NamedBy string // "user", "seed" or "namer", if there is a Name
	Summary string // a namer's one sentence

	// Topics are ids, the largest first. Only a seed's theme may have none, and
	// it still has the documents that use its words.
	Topics    []int
	Tokens    int     // of its topics
	Documents int     // fitted documents that have this as their main theme
	Share     float64 // of all tokens
	Examples  []Example

	Noise bool // it holds the topics that a codebook has set aside, and comes last

	// Stability, from 0 to 1, predicts how well the theme comes back under another
	// seed: the overlap of its documents with those of the closest theme there.
	Stability float64
}

// Unstable reports whether another seed is likely to split the theme, merge it
// or give it many other documents. An empty theme is not unstable.
func (t Theme) Unstable() bool { return len(t.Topics) > 0 && t.Stability < grouping.MinStability }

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
// change. Themes that a seed or a codebook has named, merged or set aside stay whole.
func (m *Model) WithThemes(n int) (*Model, error) {
	if n < 1 {
		return nil, fmt.Errorf("the number of themes must be at least 1, not %d", n)
	}
	s := m.saved
	s.Grouping, s.Edits = m.book.Cut(n)
	s.Naming = s.Naming.Regrouped(s.Counts, s.Grouping)
	return newModel(s, m.encoder), nil
}

// Weak returns a warning, with advice, if the topics explain the documents
// little better than chance would. Otherwise it returns "".
func (m *Model) Weak() string {
	if !m.grouping.Weak {
		return ""
	}
	return "These topics are weak: they explain the texts little better than topics of the same words, dealt out at random, would. " +
		"Do not report them as findings. More texts, longer ones, or ones with more in common would help."
}
