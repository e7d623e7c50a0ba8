package codebook

import (
	"cmp"
	"errors"
	"slices"

	"github.com/hdptopics/hdptopics/internal/naming"
)

// A ByName edit is what a model file of format 2 holds for each topic.
type ByName struct {
	Name  string `json:"name,omitempty"`
	Theme string `json:"theme,omitempty"` // the name of the theme that it moves to
	Joins int    `json:"joins,omitempty"` // or, if that has none, the id of a topic in it
}

// Migrated returns the edits that show a book without any as the old ones did.
func (b Book) Migrated(old []ByName) (Edits, error) {
	if len(old) != b.Counts.Topics() || slices.ContainsFunc(old, func(e ByName) bool { return e.Joins < 0 || e.Joins > len(old) }) {
		return Edits{}, errors.New("the edits are not those of these topics")
	}
	// Topics of one name were merged, in the theme of the first that moved.
	type merge struct {
		name  string
		alone int
	}
	var codes []Code
	for _, parts := range groupBy(b.ids, func(id int) merge {
		if e := old[id-1]; e.Name != "" && e.Theme != naming.Noise {
			return merge{name: fold(e.Name)}
		}
		return merge{alone: id}
	}) {
		lead := parts[max(slices.IndexFunc(parts, func(id int) bool { return old[id-1].Theme != "" || old[id-1].Joins != 0 }), 0)]
		theme := cmp.Or(old[lead-1].Theme, b.computedThemeTitle(b.computed(cmp.Or(old[lead-1].Joins, lead))))
		if theme != naming.Noise {
			theme = quoted(theme)
		}
		for _, id := range parts {
			codes = append(codes, Code{Topic: id, Name: quoted(cmp.Or(old[id-1].Name, b.computedTitle(id))), Theme: theme})
		}
	}
	var err error
	if b.Edits, err = b.With(codes); err != nil || b.Counts.Run.Updates == 0 {
		return b.Edits, err
	}
	// After an update, a theme with a given name stood where its first topic's computed theme did.
	themes := groupBy(b.ids, b.theme)
	rank := func(topics []int) int {
		if theme := b.theme(topics[0]); b.Names[theme] == "" {
			return theme.Computed
		}
		return b.computed(topics[0]).Computed
	}
	slices.SortStableFunc(themes, func(x, y []int) int { return cmp.Or(rank(x)-rank(y), b.tokens(y)-b.tokens(x)) })
	b.Order = nil
	for _, topics := range themes {
		b.Order = append(b.Order, b.theme(topics[0]))
	}
	return b.Edits, nil
}
