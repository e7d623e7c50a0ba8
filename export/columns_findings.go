package export

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics"
)

// The tables that compare themes by the input's columns, and the list of what stands out.

// An inColumn is one of the things that were found about a column.
type inColumn[T any] struct {
	column string
	found  T
}

func eachColumn[T any](m *hdptopics.Model, list func(hdptopics.Column) []T) (rows []inColumn[T]) {
	for _, c := range m.Columns() {
		for _, found := range list(c) {
			rows = append(rows, inColumn[T]{c.Name, found})
		}
	}
	return rows
}

// Themes by value

type valueShare struct {
	value string
	hdptopics.ThemeShare
}

type valueRow = inColumn[valueShare]

var valueColumns = table[valueRow]{
	{"column", text(24), func(r valueRow) any { return r.column }},
	{"value", text(24), func(r valueRow) any { return verbatim(r.found.value) }},
	{"theme", integer, func(r valueRow) any { return r.found.Theme }},
	{"documents", integer, func(r valueRow) any { return r.found.Documents }},
	{"share", fraction, func(r valueRow) any { return r.found.Share }},
	{"low", fraction, func(r valueRow) any { return r.found.Low }},
	{"high", fraction, func(r valueRow) any { return r.found.High }},
	{"of_theme", fraction, func(r valueRow) any { return r.found.OfTheme }},
}

func valueRows(m *hdptopics.Model) []valueRow {
	return eachColumn(m, func(c hdptopics.Column) (shares []valueShare) {
		for _, v := range c.Values {
			for _, t := range v.Themes {
				if c.Compared {
					shares = append(shares, valueShare{v.Name, t})
				}
			}
		}
		return shares
	})
}

// Scores

type scoreRow = inColumn[hdptopics.Score]

var scoreColumns = table[scoreRow]{
	{"column", text(24), func(r scoreRow) any { return r.column }},
	{"theme", integer, func(r scoreRow) any { return r.found.Theme }},
	{"documents", integer, func(r scoreRow) any { return r.found.Documents }},
	{"mean", decimal, func(r scoreRow) any { return rounded(r.found.Mean) }},
	{"low", decimal, func(r scoreRow) any { return rounded(r.found.Low) }},
	{"high", decimal, func(r scoreRow) any { return rounded(r.found.High) }},
	{"impact", decimal, func(r scoreRow) any { return rounded(r.found.Impact) }},
}

func scoreRows(m *hdptopics.Model) []scoreRow {
	return eachColumn(m, func(c hdptopics.Column) []hdptopics.Score { return c.Scores })
}

// Effects

type effectRow = inColumn[hdptopics.Effect]

var effectColumns = table[effectRow]{
	{"column", text(24), func(r effectRow) any { return r.column }},
	{"value", text(24), func(r effectRow) any { return unlessZero(verbatim(r.found.Value)) }},
	{"theme", integer, func(r effectRow) any { return r.found.Theme }},
	{"effect", decimal, func(r effectRow) any { return rounded(r.found.Change) }},
	{"low", decimal, func(r effectRow) any { return rounded(r.found.Low) }},
	{"high", decimal, func(r effectRow) any { return rounded(r.found.High) }},
	{"se", decimal, func(r effectRow) any { return rounded(r.found.SE) }},
	{"p", decimal, func(r effectRow) any { return rounded(r.found.P) }},
}

// effectsWithNames ends in the value that each is compared with.
func effectsWithNames(m *hdptopics.Model) table[effectRow] {
	return append(effectColumns.withNames(m), column[effectRow]{"against", text(24), func(r effectRow) any { return unlessZero(verbatim(r.found.Against)) }})
}

func effectRows(m *hdptopics.Model) []effectRow {
	return eachColumn(m, func(c hdptopics.Column) []hdptopics.Effect { return c.Effects })
}

// What stands out

// A findingRow is an event, a change or a difference. Its cells are nil where its kind has none.
type findingRow struct {
	kind, column, value    string
	theme                  int
	topic, start, end      any
	share, base, of        any
	documents, expected, p any
	cautions               []string
}

var findingColumns = table[findingRow]{
	{"kind", text(12), func(r findingRow) any { return r.kind }},
	{"column", text(24), func(r findingRow) any { return unlessZero(r.column) }},
	{"value", text(24), func(r findingRow) any { return unlessZero(verbatim(r.value)) }},
	{"theme", integer, func(r findingRow) any { return r.theme }},
	{"topic", integer, func(r findingRow) any { return r.topic }},
	{"start", text(22), func(r findingRow) any { return r.start }},
	{"end", text(22), func(r findingRow) any { return r.end }},
	{"share", fraction, func(r findingRow) any { return r.share }},
	{"base", fraction, func(r findingRow) any { return r.base }},
	{"of", text(12), func(r findingRow) any { return r.of }},
	{"documents", integer, func(r findingRow) any { return r.documents }},
	{"expected", decimal, func(r findingRow) any { return r.expected }},
	{"p", decimal, func(r findingRow) any { return r.p }},
	{"caution", text(40), func(r findingRow) any { return unlessZero(strings.Join(r.cautions, ", ")) }},
}

// findingRows lists the events, the changes, and the differences of the groups and of each column.
// findingRows searches only when it is read, so that other files can be written meanwhile.
func findingRows(m *hdptopics.Model, periods []hdptopics.Slice) iter.Seq[findingRow] {
	return func(yield func(findingRow) bool) { slices.Values(allFindings(m, periods))(yield) }
}

func allFindings(m *hdptopics.Model, periods []hdptopics.Slice) (rows []findingRow) {
	for e := range eventRows(m) {
		cell := func(name string) any { return eventColumns.pick(name)[0].cell(e) }
		r := findingRow{kind: "event", theme: e.topic.Theme, topic: e.Topic, start: cell("start"), end: cell("end"), documents: e.Documents, expected: cell("expected")}
		if e.topic.Vague {
			r.cautions = []string{"vague topic"}
		}
		rows = append(rows, r)
	}
	var groupColumn string
	if i := slices.IndexFunc(m.Columns(), func(c hdptopics.Column) bool { return c.IsGroup }); i >= 0 {
		groupColumn = m.Columns()[i].Name
	}
	for _, f := range m.Findings() {
		r := newFindingRow(cmp.Or(groupColumn, "group"), f, "words")
		if f.Group == "" {
			r.kind, r.column = map[bool]string{true: "rise", false: "fall"}[f.Share > f.Base], ""
			for _, p := range periods {
				if p.End.Equal(f.Early) {
					r.start = p.Name
				}
				if p.Start.Equal(f.Late) {
					r.end = p.Name
				}
			}
		}
		rows = append(rows, r)
	}
	for _, f := range eachColumn(m, func(c hdptopics.Column) []hdptopics.Finding { return c.Findings }) {
		rows = append(rows, newFindingRow(f.column, f.found, "documents"))
	}
	return rows
}

func newFindingRow(column string, f hdptopics.Finding, of string) findingRow {
	r := findingRow{kind: "difference", column: column, value: f.Group, theme: f.Theme, share: fourPlaces(f.Share), base: fourPlaces(f.Base), of: of, p: rounded(f.P)}
	if f.Unstable {
		r.cautions = append(r.cautions, "unstable theme")
	}
	if f.Mixed {
		r.cautions = append(r.cautions, "mostly who wrote when")
	}
	return r
}

// The themes of documents

type themeCountRow struct {
	document     *hdptopics.Document
	theme, count int
}

var themeCountColumns = table[themeCountRow]{
	{"id", text(24), func(r themeCountRow) any { return r.document.ID }},
	{"theme", integer, func(r themeCountRow) any { return r.theme }},
	{"count", integer, func(r themeCountRow) any { return r.count }},
	{"share", fraction, func(r themeCountRow) any { return ratio(r.count, r.document.Tokens) }},
}

// themeCountRows gives each document's themes, most tokens first.
func themeCountRows(docs iter.Seq2[int, hdptopics.Document], m *hdptopics.Model) iter.Seq[themeCountRow] {
	return func(yield func(themeCountRow) bool) {
		var rows []themeCountRow
		for d := range documentRows(docs, nil) {
			rows = rows[:0]
			for _, t := range d.Topics {
				theme := m.Topics()[t.Topic-1].Theme
				if i := slices.IndexFunc(rows, func(r themeCountRow) bool { return r.theme == theme }); i >= 0 {
					rows[i].count += t.Count
				} else {
					rows = append(rows, themeCountRow{d.Document, theme, t.Count})
				}
			}
			slices.SortStableFunc(rows, func(a, b themeCountRow) int { return b.count - a.count })
			for _, r := range rows {
				if !yield(r) {
					return
				}
			}
		}
	}
}
