package codebook

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/hdptopics/hdptopics/internal/naming"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// A row is a code, and how it differs from what it was.
type row struct {
	name, theme    string // the cells
	was            Cells
	shownNumber    int  // of its theme, where the user saw it
	renamed, moved bool // its name or its theme was changed
	keyed          bool
}

func (r *row) setsAside(cell string) bool {
	return cell == naming.Noise || !r.keyed && fold(cell) == naming.Noise
}

// A reading is a codebook beside the model that it is applied to.
type reading struct {
	Book
	rows map[int]*row // by topic
}

// With returns the edits after a codebook.
func (b Book) With(codes []Code) (Edits, error) {
	r := reading{b, map[int]*row{}}
	if err := r.read(codes); err != nil {
		return Edits{}, err
	}
	next := b
	next.Topics = r.namedTopics()
	if err := r.place(&next); err != nil {
		return Edits{}, err
	}
	maps.DeleteFunc(next.Topics, func(_ int, t Topic) bool { return t == Topic{} })
	if b.Counts.Run.Updates > 0 {
		next.Order = b.Shown
	}
	return next.Edits, nil
}

func (r reading) read(codes []Code) error {
	original := true // an untouched codebook of a model without edits
	for _, code := range codes {
		row, key := &row{name: prose.Tidy(code.Name), theme: prose.Tidy(code.Theme), keyed: code.Key != ""}, Key{}
		known := 1 <= code.Topic && code.Topic <= r.Counts.Topics()
		if row.keyed {
			var err error
			if key, err = ParseKey(code.Key); err != nil {
				return fmt.Errorf("topic %d: %w", code.Topic, err)
			}
		} else if known {
			key = r.key(code.Topic)
		}
		row.was, row.shownNumber = key.Before(!r.None()), key.Number
		row.renamed, row.moved = row.name != row.was.Name, row.theme != row.was.Theme
		if row.setsAside(row.name) { // in either cell, the word means the theme
			row.name, row.renamed, row.theme, row.moved = row.was.Name, false, naming.Noise, true
		}
		switch untouched := row.keyed && !row.renamed && !row.moved; {
		case r.rows[code.Topic] != nil:
			return fmt.Errorf("topic %d is in the codebook twice", code.Topic)
		case known:
			r.rows[code.Topic], original = row, original && untouched && key.Computed == nil
		case !untouched: // an update may have dropped the last topics
			return fmt.Errorf("there is no topic %d: the model has %s", code.Topic, prose.Count(r.Counts.Topics(), "topic"))
		}
	}
	if original {
		for _, row := range r.rows {
			row.name, row.theme, row.renamed, row.moved = "", "", true, true
		}
	}
	return nil
}

// namedTopics returns the topics' edits with their new names and merges, and their old themes.
func (r reading) namedTopics() map[int]Topic {
	given := r.givenNames()
	type group struct {
		lead  int // of topics that stay together, or of one that stands alone
		name  string
		aside bool
	}
	groups, shownAs := map[int]group{}, map[group]int{}
	for id := range r.ids {
		if _, renamed := given[id]; renamed {
			continue
		}
		groups[id] = group{lead: r.lead(id)}
		// A label that an update gave since the row was written merges nothing, as the user never saw it.
		titles := []string{r.title(id)}
		if row := r.rows[id]; row != nil {
			titles = []string{Unquoted(row.name), cmp.Or(r.Topics[r.lead(id)].Name, Unquoted(row.name))}
		}
		for _, title := range titles {
			g := group{name: fold(title), aside: r.endsAside(id)}
			shownAs[g] = cmp.Or(shownAs[g], r.lead(id))
		}
	}
	for id, name := range given {
		g := group{name: fold(name), aside: r.endsAside(id)}
		if row := r.rows[id]; name == "" || g.aside && row != nil && !row.keyed {
			g = group{lead: id, name: "alone"}
		} else if shownAs[g] > 0 {
			g = group{lead: shownAs[g]}
		}
		groups[id] = g
	}

	topics := map[int]Topic{}
	for _, parts := range groupBy(r.ids, func(id int) group { return groups[id] }) {
		lead, name := r.leadOf(parts, given)
		for _, id := range parts {
			topics[id] = Topic{Name: r.Topics[id].Name, Theme: r.ownTheme(id), Into: lead}
		}
		topics[lead] = Topic{Name: name}
	}
	return topics
}

// givenNames returns the new name of each topic that gets one, which is empty for its computed one.
func (r reading) givenNames() map[int]string {
	given := map[int]string{}
	for _, parts := range groupBy(r.ids, r.lead) {
		var names []string
		for _, id := range parts {
			if row := r.rows[id]; row != nil {
				if names = append(names, Unquoted(row.name)); row.renamed {
					given[id] = Unquoted(row.name)
				}
			}
		}
		// If a merged topic is renamed, its parts that have no row keep to it.
		first := slices.IndexFunc(parts, func(id int) bool { return given[id] != "" && given[id] != r.computedTitle(id) })
		if first >= 0 && len(slices.Compact(names)) == 1 {
			for _, id := range parts {
				given[id] = given[parts[first]]
			}
		}
	}
	return given
}

func (r reading) endsAside(id int) bool {
	if row := r.rows[id]; row != nil && row.moved {
		return row.setsAside(row.theme)
	}
	return r.theme(id).Aside
}

// leadOf chooses which of some topics the others are merged into, and returns its name.
func (r reading) leadOf(parts []int, given map[int]string) (lead int, name string) {
	kept := slices.DeleteFunc(slices.Clone(parts), func(id int) bool { _, renamed := given[id]; return renamed })
	lead = cmp.Or(append(kept, parts[0])...)
	if len(kept) == 0 {
		name = given[lead]
	} else if name = r.Topics[r.lead(lead)].Name; slices.Contains(kept, r.lead(lead)) {
		lead = r.lead(lead)
	}
	if len(parts) == 1 && name == r.computedTitle(lead) {
		return lead, ""
	} else if len(parts) > 1 && name == "" { // a label would change with the next update
		joined := slices.IndexFunc(parts, func(id int) bool { return given[id] != "" })
		if name = r.computedTitle(lead); joined >= 0 {
			name = given[parts[joined]]
		}
	}
	return lead, name
}
