// Package literature reads the exports of literature searches and reference
// managers. A document is a paper's title and abstract, with its year.
package literature

import (
	"maps"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/paper"
)

// An entry is the fields of one paper, by their names in lower case.
type entry map[string]string

// first returns the first of some fields that is filled.
func (e entry) first(names ...string) string {
	for _, name := range names {
		if value := strings.TrimSpace(e[strings.ToLower(name)]); value != "" {
			return value
		}
	}
	return ""
}

// fields are a format's names for the parts of a paper, the best first.
type fields struct{ title, abstract, year, id []string }

// A catalogue makes documents of a file's entries.
type catalogue struct {
	*format.File
	fields
	count paper.Count
	names map[string]bool // of the fields that were met
}

func (c *catalogue) add(line int, e entry) error {
	if c.names == nil {
		c.names = map[string]bool{}
	}
	for name := range e {
		if len(c.names) < 1000 {
			c.names[name] = true
		}
	}
	r := format.Record{Line: line, ID: e.first(c.id...), Text: paper.Text(e.first(c.title...), e.first(c.abstract...)), Time: paper.Year(e.first(c.year...))}
	if c.count.Add(r.Text); c.TextField != "" {
		r.Text = ""
		for name := range strings.SplitSeq(c.TextField, ",") {
			r.Text += e.first(name) + "\n\n"
		}
	}
	for part, name := range map[*string]string{&r.ID: c.IDField, &r.Time: c.TimeField, &r.Group: c.GroupField} {
		if name != "" {
			*part, _, _ = strings.Cut(e.first(name), "\n")
		}
	}
	return c.Emit(r)
}

// finish says what was missing from the whole file.
func (c *catalogue) finish() error {
	for _, name := range append(strings.Split(c.TextField, ","), c.IDField, c.TimeField, c.GroupField) {
		if name != "" && name != format.NoField && c.count.Papers > 0 && !c.names[strings.ToLower(name)] {
			return format.OptionErrorf("the field %q is not among %s", name, format.Listed(slices.Sorted(maps.Keys(c.names))))
		}
	}
	switch {
	case c.count.Papers == 0:
		c.Warn(0, "no entries were found (--format)")
	case c.TextField == "":
		c.count.Warn(c.File)
	}
	return nil
}
