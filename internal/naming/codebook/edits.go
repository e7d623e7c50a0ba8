package codebook

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/grouping"
	"github.com/hdptopics/hdptopics/internal/naming"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// A Ref is the identity of a theme. One field is set, or none for no theme.
type Ref struct {
	Computed int  // its id before any edit
	Made     int  // the number of a theme that the user made
	Aside    bool // it holds what is set aside
}

var aside = Ref{Aside: true}

// MarshalText gives "computed 3", "made 1" or "aside".
func (r Ref) MarshalText() ([]byte, error) {
	switch {
	case r.Aside:
		return []byte("aside"), nil
	case r.Made > 0:
		return fmt.Appendf(nil, "made %d", r.Made), nil
	}
	return fmt.Appendf(nil, "computed %d", r.Computed), nil
}

// UnmarshalText undoes MarshalText.
func (r *Ref) UnmarshalText(text []byte) error {
	kind, number, _ := strings.Cut(string(text), " ")
	switch n, _ := strconv.Atoi(number); {
	case kind == "aside":
		*r = aside
	case kind == "made" && n > 0:
		*r = Ref{Made: n}
	case kind == "computed" && n > 0:
		*r = Ref{Computed: n}
	default:
		return fmt.Errorf("%q is no theme", text)
	}
	return nil
}

// Edits are a user's changes. Topics and computed themes go by their ids before any edit.
type Edits struct {
	Topics map[int]Topic  `json:"topics,omitempty"`
	Names  map[Ref]string `json:"names,omitempty"`

	// Merged says where a computed theme went as a whole. Topics that an update adds to it go there too.
	Merged map[int]Ref `json:"merged,omitempty"`

	// Order keeps the themes' ids through updates. Without it they go by size.
	Order []Ref `json:"order,omitempty"`
}

// A Topic is what was changed about one. A merged topic keeps its own Name and
// Theme from before the merge, unused, so that it can be separated again.
type Topic struct {
	Name  string `json:"name,omitempty"`
	Theme Ref    `json:"theme,omitzero"`
	Into  int    `json:"into,omitempty"` // the topic whose name and theme it shares
}

// None reports whether nothing is changed.
func (e Edits) None() bool { return len(e.Topics)+len(e.Names)+len(e.Merged) == 0 }

// refs returns every theme that the edits depend on.
func (e Edits) refs() []Ref {
	refs := slices.AppendSeq(slices.Collect(maps.Keys(e.Names)), maps.Values(e.Merged))
	for id := range e.Merged {
		refs = append(refs, Ref{Computed: id})
	}
	for _, t := range e.Topics {
		refs = append(refs, t.Theme)
	}
	return refs
}

// Check reports edits that cannot be those of so many topics and themes.
func (e Edits) Check(topics, themes int) error {
	malformed := errors.New("the edits are not those of these topics")
	for id, t := range e.Topics {
		if id < 1 || id > topics || t.Into < 0 || t.Into > topics || e.Topics[t.Into].Into != 0 {
			return malformed
		}
	}
	for id, to := range e.Merged {
		if id < 1 || to == (Ref{}) {
			return malformed
		}
	}
	if slices.ContainsFunc(append(e.refs(), e.Order...), func(r Ref) bool { return r.Computed > themes }) {
		return malformed
	}
	return nil
}

// A Book is a model before any edit, with its edits.
type Book struct {
	Counts   *fitted.Counts
	Grouping *grouping.Grouping
	Naming   *naming.Naming
	Edits

	Shown []Ref // the themes with the edits applied, in order of id; see [Plan.Shown]
}

// ids yields the id of each topic.
func (b Book) ids(yield func(int) bool) {
	for id := 1; id <= b.Counts.Topics() && yield(id); id++ {
	}
}

// lead returns the topic that gives a merged one its name and theme.
func (b Book) lead(id int) int { return cmp.Or(b.Topics[id].Into, id) }

func (b Book) computed(id int) Ref { return Ref{Computed: b.Grouping.ThemeOf[id-1]} }

// home returns the theme that a topic is in unless it was moved by itself.
func (b Book) home(id int) Ref { return cmp.Or(b.Merged[b.computed(id).Computed], b.computed(id)) }

// ownTheme is theme, but for a merge.
func (b Book) ownTheme(id int) Ref { return cmp.Or(b.Topics[id].Theme, b.home(id)) }

func (b Book) theme(id int) Ref { return b.ownTheme(b.lead(id)) }

func (b Book) computedTitle(id int) string { return prose.Tidy(b.Naming.Topics[id-1].Title()) }

// ownTitle is title, but for a merge.
func (b Book) ownTitle(id int) string { return cmp.Or(b.Topics[id].Name, b.computedTitle(id)) }

func (b Book) title(id int) string { return b.ownTitle(b.lead(id)) }

// computedThemeTitle is empty for a theme that was not computed.
func (b Book) computedThemeTitle(r Ref) string {
	if r.Computed == 0 {
		return ""
	}
	return prose.Tidy(b.Naming.Themes[r.Computed-1].Title())
}

func (b Book) themeTitle(r Ref) string {
	return cmp.Or(b.Names[r], b.computedThemeTitle(r), naming.Noise)
}

// heaviest returns the value that most tokens have among some topics, or the zero value.
func heaviest[V comparable](c *fitted.Counts, ids []int, value func(id int) V) (best V) {
	var none V
	tokens := map[V]int{}
	for _, id := range ids {
		if v := value(id); v != none {
			if tokens[v] += c.Size(id); tokens[v] > tokens[best] {
				best = v
			}
		}
	}
	return best
}

func (b Book) tokens(ids []int) (n int) {
	for _, id := range ids {
		n += b.Counts.Size(id)
	}
	return n
}

// groupBy lists the topics that have each value, in order of their first.
func groupBy[V comparable](ids iter.Seq[int], value func(id int) V) (groups [][]int) {
	at := map[V]int{}
	for id := range ids {
		v := value(id)
		if _, known := at[v]; !known {
			at[v], groups = len(groups), append(groups, nil)
		}
		groups[at[v]] = append(groups[at[v]], id)
	}
	return groups
}
