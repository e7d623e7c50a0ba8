package columns

import (
	"fmt"
	"math"
	"strings"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/text/prose"
	"github.com/hdptopics/hdptopics/internal/text/value"
)

// A dictionary numbers the values of a category from 1, whatever their case,
// spaces or Unicode form. A missing value has the number 0.
type dictionary struct {
	spellings map[string]*spelling
	codes     map[string]int // by key
	commonest []*spelling    // by code, less 1
	uses      []int          // the same

	variant, missing *spelling // an example of each
}

type spelling struct {
	text       string
	code, uses int
}

// newDictionary starts from some values, whose spellings stay.
func newDictionary(values []string) *dictionary {
	d := &dictionary{spellings: map[string]*spelling{}, codes: map[string]int{"": 0}}
	for _, v := range values {
		d.add(v, 0)
		d.spellings[v].uses = math.MaxInt / 2
	}
	d.variant, d.missing = nil, nil
	return d
}

// add counts so many uses of a cell, and returns its number.
func (d *dictionary) add(cell string, uses int) int {
	s := d.spellings[cell]
	if s == nil {
		cell = strings.Clone(cell)
		s = d.newSpelling(cell)
		d.spellings[cell] = s
	}
	if s.uses += uses; s.code > 0 {
		d.uses[s.code-1] += uses
		if best := d.commonest[s.code-1]; s.uses > best.uses {
			if d.commonest[s.code-1] = s; d.variant == s {
				d.variant = best
			}
		}
	}
	return s.code
}

func (d *dictionary) newSpelling(cell string) *spelling {
	s, key := &spelling{text: strings.Join(strings.Fields(prose.Valid(cell)), " ")}, value.Key(cell)
	var known bool
	switch s.code, known = d.codes[key]; {
	case !known:
		d.commonest, d.uses = append(d.commonest, s), append(d.uses, 0)
		s.code, d.codes[key] = len(d.commonest), len(d.commonest)
	case s.code > 0 && d.variant == nil && s.text != d.commonest[s.code-1].text:
		d.variant = s
	case s.code == 0 && d.missing == nil && s.text != "":
		d.missing = s
	}
	return s
}

func (d *dictionary) values() (values []string) {
	for _, s := range d.commonest {
		values = append(values, s.text)
	}
	return values
}

// notes says what was done to the values of a column.
func (d *dictionary) notes(column string) (notes []string) {
	if d.variant != nil {
		notes = append(notes, fmt.Sprintf("%s: values that differ only in case, spaces or Unicode form are one, such as %q and %q", column, d.variant.text, d.commonest[d.variant.code-1].text))
	}
	if d.missing != nil {
		notes = append(notes, fmt.Sprintf("%s: values such as %q are missing", column, d.missing.text))
	}
	return notes
}

// foldGroups gives the groups of new rows one spelling each: that of the old rows, or else their commonest.
func foldGroups(old, rows []corpus.Row) *dictionary {
	var known []string
	seen := map[string]bool{}
	for i := range old {
		if group := old[i].Group; !seen[group] {
			seen[group], known = true, append(known, group)
		}
	}
	d := newDictionary(known)
	for i := range rows {
		d.add(rows[i].Group, 1)
	}
	names := append([]string{""}, d.values()...)
	for i := range rows {
		rows[i].Group = names[d.spellings[rows[i].Group].code]
	}
	return d
}
