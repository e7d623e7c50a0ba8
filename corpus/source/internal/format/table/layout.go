package table

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/guess"
)

// A row is a row of a table.
type row struct {
	cells    []string
	line     int
	afterGap bool // an empty row comes before it
	err      error
}

// A rowReader returns the next row, or io.EOF.
type rowReader func() (row, error)

func (r row) cell(i int) string {
	if i < 0 || i >= len(r.cells) {
		return ""
	}
	return strings.TrimSpace(r.cells[i])
}

// filled counts the cells that are not blank.
func (r row) filled() (n int) {
	for _, cell := range r.cells {
		if !format.IsBlank(cell) {
			n++
		}
	}
	return n
}

func (r row) spansLines() bool {
	return slices.ContainsFunc(r.cells, func(cell string) bool { return strings.Contains(cell, "\n") })
}

func (r row) isEmpty() bool {
	return r.err == nil && !slices.ContainsFunc(r.cells, func(cell string) bool { return !format.IsBlank(cell) })
}

// isTotal reports whether a row sums up the others.
func (r row) isTotal() bool {
	labelled := false
	for i := range r.cells {
		switch cell := r.cell(i); {
		case cell == "" || guess.IsNumber(cell):
		case !labelled && len(cell) < 16 && guess.NamesTotal(cell):
			labelled = true
		default:
			return false
		}
	}
	return labelled && r.filled() > 1
}

func cellsOf(rows []row) [][]string {
	cells := make([][]string, len(rows))
	for i, r := range rows {
		cells[i] = r.cells
	}
	return cells
}

func profileColumns(rows []row, width int) []guess.Profile {
	return guess.Profiles(cellsOf(rows), width)
}

// sampleRows reads up to n rows that are not empty, fewer if they are large.
func sampleRows(next rowReader, n int) ([]row, error) {
	var rows []row
	for gap, size := false, 0; len(rows) < n && size < 16<<20; {
		r, err := next()
		if err != nil {
			return rows, err
		}
		if r.afterGap, gap = gap, r.isEmpty(); !gap {
			if rows, size = append(rows, r), size+16; r.err != nil {
				n++ // damage at the start must not use up the sample
			}
			for _, cell := range r.cells {
				size += len(cell) + 16
			}
		}
	}
	return rows, nil
}

// maxTitleRows is how far down a header may stand.
const maxTitleRows = 20

// A layout says where a table's names and data are among its first rows.
type layout struct {
	title    int      // the number of rows above the table
	header   []string // nil if there is none
	subheads int      // rows of units, types or labels that follow it
	start    int      // the first row of data
	width    int

	questions []string // by column, if it is a survey's; "" for a closed one
	written   []int    // the columns that its header marks as free text
}

func findLayout(rows []row) layout {
	if len(rows) == 0 {
		return layout{}
	}
	if l, ok := surveyLayout(rows); ok {
		return l
	}
	l := layout{width: usualWidth(rows)}
	top := rows[:min(len(rows), maxTitleRows)]
	fill := usualFill(rows)
	// The table starts at the first row as full as most, unless a header stands
	// just above that, or below a gap.
	at := max(0, slices.IndexFunc(top, func(r row) bool { return r.filled() >= fill }))
	isHeaderAt := func(i int) bool { return isHeader(rows[i], rows[i+1:]) }
	for i := len(top) - 1; i > at; i-- {
		if r := rows[i]; r.afterGap && r.filled() >= fill && !namesText(rows[at]) && (namesText(r) || r.filled() > rows[at].filled() && isHeaderAt(i)) {
			at = i
		}
	}
	switch {
	case at > 0 && namesText(rows[0]) && !rows[1].afterGap && !namesText(rows[at]) && !isHeaderAt(at):
		at = 0
	case isHeaderAt(at):
		if at+2 < len(rows) && namesText(rows[at+1]) && !namesText(rows[at]) && isHeaderAt(at+1) && hasRepeats(rows[at].cells) {
			at++ // names of groups of columns stand above the header
		}
	case at > 0 && (namesText(rows[at-1]) || rows[at-1].filled() >= max(2, fill-1) && isHeaderAt(at-1) || rows[at-1].cell(0) == "" && fill == 2 && isHeaderAt(at-1)):
		at--
	default:
		for l.title < at && rows[l.title].filled() == 1 && rows[l.title].err == nil && (len(rows[l.title].cells) == 1 || rows[l.title+1].afterGap) {
			l.title++
		}
		l.start = l.title
		return l
	}
	l.title, l.start = at, at+1
	for i := range rows[at].cells {
		l.header = append(l.header, rows[at].cell(i))
	}
	if body := rows[l.start:]; len(body) > 0 && isRowNamed(l.header, body) {
		l.header = slices.Insert(l.header, 0, "")
	}
	l.width = len(l.header)
	for l.subheads < 3 && l.start+1 < len(rows) && isSubhead(rows[at], rows[l.start], rows[l.start+1:]) {
		l.start, l.subheads = l.start+1, l.subheads+1
	}
	return l
}

// isRowNamed recognises R's habit of giving no name to the first column.
func isRowNamed(header []string, body []row) bool {
	return len(header) > 1 && len(body) > 2 && !slices.ContainsFunc(body, func(r row) bool {
		return len(r.cells) != len(header)+1 || r.cell(len(header)) == "" || strings.HasPrefix(r.cells[len(header)], " ")
	})
}

// isQuestion also knows a survey's question with the name of an item after it.
func isQuestion(cell string) bool {
	return strings.HasSuffix(cell, "?") || strings.HasSuffix(cell, "？") || strings.Contains(cell, "? [") || strings.Contains(cell, "? - ")
}

func hasRepeats(cells []string) bool {
	return len(slices.Compact(slices.Clone(cells))) < len(cells)
}

// isHeader reports whether a row differs from those below as names do from values.
func isHeader(r row, body []row) bool {
	if r.err != nil {
		return false
	}
	if namesText(r) {
		return true
	}
	var typedFor, typedAgainst, votes int
	counting := len(r.cells) > 2 // a data frame without names has ",0,1,2"
	for i, p := range profileColumns(body, len(r.cells)) {
		cell := r.cell(i)
		counting = counting && (i == 0 && cell == "" || i > 0 && cell == strconv.Itoa(i-1))
		switch {
		case guess.IsMissing(cell):
		case guess.IsNumber(cell) || guess.IsDate(cell):
			typedAgainst++
		case p.IsTyped():
			typedFor++
		case p.Values[cell] > 0:
			votes -= 2
		case isQuestion(cell) && p.Filled > 1 && !p.Mostly(isQuestion) && len(r.cells) > 1:
			votes++
		case len(p.Values)*2 <= p.Filled && (p.Filled > 0 || guess.IsName(cell)): // the cell is none of a few labels, however long it is
			if votes++; len(cell) > 40 && len(cell)*p.Filled > 2*p.Bytes {
				votes++
			}
		case !guess.IsName(cell):
			votes--
		case guess.IsKnownName(cell), p.IsProse() && strings.Contains(cell, "_") && !strings.Contains(cell, " "):
			votes++
		case p.IsProse() && !strings.Contains(cell, " ") && len(cell)*3*p.Filled < p.Bytes:
			votes++
		}
	}
	if typedFor+typedAgainst > 0 { // columns may be named by years, but then the first has a name
		years := typedAgainst > 1 && guess.IsKnownName(r.cell(0))
		return counting || years || typedFor > typedAgainst
	}
	return votes > 0
}

// declaration matches a unit in brackets, a dash for none, and the types and roles that Orange and others give a column.
var declaration = regexp.MustCompile(`^([\[(].{0,14}[\])]|-|[cdstmiw]|continuous|discrete|string|text|time|basket|class|meta|ignore|weight|` +
	`(int|float)\d*|integer|double|numeric|number|bool(ean)?|date(time)?|categor(y|ical)|nominal)$|^(\w+ )*\w+=\S+( \S+=\S+)*$`)

// isSubhead reports whether a row below the header says more of the columns, as
// units, types and labels do: its cells are unlike the values below them.
func isSubhead(header, r row, body []row) bool {
	declared, questions, wordings, aboveFigures := 0, 0, 0, map[string]int{}
	for i, p := range profileColumns(body, len(r.cells)) {
		switch cell := r.cell(i); {
		case cell != "-" && guess.IsMissing(cell):
		case guess.IsNumber(cell) || guess.IsDate(cell) || p.Values[cell] > 1 || p.Values[cell] > 0 && p.Filled < 4:
			return false
		case declaration.MatchString(cell) && (len(cell) > 1 || cell == "-" || p.Bytes > 2*p.Filled || p.IsTyped()):
			declared++
		case p.IsTyped() && (len(cell) <= 16 || strings.Contains(cell, " ")):
			aboveFigures[cell]++
		case isQuestion(cell) && !p.Mostly(isQuestion):
			questions++
		case len(p.Values) <= min(10, p.Filled/4) && len(cell)*p.Filled > 3*p.Bytes: // far longer than the few labels below
			wordings++
		}
	}
	fitting := declared
	for _, n := range aboveFigures {
		fitting += n
	}
	return fitting == r.filled() && (fitting > 1 || declared > 0 && !guess.IsName(r.cell(0)) || len(r.cells) > 1 && fitting > 0) ||
		declared > 1 && declared*3 >= r.filled()*2 || len(aboveFigures) > 1 || len(aboveFigures) > 0 && questions > 0 && !namesText(header) || wordings > 0 && questions > 0
}

// namesText reports whether a row is made of names, one of them a text column's.
func namesText(r row) bool {
	found := false
	for i := range r.cells {
		cell := strings.Trim(r.cell(i), `"`)
		if guess.IsNumber(cell) || guess.IsDate(cell) || len(cell) > 200 {
			return false
		}
		found = found || guess.NamesText(cell)
	}
	return found
}

// usualWidth is the commonest number of cells; of two such, the one lower down.
func usualWidth(rows []row) (width int) {
	counts := map[int]int{}
	for _, r := range rows {
		if counts[len(r.cells)]++; counts[len(r.cells)] >= counts[width] {
			width = len(r.cells)
		}
	}
	return width
}

// usualFill is the median number of filled cells in the lower half of rows.
func usualFill(rows []row) int {
	var fills []int
	for _, r := range rows[len(rows)/2:] {
		fills = append(fills, r.filled())
	}
	if slices.Sort(fills); len(fills) == 0 {
		return 0
	}
	return fills[len(fills)/2]
}
