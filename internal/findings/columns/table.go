// Package columns keeps what the input says of each document beside its text: its
// categories, its numbers, and the unit that it belongs to.
package columns

import (
	"fmt"
	"hash/fnv"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/text/value"
)

// The limits, which keep a model of a wide table small.
const (
	maxColumns     = 50     // that the user has not named
	maxValues      = 250    // of a category
	maxNamedValues = 10_000 // of one that the user has named
)

const (
	// None, as the only name, chooses no column.
	None = "none"

	// Group names the documents' groups, unless a column has that name.
	Group = "group"
)

// A Table has a row for each of a model's. Nothing changes it once it is made.
type Table struct {
	Columns []Column
	Dropped []string // the names of the input's other columns
	Units   []uint64 // by row: the hash of its unit's name, or 0 if it stands alone; nil if all do

	By     []string // the columns that the user has named
	Period string   // and the length of a period
}

// A Column is a category or a number. One with few values lists them.
type Column struct {
	Name   string
	Values []string // as they are mostly spelled
	Codes  []uint16 // by row: 1 more than the index in Values, or 0 if the value is missing

	// Numbers stand in the place of both, with NaN for a missing one.
	Numbers  []float64
	Notation value.Notation
}

// OrDerived returns t, or else the table of a model that has none. There, the
// passages of a record are known by their ids: "a#1", "a#2" and so on.
func (t *Table) OrDerived(rows []corpus.Row) *Table {
	if t != nil {
		return t
	}
	t = new(Table)
	for first := 0; first < len(rows); first++ {
		id, ok := strings.CutSuffix(rows[first].ID, "#1")
		end := first + 1
		for ok && end < len(rows) && rows[end].Source == rows[first].Source && rows[end].ID == fmt.Sprint(id, "#", end-first+1) {
			end++
		}
		if end > first+1 {
			t.Units = padded(t.Units, len(rows), 0)
			copy(t.Units[first:], slices.Repeat([]uint64{hash(rows[first].Source + rows[first].ID)}, end-first))
			first = end - 1
		}
	}
	return t
}

func hash(unit string) uint64 {
	h := fnv.New64a()
	h.Write([]byte(unit))
	return h.Sum64() | 1
}

// padded returns s, made as long as n with a filler.
func padded[T any](s []T, n int, filler T) []T {
	for len(s) < n {
		s = append(s, filler)
	}
	return s
}

// ChoosesNone reports whether some names say that no column is wanted.
func ChoosesNone(names []string) bool { return len(names) == 1 && names[0] == None }

// find returns the index of a name: as it is written, or else whatever its case and spaces.
func find(names []string, name string) int {
	if i := slices.Index(names, name); i >= 0 {
		return i
	}
	return slices.IndexFunc(names, func(other string) bool { return Alike(name, other) })
}

// Alike reports whether two names differ at most in case and spaces.
func Alike(a, b string) bool { return a == b || value.Key(a) != "" && value.Key(a) == value.Key(b) }

func (t *Table) names() (names []string) {
	for _, c := range t.Columns {
		names = append(names, c.Name)
	}
	return names
}

// Choose returns a table that is compared by the named columns, or by the usual
// ones if there are no names. Group is a name too, if the rows have groups.
func (t *Table) Choose(by []string, rows ...[]corpus.Row) (*Table, error) {
	chosen, kept := *t, t.names()
	if chosen.By = nil; ChoosesNone(by) {
		chosen.By = []string{None}
		return &chosen, nil
	}
	grouped := slices.ContainsFunc(rows, func(rows []corpus.Row) bool {
		return slices.ContainsFunc(rows, func(r corpus.Row) bool { return r.Group != "" })
	})
	if grouped && find(kept, Group) < 0 {
		kept = append(kept, Group)
	}
	for _, name := range by {
		switch i := find(kept, strings.TrimSpace(name)); {
		case i < 0 && find(t.Dropped, name) >= 0:
			return nil, fmt.Errorf("--by %q: the model has not kept that column; name it when you fit. It has kept %s", name, listed(kept, 60))
		case i < 0 && kept == nil:
			return nil, fmt.Errorf("--by %q: there are no columns", name)
		case i < 0:
			return nil, fmt.Errorf("--by %q is not among %s", name, listed(kept, 60))
		case !slices.Contains(chosen.By, kept[i]):
			chosen.By = append(chosen.By, kept[i])
		}
	}
	return &chosen, nil
}

// listed shows the first few of some names.
func listed(names []string, most int) string {
	if len(names) == 0 {
		return "none"
	} else if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

// SamePartition reports whether two functions of the rows say the same in other
// words. Each gives the zero value where it has none.
func SamePartition[A, B comparable](rows int, a func(row int) A, b func(row int) B) bool {
	forth, back := map[A]B{*new(A): *new(B)}, map[B]A{*new(B): *new(A)}
	for row := range rows {
		x, y := a(row), b(row)
		if known, ok := forth[x]; ok && known != y {
			return false
		} else if _, taken := back[y]; !ok && taken {
			return false
		} else if !ok {
			forth[x], back[y] = y, x
		}
	}
	return true
}
