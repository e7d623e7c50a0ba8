package source

import (
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/internal/text/value"
)

// A condition is all that Options.Where asks of one column.
type condition struct {
	column        string
	oneOf, noneOf []string
}

func parseWhere(where []string) (conditions []condition, err error) {
	for _, clause := range where {
		if clause == "" {
			continue
		}
		column, wanted, ok := strings.Cut(clause, "=")
		column, negated := strings.CutSuffix(column, "!")
		if column = strings.TrimSpace(column); !ok || column == "" || strings.HasSuffix(column, "<") || strings.HasSuffix(column, ">") {
			return nil, format.OptionErrorf("--where %q is not of the form COLUMN=VALUE or COLUMN!=VALUE", clause)
		}
		i := slices.IndexFunc(conditions, func(c condition) bool { return value.Key(c.column) == value.Key(column) })
		if i < 0 {
			i, conditions = len(conditions), append(conditions, condition{column: column})
		}
		if c := &conditions[i]; negated {
			c.noneOf = append(c.noneOf, wanted)
		} else {
			c.oneOf = append(c.oneOf, wanted)
		}
	}
	return conditions, nil
}

func (c condition) holds(cell string) bool {
	equal := func(wanted string) bool { return value.Equal(cell, wanted) }
	return (c.oneOf == nil || slices.ContainsFunc(c.oneOf, equal)) && !slices.ContainsFunc(c.noneOf, equal)
}
