// Package codebook turns the names in a user's codebook into ids, so that no
// other stage has to compare a name.
package codebook

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/grouping"
	"github.com/hdptopics/hdptopics/internal/naming"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// Base is a model before any edit.
type Base struct {
	Counts   *fitted.Counts
	Grouping *grouping.Grouping
	Naming   *naming.Naming
}

// A Code is an hdptopics.Code, where its fields are described.
type Code struct {
	Topic       int
	Name, Theme string
}

// An Edit is what a codebook changes about a topic.
type Edit struct {
	Name  string `json:"name,omitempty"`
	Theme string `json:"theme,omitempty"` // the name of the theme that it moves to
	Joins int    `json:"joins,omitempty"` // or, if that has none, the id of a topic in it
}

func (e Edit) moves() bool { return e.Theme != "" || e.Joins != 0 }

// Edits has an edit for each topic of a base, or is nil.
type Edits []Edit

// None reports whether nothing is changed.
func (edits Edits) None() bool { return edits.LastTopic() == 0 }

// LastTopic returns the highest id that an edit concerns, or 0.
func (edits Edits) LastTopic() (last int) {
	for i, e := range edits {
		if e != (Edit{}) {
			last = max(last, i+1, e.Joins)
		}
	}
	return last
}

func fold(name string) string { return strings.ToLower(name) }

// Tidy returns a name as one line of valid text.
func Tidy(name string) string { return strings.Join(strings.Fields(prose.Valid(name)), " ") }

// Codes returns the codebook that gives these edits.
func (edits Edits) Codes(b Base) []Code {
	codes := make([]Code, b.Counts.Topics())
	for i, t := range b.Naming.Topics {
		var e Edit
		if i < len(edits) {
			e = edits[i]
		}
		codes[i] = Code{i + 1, cmp.Or(e.Name, t.Label), b.destination(i, e)}
	}
	return codes
}

// With returns the edits after some codes have replaced theirs.
func (edits Edits) With(b Base, codes []Code) (Edits, error) {
	next, given := make(Edits, b.Counts.Topics()), make([]bool, b.Counts.Topics())
	copy(next, edits)
	for _, code := range codes {
		i := code.Topic - 1
		if i < 0 || i >= len(next) {
			return nil, fmt.Errorf("there is no topic %d: the model has %s", code.Topic, prose.Count(len(next), "topic"))
		}
		if given[i] {
			return nil, fmt.Errorf("topic %d is in the codebook twice", code.Topic)
		}
		next[i], given[i] = b.change(code), true
	}
	// Labels change with an update, so a topic whose label was given to another takes it as its name.
	names := map[string]bool{}
	for _, e := range next {
		names[fold(e.Name)] = true
	}
	for i, t := range b.Naming.Topics {
		if label := Tidy(t.Label); next[i].Name == "" && names[fold(label)] {
			next[i].Name = label
		}
	}
	for _, parts := range next.merges() {
		moved := slices.DeleteFunc(parts, func(id int) bool { return !next[id-1].moves() })
		for _, id := range moved {
			if first := moved[0]; fold(b.destination(id-1, next[id-1])) != fold(b.destination(first-1, next[first-1])) {
				return nil, fmt.Errorf("topics %d and %d have one name, which merges them, but are put in different themes", first, id)
			}
		}
	}
	return next, nil
}

// change returns how a code differs from what was computed.
func (b Base) change(code Code) (e Edit) {
	name, title, themes := Tidy(code.Name), Tidy(code.Theme), b.Naming.Themes
	if name != Tidy(b.Naming.Topics[code.Topic-1].Label) && fold(name) != naming.Noise {
		e.Name = name
	}
	known := slices.IndexFunc(themes, func(t naming.Entry) bool { return Tidy(t.Title()) == title })
	if id, err := strconv.Atoi(title); known < 0 && err == nil && 1 <= id && id <= len(themes) {
		known = id - 1 // as a person may type it
	}
	switch {
	case fold(name) == naming.Noise || fold(title) == naming.Noise:
		e.Theme = naming.Noise
	case known < 0:
		e.Theme = title
	case known+1 == b.Grouping.ThemeOf[code.Topic-1]:
	case themes[known].Name != "":
		e.Theme = themes[known].Name
	default:
		e.Joins = b.Grouping.Themes[known].Topics[0]
	}
	return e
}

// destination returns the title of the theme that an edit puts topic i+1 in.
func (b Base) destination(i int, e Edit) string {
	return cmp.Or(e.Theme, b.Naming.Themes[b.Grouping.ThemeOf[cmp.Or(e.Joins, i+1)-1]-1].Title())
}

// merges returns the ids of the topics that have each name. Noise is never merged.
func (edits Edits) merges() (merged [][]int) {
	byName := map[string]int{}
	for i, e := range edits {
		if name := fold(e.Name); name != "" && e.Theme != naming.Noise {
			if at, ok := byName[name]; ok {
				merged[at] = append(merged[at], i+1)
				continue
			}
			byName[name] = len(merged)
		}
		merged = append(merged, []int{i + 1})
	}
	return merged
}

// A Plan says, in ids, what the stages must make of a base.
type Plan struct {
	Parts  [][]int // by merged topic
	Themes []grouping.Theme
	Names  naming.Given
}

// Plan resolves the names of the edits.
func (edits Edits) Plan(b Base) Plan {
	p := Plan{Parts: edits.merges()}
	byTitle, placed := map[string]int{}, make([]int, len(edits)) // both lead to a theme's key
	for i, parts := range p.Parts {
		name, lead := "", parts[0]-1
		for _, id := range parts {
			if name = cmp.Or(name, edits[id-1].Name); !edits[lead].moves() && edits[id-1].moves() {
				lead = id - 1
			}
		}
		p.Names.Topics = append(p.Names.Topics, name)
		title := b.destination(lead, edits[lead])
		key, ok := byTitle[fold(title)]
		if !ok {
			key, byTitle[fold(title)] = len(p.Themes), len(p.Themes)
			p.addTheme(b, title, b.Grouping.ThemeOf[lead])
		}
		p.Themes[key].Topics = append(p.Themes[key].Topics, i+1)
		for _, id := range parts {
			placed[id-1] = key
		}
	}
	for i, t := range b.Grouping.Themes {
		title := b.Naming.Themes[i].Title()
		if _, stays := byTitle[fold(title)]; stays {
			continue
		} else if t.Topics == nil {
			p.addTheme(b, title, 0)
		} else if key := placed[t.Topics[0]-1]; p.Names.Themes[key].From == 0 && !p.Themes[key].Aside {
			p.Names.Themes[key].From, p.Themes[key].Seed = i+1, t.Seed // it was renamed
		}
	}
	return p
}

// addTheme starts the theme that has a title, for a topic that was in the theme with the id home.
func (p *Plan) addTheme(b Base, title string, home int) {
	t, given := grouping.Theme{Key: len(p.Themes)}, naming.GivenTheme{Name: title}
	if i := slices.IndexFunc(b.Naming.Themes, func(t naming.Entry) bool { return t.Title() == title }); i >= 0 {
		home, t.Seed, given = i+1, b.Grouping.Themes[i].Seed, naming.GivenTheme{Name: b.Naming.Themes[i].Name, From: i + 1}
	} else {
		t.Aside = title == naming.Noise
	}
	if b.Counts.Run.Updates > 0 { // ids are no longer by size
		t.Rank = home
	}
	p.Themes, p.Names.Themes = append(p.Themes, t), append(p.Names.Themes, given)
}

// Carried returns the edits for an update of their base. A new topic in a theme
// that was renamed gets that theme's name.
func (edits Edits) Carried(c *fitted.Counts, g *grouping.Grouping) Edits {
	if edits == nil {
		return nil
	}
	next := slices.Clone(edits[:c.Inherited])
	for _, theme := range g.ThemeOf[c.Inherited:] {
		tokens, heaviest := map[string]int{}, ""
		for _, id := range g.Themes[theme-1].Topics {
			if id <= c.Inherited && edits[id-1].Theme != naming.Noise {
				name := edits[id-1].Theme
				if tokens[name] += c.Size(id); tokens[name] > tokens[heaviest] {
					heaviest = name
				}
			}
		}
		next = append(next, Edit{Theme: heaviest})
	}
	return next
}
