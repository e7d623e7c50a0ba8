package json

import (
	"slices"
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/guess"
	"github.com/tidwall/gjson"
)

// beginRow announces a record as a row. The fields of its inner objects are
// columns too, under names such as "user.lang". Those of a post are many, and
// mostly about its author, so they must be asked for. The text is taken from
// the given paths, or else has one of its usual names.
func (j *reader) beginRow(v jsonValue, isPost bool, text []string) {
	depth := maxWrappers
	if isPost && !j.AllFields {
		depth = 1
	}
	row := rowBuilder{Row: format.Row{Cells: make([]string, 0, len(j.columns)), Sparse: true}, previous: j.columns}
	switch {
	case v.err != nil:
	case v.members != nil:
		for _, m := range v.members {
			row.add("", m.key, m.value, depth-1, j.AllFields)
		}
	default:
		row.add("", "", gjson.Parse(v.text), depth, j.AllFields)
	}
	for _, path := range j.Asked {
		if !slices.Contains(row.Columns, path) && v.err == nil {
			if value := gjson.Get(v.text, path); value.Exists() && !value.IsObject() {
				row.add("", path, value, 0, j.AllFields)
			}
		}
	}
	if !slices.Equal(row.Columns, j.columns) {
		j.columns, j.hidden = row.Columns, nil
		for i, name := range row.Columns {
			is := func(path string) bool {
				return path == wholeValue || strings.EqualFold(strings.ReplaceAll(path, `\`, ""), name)
			}
			if text == nil && guess.NamesText(name) || slices.ContainsFunc(text, is) || isPost && strings.Contains(name, ".") && !slices.ContainsFunc(j.Asked, is) {
				j.hidden = append(j.hidden, i)
			}
		}
	}
	row.Hidden = j.hidden
	j.BeginRow(row.Row)
}

// A rowBuilder shares the previous row's names for as long as its own are the same.
type rowBuilder struct {
	format.Row
	previous []string
}

// add makes a column of a value, or of each of its members. With all, lists and
// objects that lie too deep are kept as JSON.
func (b *rowBuilder) add(parent, key string, v gjson.Result, depth int, all bool) {
	top := parent == "" && key == ""
	if depth > 0 && (v.IsObject() || v.IsArray() && top) {
		if !top {
			parent += key + "."
		}
		n := 0
		v.ForEach(func(name, member gjson.Result) bool {
			if v.IsArray() {
				name.Str = strconv.Itoa(n)
			}
			b.add(parent, name.Str, member, depth-1, all)
			n++
			return n < 1000
		})
		return
	}
	cell := ""
	if v.Type != gjson.JSON {
		cell = scalar(v)
	} else if all {
		cell = v.Raw
	} else if v.IsObject() {
		return
	}
	if top {
		key = "text"
	}
	n := len(b.Columns)
	if n < len(b.previous) && len(b.previous[n]) == len(parent)+len(key) && strings.HasPrefix(b.previous[n], parent) && strings.HasSuffix(b.previous[n], key) {
		b.Columns = b.previous[: n+1 : n+1]
	} else {
		b.Columns, b.previous = append(b.Columns, strings.Clone(parent+key)), nil
	}
	b.Cells = append(b.Cells, cell)
}
