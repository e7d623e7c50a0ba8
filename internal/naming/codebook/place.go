package codebook

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/hdptopics/hdptopics/internal/naming"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// A target is where a changed cell sends a topic: to a theme, or to a name that no theme has yet.
type target struct {
	theme Ref
	name  string // folded
}

// A placing works out each topic's theme from the changed cells.
type placing struct {
	reading
	bookThemes [][]int           // the topics of each theme as the codebook had them
	spellings  map[string]string // of the new names, by their folded form
	targets    map[int]target    // of the topics that move
	plain      map[int]bool      // those that ask for their theme as it was computed, without its name
}

// place gives next, which has the new names and merges of topics, its themes.
func (r reading) place(next *Book) error {
	p := placing{reading: r, spellings: map[string]string{}, targets: map[int]target{}, plain: map[int]bool{}}
	listed := slices.Sorted(maps.Keys(r.rows))
	p.bookThemes = groupBy(slices.Values(listed), func(id int) int { return r.rows[id].was.Number })
	p.readCells(listed)
	if err := p.keepMergedTogether(*next); err != nil {
		return err
	}
	p.followListed(listed)

	next.Names = maps.Collect(maps.All(r.Names))
	named := p.giveNames(next)
	final := func(id int) Ref {
		t := p.target(next.lead(id))
		return cmp.Or(t.theme, named[t.name])
	}
	p.clearNames(next, final)
	next.settle(final)
	return nil
}

func (p placing) target(id int) target { return cmp.Or(p.targets[id], target{theme: p.theme(id)}) }

// readCells finds the target of each changed cell. Names come first, since a
// theme's number or old label leads to wherever that theme goes.
func (p placing) readCells(listed []int) {
	references, titles := map[int][]int{}, p.titles(listed)
	for _, id := range listed {
		row := p.rows[id]
		if !row.moved {
			continue
		}
		text := fold(Unquoted(row.theme))
		labelled := p.labelled(text)
		if row.theme == "" {
			p.targets[id], p.plain[id] = target{theme: p.computed(id)}, true
		} else if row.setsAside(row.theme) {
			p.targets[id] = target{theme: aside}
		} else if theme, taken := titles[text]; taken {
			p.targets[id] = target{theme: theme}
		} else if topics := p.numbered(id); topics != nil {
			references[id] = topics
		} else if labelled != (Ref{}) && (labelled == p.theme(id) || p.Names[labelled] != "" || !slices.Contains(p.Shown, labelled)) {
			p.targets[id], p.plain[id] = target{theme: labelled}, true
		} else if topics := p.labelledInBook(text); topics != nil {
			references[id] = topics
		} else if labelled != (Ref{}) {
			p.targets[id] = target{theme: labelled}
		} else {
			p.targets[id], p.spellings[text] = target{name: text}, cmp.Or(p.spellings[text], Unquoted(row.theme))
		}
	}
	resolved := map[int]target{}
	for id, topics := range references {
		resolved[id] = target{theme: heaviest(p.Counts, topics, p.theme)}
		if !slices.ContainsFunc(topics, p.stays) {
			resolved[id] = cmp.Or(heaviest(p.Counts, topics, p.newName), resolved[id])
		}
	}
	maps.Copy(p.targets, resolved)
}

func (p placing) stays(id int) bool { return p.rows[id] == nil || !p.rows[id].moved }

func (p placing) newName(id int) target { return target{name: p.targets[id].name} }

// titles returns the themes by the titles that they keep, folded: those in
// untouched cells, and those of themes that have no row.
func (p placing) titles(listed []int) map[string]Ref {
	titles := map[string]Ref{}
	for _, theme := range slices.Backward(p.Shown) {
		has := func(id int) bool { return p.theme(id) == theme }
		keeps := func(id int) bool { return has(id) && (p.stays(id) || p.rows[id].theme == quoted(p.themeTitle(theme))) }
		if !theme.Aside && !p.unseen(theme) && (!slices.ContainsFunc(listed, has) || slices.ContainsFunc(listed, keeps)) {
			titles[fold(p.themeTitle(theme))] = theme
		}
	}
	for _, topics := range p.bookThemes {
		if kept := slices.DeleteFunc(slices.Clone(topics), func(id int) bool { return !p.stays(id) }); len(kept) > 0 && p.rows[kept[0]].theme != naming.Noise {
			titles[fold(Unquoted(p.rows[kept[0]].theme))] = heaviest(p.Counts, kept, p.theme)
		}
	}
	return titles
}

// numbered returns the topics of the theme whose number is in a topic's cell, or
// nil. A bare number in all the rows of a theme is its new name.
func (p placing) numbered(id int) (topics []int) {
	row := p.rows[id]
	match := themeNumber.FindStringSubmatch(row.theme)
	if match == nil {
		return nil
	}
	own := p.bookThemes[slices.IndexFunc(p.bookThemes, func(topics []int) bool { return slices.Contains(topics, id) })]
	if row.keyed && row.theme == match[1] && len(own) > 1 && !slices.ContainsFunc(own, func(id int) bool { return p.rows[id].theme != row.theme }) {
		return nil
	}
	number, _ := strconv.Atoi(match[1])
	var unlisted []int
	for id := range p.ids {
		if other := p.rows[id]; other != nil && other.shownNumber == number {
			topics = append(topics, id)
		} else if other == nil && slices.Index(p.Shown, p.theme(id))+1 == number {
			unlisted = append(unlisted, id)
		}
	}
	if topics == nil {
		return unlisted
	}
	return topics
}

// labelled returns the computed theme that has a title before any edit, if any.
func (p placing) labelled(text string) Ref {
	theme := Ref{Computed: 1 + slices.IndexFunc(p.Naming.Themes, func(t naming.Entry) bool { return fold(prose.Tidy(t.Title())) == text })}
	if p.unseen(theme) {
		return Ref{}
	}
	return theme
}

// unseen reports whether a theme got its label after the codebook was written, so that no cell can mean it.
func (p placing) unseen(theme Ref) (unseen bool) {
	for id, row := range p.rows {
		if p.theme(id) == theme {
			if p.Names[theme] != "" || Unquoted(row.was.Theme) == p.themeTitle(theme) {
				return false
			}
			unseen = true
		}
	}
	return unseen
}

// labelledInBook returns the topics of the theme that had a computed title in the codebook, or nil.
func (p placing) labelledInBook(text string) []int {
	for _, topics := range p.bookThemes {
		if fold(Unquoted(p.rows[topics[0]].was.Theme)) == text && p.rows[topics[0]].was.Theme != naming.Noise && fold(p.Names[heaviest(p.Counts, topics, p.theme)]) != text {
			return topics
		}
	}
	return nil
}

// keepMergedTogether gives the parts of each merged topic one target: that of its changed cells, or else the theme of its first part.
func (p placing) keepMergedTogether(next Book) error {
	for _, parts := range groupBy(p.ids, next.lead) {
		first := parts[0]
		for _, id := range parts {
			if p.stays(id) {
				continue
			} else if p.stays(first) || p.rows[first].theme == "" {
				first = id
			} else if p.targets[id] != p.targets[first] && p.rows[id].theme != "" {
				return fmt.Errorf("topics %d and %d have one name, which merges them, but are put in different themes", first, id)
			}
		}
		for _, id := range parts {
			if t := p.target(first); t != p.target(id) {
				p.targets[id] = t
			}
		}
	}
	return nil
}

// followListed sends the topics that have no row along with their theme, if that
// was renamed, merged or set aside as a whole. A few rows by themselves only move.
func (p placing) followListed(listed []int) {
	muchListed := len(listed) > 2 && 3*p.tokens(listed) > p.Counts.Tokens
	for _, topics := range groupBy(p.ids, p.theme) {
		rows := slices.DeleteFunc(slices.Clone(topics), func(id int) bool { return p.rows[id] == nil })
		if len(rows) == 0 || slices.ContainsFunc(rows, func(id int) bool { return p.target(id).theme == p.theme(id) && !p.plain[id] }) {
			continue
		}
		mostListed := len(rows) > 1 && 2*p.tokens(rows) > p.tokens(topics)
		to := heaviest(p.Counts, rows, p.newName)
		if to == (target{}) && mostListed {
			to = heaviest(p.Counts, rows, p.target)
		}
		for _, id := range topics {
			if _, moves := p.targets[id]; !moves && to != (target{}) && (mostListed || muchListed) {
				p.targets[id], p.plain[id] = to, to.theme == p.theme(id)
			}
		}
	}
}

// giveNames returns the theme that gets each new name: the one that is left by all
// its topics and gives that name the most, or one that had it before, or a new one.
func (p placing) giveNames(next *Book) map[string]Ref {
	kept, named := map[Ref]bool{aside: true}, map[string]Ref{}
	for id := range p.ids {
		kept[p.target(next.lead(id)).theme] = true
	}
	made := 0
	for theme := range p.Names {
		made = max(made, theme.Made)
	}
	takers := groupBy(p.ids, func(id int) string { return p.target(next.lead(id)).name })
	slices.SortStableFunc(takers, func(a, b []int) int { return p.tokens(b) - p.tokens(a) })
	for _, topics := range takers {
		name := p.target(next.lead(topics[0])).name
		if name == "" {
			continue
		}
		theme := heaviest(p.Counts, topics, func(id int) (left Ref) {
			if !kept[p.theme(id)] {
				left = p.theme(id)
			}
			return left
		})
		for other, old := range p.Names {
			if fold(old) == name && next.Names[other] == old && !kept[other] {
				delete(next.Names, other)
				theme = cmp.Or(theme, other)
			}
		}
		if theme == (Ref{}) {
			made++
			theme = Ref{Made: made}
		}
		kept[theme], named[name], next.Names[theme] = true, theme, p.spellings[name]
	}
	return named
}

// clearNames takes the name from each theme whose topics all ask for it as it was computed.
func (p placing) clearNames(next *Book, final func(int) Ref) {
	for _, topics := range groupBy(p.ids, final) {
		theme := final(topics[0])
		keepsName := func(id int) bool { return !p.plain[id] && (p.theme(id) == theme || p.target(id).name != "") }
		if slices.ContainsFunc(topics, func(id int) bool { return p.plain[id] }) && !slices.ContainsFunc(topics, keepsName) {
			delete(next.Names, theme)
		}
	}
}

// settle records where each topic ends, with as few edits as say so.
func (b *Book) settle(final func(id int) Ref) {
	b.Merged = map[int]Ref{}
	for i, t := range b.Grouping.Themes {
		if stays := func(id int) bool { return final(id).Computed == i+1 }; len(t.Topics) > 0 && !slices.ContainsFunc(t.Topics, stays) {
			b.Merged[i+1] = heaviest(b.Counts, t.Topics, final)
		}
	}
	used := map[Ref]bool{}
	for id := range b.ids {
		t := b.Topics[id]
		if t.Into == 0 && final(id) != b.home(id) {
			t.Theme = final(id)
		}
		b.Topics[id], used[t.Theme], used[b.home(id)] = t, true, true
	}
	maps.DeleteFunc(b.Names, func(theme Ref, _ string) bool { return theme.Made > 0 && !used[theme] })
}
