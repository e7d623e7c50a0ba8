package codebook

import (
	"slices"

	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/grouping"
)

// LastTopic returns the highest id that the edits need, or 0. An update must keep
// the topics up to it. A theme needs only the first of its topics.
func (b Book) LastTopic() (last int) {
	for id, t := range b.Topics {
		last = max(last, id, t.Into)
	}
	for _, r := range b.refs() {
		if r.Computed > 0 && b.Grouping.Themes[r.Computed-1].Topics != nil {
			last = max(last, slices.Min(b.Grouping.Themes[r.Computed-1].Topics))
		}
	}
	return last
}

// Updated returns the edits for the counts and the grouping of an update. The themes keep their order.
func (b Book) Updated(c *fitted.Counts, g *grouping.Grouping) Edits {
	if b.None() {
		return Edits{}
	}
	b.Order = b.Shown
	return b.carried(g, func(topics []int) int {
		if first := slices.Min(topics); first <= c.Inherited {
			return first
		}
		return 0
	})
}

// Cut returns the grouping that has n themes once the edits are applied, and the
// edits for it. Themes that were named, merged or set aside stay whole.
func (b Book) Cut(n int) (*grouping.Grouping, Edits) {
	// A theme that is cut goes on in the part with its largest topic that was not edited out of it.
	anchor := func(topics []int) int {
		stays := slices.IndexFunc(topics, func(id int) bool { return b.lead(id) == id && b.theme(id) == b.computed(id) })
		return topics[max(stays, 0)]
	}
	whole := make([]bool, len(b.Grouping.Themes))
	for i, t := range b.Grouping.Themes {
		r := Ref{Computed: i + 1}
		whole[i] = t.Seed > 0 || b.Names[r] != "" || b.theme(anchor(t.Topics)) != r
	}
	// The topics that only follow others into an unnamed theme make no theme of their own.
	fixed, following := make([]int, b.Counts.Topics()), len(b.Shown)+1
	for id := range b.ids {
		if theme := b.theme(id); theme.Computed == 0 || whole[theme.Computed-1] {
			fixed[id-1] = slices.Index(b.Shown, theme) + 1
		} else if theme != b.computed(id) || b.lead(id) != id {
			fixed[id-1] = following
		}
	}
	if slices.Contains(fixed, following) {
		n++
	}
	g := b.Grouping.Cut(n, whole, fixed)
	b.Order = nil
	return g, b.carried(g, anchor)
}

// carried returns the edits for another grouping. There, a computed theme goes on
// in that of its seed, or of the anchor of its topics. With the anchor 0 it is gone.
func (b Book) carried(g *grouping.Grouping, anchor func(topics []int) int) Edits {
	carry := func(r Ref) Ref {
		if r.Computed == 0 {
			return r
		}
		was := b.Grouping.Themes[r.Computed-1]
		if was.Seed > 0 {
			return Ref{Computed: 1 + slices.IndexFunc(g.Themes, func(t grouping.Theme) bool { return t.Seed == was.Seed })}
		} else if id := anchor(was.Topics); id > 0 {
			return Ref{Computed: g.ThemeOf[id-1]}
		}
		return Ref{}
	}
	e := Edits{Topics: map[int]Topic{}, Names: map[Ref]string{}, Merged: map[int]Ref{}}
	for id, t := range b.Topics {
		t.Theme = carry(t.Theme)
		e.Topics[id] = t
	}
	for r, name := range b.Names {
		e.Names[carry(r)] = name
	}
	for id, to := range b.Merged {
		e.Merged[carry(Ref{Computed: id}).Computed] = carry(to)
	}
	for _, r := range b.Order {
		if r = carry(r); r != (Ref{}) {
			e.Order = append(e.Order, r)
		}
	}
	return e
}
