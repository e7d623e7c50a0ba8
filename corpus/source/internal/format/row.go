package format

// A Row is all the cells of a table's row, or all the fields of a JSON or XML record.
type Row struct {
	Columns []string // the same slice for as long as the names stay the same
	Cells   []string // by column; a broken row may have more or fewer
	Hidden  []int    // columns that the documents do not carry, such as those of their text
	Sparse  bool     // the file's other rows may have other columns
}
