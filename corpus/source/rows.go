package source

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/guess"
	"github.com/hdptopics/hdptopics/internal/text/prose"
	"github.com/hdptopics/hdptopics/internal/text/value"
)

// A Row is a row of a table or a record of JSON or XML, with its cells as they
// are written. A record of any other format has the columns id, source, group,
// time and text. The columns of Options.NameFields come last.
type Row struct {
	Columns, Cells []string // equally long

	// Before is the number of documents that come before the row's own. A row may
	// give several documents, or none.
	Before int
}

var plainColumns = []string{"id", "source", "group", "time", "text"}

// rowSettings are the options that name columns.
type rowSettings struct {
	where      []condition
	nameFields []string
	group      string // GroupField, if it is more than a format can find
	time       string // TimeField, if it is one of nameFields
}

// parseRows also tells the formats which of the fields are left to them.
func (o Options) parseRows(forFormats *format.Options) (s rowSettings, err error) {
	if s.where, err = parseWhere(o.Where); err != nil {
		return s, err
	}
	if s.nameFields = splitNames(o.NameFields); slices.Contains(s.nameFields, "") {
		return s, format.OptionErrorf("--name-fields %q has an empty name", o.NameFields)
	}
	if strings.Contains(o.GroupField, ",") || slices.Contains(s.nameFields, o.GroupField) {
		s.group, forFormats.GroupField = o.GroupField, format.NoField
	}
	if slices.Contains(s.nameFields, o.TimeField) {
		s.time, forFormats.TimeField = o.TimeField, format.NoField
	}
	forFormats.AllFields = o.EachRow != nil
	forFormats.Asked = slices.Concat(o.Fields, splitNames(o.UnitField), splitNames(s.group))
	for _, c := range s.where {
		forFormats.Asked = append(forFormats.Asked, c.column)
	}
	return s, nil
}

func splitNames(list string) []string {
	if list == "" || list == format.NoField {
		return nil
	}
	names := strings.Split(list, ",")
	for i := range names {
		names[i] = strings.TrimSpace(names[i])
	}
	return names
}

// A rowCount is what a run has seen of rows and of the columns that the options name.
type rowCount struct {
	rows, chosen, leftOut int
	nameParts             int      // in the first file's name
	columns               []string // the first few
	sought                []*sought
	examples              []string // of the values of the first column of Where
}

type sought struct {
	flag, column string
	found        bool
}

// A rowState is the row that a file's records come from at present.
type rowState struct {
	tabular   bool // the format announces its rows
	row       format.Row
	names     []string // the row's columns, and then the name fields
	nameCells []string
	places    map[string]int // in names, of the columns that have been sought
}

// BeginRow implements [format.Output].
func (o *output) BeginRow(row format.Row) {
	o.tabular = true
	o.setRow(row)
	if o.Per != format.PerFile {
		o.countRow(o.names, row.Cells, len(row.Columns))
	}
}

func (o *output) setRow(row format.Row) {
	if o.places == nil {
		o.nameCells = o.cutName()
	}
	if o.places == nil || !slices.Equal(row.Columns, o.row.Columns) {
		o.names, o.places = slices.Concat(row.Columns, o.nameFields), map[string]int{}
		for _, name := range o.names {
			if len(o.seen.columns) < 100 && !slices.Contains(o.seen.columns, name) {
				o.seen.columns = append(o.seen.columns, name)
			}
		}
	}
	o.row = row
}

// cutName returns the cells of Options.NameFields.
func (o *output) cutName() []string {
	if o.nameFields == nil {
		return nil
	}
	cells, parts := make([]string, len(o.nameFields)), strings.Split(o.file.Stem(), "_")
	if len(parts) < len(cells) {
		o.Warn(0, "the name has %s between underscores, so the %d columns of --name-fields are empty", prose.Count(len(parts), "part"), len(cells))
		return cells
	}
	if o.seen.nameParts = cmp.Or(o.seen.nameParts, len(parts)); len(parts) != o.seen.nameParts {
		o.Warn(0, "the name has %d parts between underscores and an earlier one %d, so --name-fields may take the wrong ones", len(parts), o.seen.nameParts)
	}
	copy(cells, parts)
	return cells
}

// countRow gives a row its number, and shows it to Options.EachRow. Cells
// beyond the width are joined to the last one.
func (o *output) countRow(names, cells []string, width int) {
	if o.seen.rows++; o.EachRow == nil {
		return
	}
	all := make([]string, width, len(names))
	if copy(all, cells); len(cells) > width && width > 0 {
		all[width-1] += strings.TrimRight(","+strings.Join(cells[width:], ","), ",")
	}
	if err := o.EachRow(Row{names, append(all, o.nameCells...), o.documents}); err != nil {
		o.fail(err)
	}
}

// choose gives a record the group, time and unit that the options ask for, and
// reports whether Options.Where lets it be read. A whole record is all of its file.
func (o *output) choose(r *format.Record, whole bool) bool {
	if !o.tabular && o.places == nil {
		o.setRow(format.Row{})
	}
	if r.Err == nil || errors.Is(r.Err, format.ErrNoField) {
		if o.rowSettings.group != "" {
			r.Group = o.joinedCells("group-field", o.rowSettings.group, r)
		}
		if o.rowSettings.time != "" {
			r.Time = o.cell("time-field", o.rowSettings.time, r)
		}
		if o.UnitField != "" && o.UnitField != format.NoField {
			if unit := value.Key(guess.WholeNumber(o.joinedCells("unit-field", o.UnitField, r))); unit != "" {
				r.Unit = "=" + unit // unlike the name of any file
			}
		}
	}
	if !o.tabular && (o.Per != format.PerFile || whole) {
		o.countPlainRow(r)
	}
	if r.Err != nil && !errors.Is(r.Err, format.ErrNoField) {
		return true // its cells cannot be trusted, and the error must be seen
	}
	chosen := true
	for i, c := range o.where {
		cell := o.cell("where", c.column, r)
		if chosen = c.holds(cell) && chosen; i == 0 && o.seen.chosen == 0 && len(o.seen.examples) < 10 && !slices.Contains(o.seen.examples, format.Quoted(cell)) {
			o.seen.examples = append(o.seen.examples, format.Quoted(cell))
		}
	}
	if chosen {
		o.seen.chosen++
	} else {
		o.seen.leftOut++
		o.Ignore("record| that --where leaves out")
	}
	return chosen
}

// countPlainRow counts a record that is no row of a table.
func (o *output) countPlainRow(r *format.Record) {
	if o.EachRow == nil {
		o.seen.rows++
		return
	}
	place := o.place(r.Line)
	cells := []string{cmp.Or(r.ID, place), place, o.groupOf(r), o.time(r), r.Text}
	o.countRow(slices.Concat(plainColumns, o.nameFields), cells, len(cells))
}

// joinedCells returns the cells of one column or of several, as in "north / 2024".
// It is empty if any is missing.
func (o *output) joinedCells(flag, columns string, r *format.Record) string {
	if o.find(columns) >= 0 {
		return o.cell(flag, columns, r)
	}
	cells := splitNames(columns)
	for i, column := range cells {
		cells[i] = o.cell(flag, column, r)
	}
	if slices.ContainsFunc(cells, func(cell string) bool { return value.Key(cell) == "" }) {
		return ""
	}
	return strings.Join(cells, " / ")
}

// find returns the place of a column in names, or -1.
func (o *output) find(column string) int {
	i, known := o.places[column]
	if !known {
		i = guess.FindColumn(o.names, column)
		o.places[column] = i
	}
	return i
}

// cell returns the present row's cell in a column that a flag names. A record's
// group stands in for a column of that name.
func (o *output) cell(flag, column string, r *format.Record) string {
	at := slices.IndexFunc(o.seen.sought, func(s *sought) bool { return s.flag == flag && s.column == column })
	if at < 0 {
		at, o.seen.sought = len(o.seen.sought), append(o.seen.sought, &sought{flag: flag, column: column})
	}
	s, i, cell := o.seen.sought[at], o.find(column), ""
	switch {
	case i >= len(o.row.Columns):
		cell = o.nameCells[i-len(o.row.Columns)]
	case i >= 0 && i < len(o.row.Cells):
		cell = strings.TrimSpace(o.row.Cells[i])
	case i >= 0, o.row.Sparse && column != "group":
	case column == "group":
		if cell = o.groupOf(r); cell != "" && !slices.Contains(o.seen.columns, column) {
			o.seen.columns = append(o.seen.columns, column)
		}
	case o.file.Set.Alone():
		o.fail(placeError(o.file.Name, o.seen.unknown(s)))
	default:
		o.Warn(0, "there is no column %s, so its value counts as missing (--%s)", format.Quoted(column), flag)
	}
	s.found = s.found || i >= 0 || cell != ""
	return cell
}

// values returns the cells that a document carries: all but the hidden ones.
func (o *output) values() []string {
	if len(o.names) == 0 {
		return nil
	}
	values := make([]string, len(o.row.Columns), len(o.names))
	if o.Per != format.PerFile { // else the document is of many rows
		copy(values, o.row.Cells)
	}
	for _, i := range o.row.Hidden {
		values[i] = ""
	}
	return append(values, o.nameCells...)
}

func (c *rowCount) unknown(s *sought) error {
	if c.columns == nil {
		return format.OptionErrorf("--%s %q is not a column: the input has none, but --name-fields makes them of the files' names", s.flag, s.column)
	}
	return format.OptionErrorf("--%s %q is not among %s", s.flag, s.column, format.Listed(c.columns))
}

// check reports a column that no row had, and conditions that no row met.
func (c *rowCount) check(where []condition) error {
	for _, s := range c.sought {
		if !s.found {
			return c.unknown(s)
		}
	}
	if c.chosen == 0 && c.leftOut > 0 {
		return fmt.Errorf("--where leaves none of the %s; %s has values such as %s", prose.Count(c.leftOut, "record"), where[0].column, strings.Join(c.examples, ", "))
	}
	return nil
}
