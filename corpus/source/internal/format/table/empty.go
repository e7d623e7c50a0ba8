package table

import "github.com/hdptopics/hdptopics/corpus/source/internal/format"

// emptyRows are the rows without a value that have been read and not yet announced.
// They give no document, but a table that is written again must have them.
type emptyRows []emptyRun

// An emptyRun is so many empty rows in a row, from a line on.
type emptyRun struct {
	line, rows int
	blank      bool // they have no separator, and so are rows only in a table of one column
}

// watch returns a source that tells e of its empty rows.
func (e *emptyRows) watch(source rows) rows {
	next := source.next
	source.next = func() (row, error) {
		r, err := next()
		if err == nil && r.isEmpty() {
			blank := source.separator != 0 && len(r.cells) < 2
			if n := len(*e) - 1; n >= 0 && (*e)[n].blank == blank && (*e)[n].line+(*e)[n].rows == r.line {
				(*e)[n].rows++
			} else {
				*e = append(*e, emptyRun{r.line, 1, blank})
			}
		}
		return r, err
	}
	return source
}

// announce begins those of a table's empty rows that come before a line.
func (e *emptyRows) announce(f *format.File, g *grid, line int) {
	for ; len(*e) > 0 && (*e)[0].line < line; *e = (*e)[1:] {
		if run := (*e)[0]; run.line > g.above && (!run.blank || g.width == 1) {
			for range run.rows {
				f.BeginRow(format.Row{Columns: g.names})
			}
		}
	}
}
