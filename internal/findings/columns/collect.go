package columns

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// While few rows have been read, up to maxCandidates columns are followed.
const fewRows, maxCandidates = 10_000, 2000

// A Collector makes a table of the documents that pass through it.
type Collector struct {
	old      *Table
	oldRows  []corpus.Row
	by, keep []string

	rows, record int
	units        []uint64
	candidates   []*candidate // in the order in which they came
	byName       map[string]*candidate
	live         int // candidates that are neither named nor dropped, at most

	names  []string // the latest document's columns
	places []*candidate
}

// Collect returns a collector that goes on from an old table and its rows, which
// may be nil. By names the columns to compare by, in the place of the old table's.
// Those, and the ones in keep, are kept whatever they look like.
func Collect(old *Table, oldRows []corpus.Row, by, keep []string) *Collector {
	if old = old.OrDerived(oldRows); by == nil {
		by = old.By
	}
	c := &Collector{old: old, oldRows: oldRows, by: by, keep: slices.Concat(by, keep), rows: len(oldRows), units: slices.Clone(old.Units), byName: map[string]*candidate{}}
	for _, column := range old.Columns {
		c.list(resumed(column))
	}
	for _, name := range old.Dropped {
		if find(c.keep, name) < 0 {
			c.list(&candidate{Column: Column{Name: name}, verdict: earlier})
		}
	}
	return c
}

func (c *Collector) list(column *candidate) {
	c.candidates, c.byName[column.Name] = append(c.candidates, column), column
}

// Watch passes on the documents, each of which becomes a row.
func (c *Collector) Watch(docs iter.Seq2[corpus.Document, error]) iter.Seq2[corpus.Document, error] {
	return func(yield func(corpus.Document, error) bool) {
		for d, err := range docs {
			if err == nil && len(d.Columns) != len(d.Values) {
				err = fmt.Errorf("the document %q has %s and %s", d.ID, prose.Count(len(d.Columns), "column"), prose.Count(len(d.Values), "value"))
			} else if err == nil {
				c.add(d)
			}
			if !yield(d, err) {
				return
			}
		}
	}
}

func (c *Collector) add(d corpus.Document) {
	if d.Unit != "" {
		c.units = append(padded(c.units, c.rows, 0), hash(d.Unit))
	}
	records := 1
	if d.Record != 0 && d.Record == c.record {
		records = 0
	}
	if !ChoosesNone(c.by) {
		for i, column := range c.place(d.Columns) {
			if column != nil && column.verdict == kept && d.Values[i] != "" {
				column.add(c.rows, d.Values[i], records)
			}
		}
	}
	if c.rows, c.record = c.rows+1, d.Record; c.rows == len(c.oldRows)+fewRows {
		c.limit()
	}
}

// place returns the candidate for each name. Of two with one name, the second gets "#2".
func (c *Collector) place(names []string) []*candidate {
	if slices.Equal(names, c.names) {
		return c.places
	}
	c.names, c.places = append(c.names[:0], names...), c.places[:0]
	for _, name := range names {
		column := c.candidate(name)
		for n := 2; column != nil && slices.Contains(c.places, column); n++ {
			column = c.candidate(fmt.Sprint(name, "#", n))
		}
		c.places = append(c.places, column)
	}
	return c.places
}

func (c *Collector) candidate(name string) *candidate {
	if column := c.byName[name]; column != nil {
		return column
	}
	named := find(c.keep, name) >= 0
	if len(c.candidates) >= maxCandidates && !named {
		return nil
	}
	// Another file may spell the name differently.
	if i := slices.IndexFunc(c.candidates, func(other *candidate) bool { return strings.EqualFold(other.Name, name) }); i >= 0 && !slices.Contains(c.names, c.candidates[i].Name) {
		return c.candidates[i]
	}
	column := newCandidate(strings.Clone(prose.Valid(name)), named)
	if c.rows >= len(c.oldRows)+fewRows && !named {
		if c.live++; c.live > maxColumns {
			column.drop(manyColumns)
		}
	}
	c.list(column)
	c.byName[name] = column
	return column
}

// limit drops the columns that are too many. Those that have had only one value go first, and then the last ones.
func (c *Collector) limit() {
	c.live = 0
	for _, varied := range []bool{true, false} {
		for _, column := range c.candidates {
			if column.verdict == kept && !column.named && column.filled > 0 && varied == (column.dictionary == nil || len(column.dictionary.uses) > 1) {
				if c.live++; c.live > maxColumns {
					column.drop(manyColumns)
				}
			}
		}
	}
}

// Table returns the table, given the rows that the documents have become, and
// says what was decided. It gives each of their groups one spelling.
func (c *Collector) Table(rows []corpus.Row) (t *Table, notes []string, err error) {
	groups := foldGroups(c.oldRows, rows)
	notes = groups.notes("groups")
	t = &Table{Period: c.old.Period}
	if c.units != nil {
		t.Units = padded(c.units, c.rows, 0)
	}
	for _, column := range c.candidates {
		column.finish(c.rows, t.Units)
	}
	c.limit()
	var names []string
	dropped := map[verdict][]string{}
	for _, column := range c.candidates {
		if names = append(names, column.Name); column.verdict == kept {
			t.Columns, notes = append(t.Columns, column.Column), append(notes, column.notes(groups)...)
		} else if dropped[column.verdict] = append(dropped[column.verdict], column.Name); column.verdict != blank {
			t.Dropped = append(t.Dropped, column.Name)
		}
	}
	if err := c.checkNamed(names); err != nil {
		return nil, nil, err
	}
	t, err = t.Choose(c.by, c.oldRows, rows)
	return t, append(notes, droppedNotes(dropped)...), err
}

// checkNamed reports a column that the user named and that is not there, or could not be kept.
func (c *Collector) checkNamed(names []string) error {
	for _, name := range c.by {
		switch i := find(names, strings.TrimSpace(name)); {
		case i < 0 && (name == Group || ChoosesNone(c.by) || names == nil):
		case i < 0:
			return fmt.Errorf("--by %q is not among %s", name, listed(names, 60))
		case c.candidates[i].verdict == blank:
			return fmt.Errorf("--by %q: that column is empty, or holds the text", name)
		case c.candidates[i].verdict != kept:
			return fmt.Errorf("--by %q: that column has more than the limit of %s values", name, prose.Number(maxNamedValues))
		}
	}
	return nil
}

// notes says what was done to the values, unless the groups' notes have said it.
func (c *candidate) notes(groups *dictionary) []string {
	if c.words > 0 {
		return []string{fmt.Sprintf("%s: words among the numbers are missing values, in %s", c.Name, prose.Count(c.words, "row"))}
	}
	if c.dictionary == nil || slices.Equal(c.Values, groups.values()) {
		return nil
	}
	return c.dictionary.notes(c.Name)
}

func droppedNotes(dropped map[verdict][]string) (notes []string) {
	for _, reason := range []struct {
		verdict
		text string
	}{
		{notCategory, "as free text, times or identifiers"},
		{manyValues, fmt.Sprintf("with more than the limit of %d values", maxValues)},
		{manyColumns, fmt.Sprintf("beyond the limit of %d", maxColumns)},
	} {
		if names := dropped[reason.verdict]; names != nil {
			notes = append(notes, fmt.Sprintf("columns not kept, %s: %s (--by)", reason.text, listed(names, 8)))
		}
	}
	return notes
}
