package hdptopics

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics/internal/naming"
	"github.com/hdptopics/hdptopics/internal/store"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// A Code is a row of a codebook: what a person calls a topic, and where it belongs.
type Code struct {
	Topic int // its id in [Model.Unedited]

	// Name is what the topic is called. Topics with one name are merged.
	// Theme is the Title of a theme, old or new. Capitals never tell two apart.
	// Either may be empty, for what was computed, or "noise", to set the topic aside.
	Name, Theme string
}

const noise = naming.Noise

// Unedited returns the model as it was before any [Model.Edit].
func (m *Model) Unedited() *Model { return cmp.Or(m.unedited, m) }

// Codebook returns a code for each topic of [Model.Unedited], which says what it
// is called in m and which theme it is in.
func (m *Model) Codebook() []Code {
	base := m.Unedited()
	codes := make([]Code, len(base.topics))
	for i, t := range base.topics {
		codes[i] = Code{t.ID, t.Label, base.themes[t.Theme-1].Title()}
		if i < len(m.edits) {
			codes[i].Name, codes[i].Theme = cmp.Or(m.edits[i].Name, t.Label), base.destination(i, m.edits[i])
		}
	}
	return codes
}

// Edit returns a model with the names, themes and merges of a codebook; m does
// not change. A topic without a code stays as it is in m. Nothing is lost: the
// fitted topics are kept underneath, and the first codebook brings them back.
func (m *Model) Edit(codes []Code) (*Model, error) {
	base := m.Unedited()
	edits, given := make([]store.Edit, len(base.topics)), make([]bool, len(base.topics))
	copy(edits, m.edits)
	for _, code := range codes {
		i := code.Topic - 1
		if i < 0 || i >= len(edits) {
			return nil, fmt.Errorf("there is no topic %d: the model has %s", code.Topic, prose.Count(len(edits), "topic"))
		}
		if given[i] {
			return nil, fmt.Errorf("topic %d is in the codebook twice", code.Topic)
		}
		edits[i], given[i] = base.change(code), true
	}
	// Labels change with an update, so a topic whose label was given to another takes it as its name.
	names := map[string]bool{}
	for _, e := range edits {
		names[fold(e.Name)] = true
	}
	for i, t := range base.topics {
		if label := tidy(t.Label); edits[i].Name == "" && names[fold(label)] {
			edits[i].Name = label
		}
	}
	for _, parts := range merges(edits) {
		moved := slices.DeleteFunc(parts, func(i int) bool { return !edits[i].Moves() })
		for _, i := range moved {
			if first := moved[0]; fold(base.destination(i, edits[i])) != fold(base.destination(first, edits[first])) {
				return nil, fmt.Errorf("topics %d and %d have one name, which merges them, but are put in different themes", first+1, i+1)
			}
		}
	}
	return base.edited(edits), nil
}

func fold(name string) string { return strings.ToLower(name) }

func tidy(name string) string { return strings.Join(strings.Fields(prose.Valid(name)), " ") }

// change returns how a code differs from what was computed.
func (m *Model) change(code Code) (e store.Edit) {
	topic, name, title := m.topics[code.Topic-1], tidy(code.Name), tidy(code.Theme)
	if name != tidy(topic.Label) && fold(name) != noise {
		e.Name = name
	}
	known := slices.IndexFunc(m.themes, func(t Theme) bool { return tidy(t.Title()) == title })
	if id, err := strconv.Atoi(title); known < 0 && err == nil && 1 <= id && id <= len(m.themes) {
		known = id - 1 // as a person may type it
	}
	switch {
	case fold(name) == noise || fold(title) == noise:
		e.Theme = noise
	case known < 0:
		e.Theme = title
	case known+1 == topic.Theme:
	case m.themes[known].Name != "":
		e.Theme = m.themes[known].Name
	default:
		e.Joins = m.themes[known].Topics[0]
	}
	return e
}

// destination returns the title of the theme that an edit puts topic i+1 in.
func (m *Model) destination(i int, e store.Edit) string {
	return cmp.Or(e.Theme, m.themes[m.topics[cmp.Or(e.Joins, i+1)-1].Theme-1].Title())
}

// merges returns the indices of the topics that have each name. Noise is never merged.
func merges(edits []store.Edit) (merged [][]int) {
	byName := map[string]int{}
	for i, e := range edits {
		if name := fold(e.Name); name != "" && e.Theme != noise {
			if at, ok := byName[name]; ok {
				merged[at] = append(merged[at], i)
				continue
			}
			byName[name] = len(merged)
		}
		merged = append(merged, []int{i})
	}
	return merged
}

// edited applies edits to an unedited model.
func (m *Model) edited(edits []store.Edit) *Model {
	if !slices.ContainsFunc(edits, func(e store.Edit) bool { return e != store.Edit{} }) {
		return m
	}
	next, merged := m.clone(), merges(edits)
	next.unedited, next.edits, next.topics = m, edits, nil
	var themes []Theme
	byTitle, placed := map[string]int{}, make([]int, len(m.topics)) // both lead to an index in themes
	for _, parts := range merged {
		topic, lead := m.topics[parts[0]], parts[0]
		for _, i := range parts {
			topic.Name, topic.Parts = cmp.Or(topic.Name, edits[i].Name), append(topic.Parts, i+1)
			if topic.Vague = topic.Vague && m.topics[i].Vague; !edits[lead].Moves() && edits[i].Moves() {
				lead = i
			}
		}
		next.topics = append(next.topics, topic)
		title := m.destination(lead, edits[lead])
		at, ok := byTitle[fold(title)]
		if !ok {
			at, byTitle[fold(title)] = len(themes), len(themes)
			themes = append(themes, m.themeCalled(title, m.themes[m.topics[lead].Theme-1]))
		}
		themes[at].Topics = append(themes[at].Topics, len(next.topics))
		for _, i := range parts {
			placed[i] = at
		}
	}
	for _, t := range m.themes {
		if _, stays := byTitle[fold(t.Title())]; stays {
			continue
		} else if t.Topics == nil {
			themes = append(themes, Theme{Label: t.Label, Name: t.Name})
		} else if heir := &themes[placed[t.Topics[0]-1]]; heir.Label == "" {
			heir.Label = t.Label // it was renamed
		}
	}
	if len(merged) < len(m.topics) {
		next.merge(merged)
	}
	next.arrange(themes)
	return next
}

// themeCalled starts the theme of an edited model that has a title, for a topic
// that was in the theme home.
func (m *Model) themeCalled(title string, home Theme) (t Theme) {
	if i := slices.IndexFunc(m.themes, func(t Theme) bool { return t.Title() == title }); i >= 0 {
		home, t = m.themes[i], Theme{Label: m.themes[i].Label, Name: m.themes[i].Name}
	} else if t.Name, t.Noise = title, title == noise; t.Noise {
		t.Label = noise
	}
	if m.run.Updates > 0 { // ids are no longer by size
		t.ID = home.ID
	}
	return t
}

// merge joins the counts of each list of topics. m.topics has the first of each.
func (m *Model) merge(merged [][]int) {
	base, heirs := m.unedited, make([]int, len(m.unedited.topics))
	for i, parts := range merged {
		heirs[parts[0]] = i + 1
		for _, part := range parts[1:] {
			heirs[part] = i + 1
			m.topics[i].Documents += base.topics[part].Documents
			m.topics[i].Stability = nil
		}
	}
	m.counts = base.counts.Merged(heirs)
	for bag := range m.counts.Seating.Bags() {
		m.topics[heirs[base.counts.Seating.Main(bag)-1]-1].Documents--
		m.topics[m.counts.Seating.Main(bag)-1].Documents++
	}
	m.measure()
	m.illustrate()
}

// claimNamed gives one claim to the topics of each theme that a codebook has made.
func (m *Model) claimNamed(claims []int) {
	for _, t := range m.topics {
		if m.themes[t.Theme-1].Name != "" {
			for _, id := range t.Parts {
				claims[id-1] = len(claims) + t.Theme
			}
		}
	}
}

// carry returns m's edits for an update of the model underneath. A new topic in
// a theme that was renamed gets that theme's name.
func (m *Model) carry(updated *Model) []store.Edit {
	if m.edits == nil {
		return nil
	}
	edits := slices.Clone(m.edits)
	for _, topic := range updated.topics[len(edits):] {
		tokens, heaviest := map[string]int{}, ""
		for _, id := range updated.themes[topic.Theme-1].Topics {
			if id <= len(m.edits) && m.edits[id-1].Theme != noise {
				name := m.edits[id-1].Theme
				if tokens[name] += updated.topics[id-1].Tokens; tokens[name] > tokens[heaviest] {
					heaviest = name
				}
			}
		}
		edits = append(edits, store.Edit{Theme: heaviest})
	}
	return edits
}

// editsAfter reports whether an edit concerns a topic after the first so many.
func (m *Model) editsAfter(topics int) bool {
	for i, e := range m.edits {
		if e.Joins > topics || i >= topics && e != (store.Edit{}) {
			return true
		}
	}
	return false
}

// clone returns a copy whose topics may be changed.
func (m *Model) clone() *Model {
	next := *m
	next.topics = slices.Clone(m.topics)
	return &next
}
