package table

import (
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
)

// WebOfScience is that database's tab-delimited file. It quotes nothing, and has
// more commas and semicolons than tabs, so its dialect is not left to a guess.
var WebOfScience = &format.Format{
	Label: "TSV", HasFields: true,
	Is: func(f *format.File) bool {
		return strings.HasPrefix(f.Preview, "PT\t") && strings.Contains(format.FirstLines(f.Preview, 1)[0], "\tTI\t") && !strings.Contains(f.Preview, "\"\"") // a spreadsheet has added quotes
	},
	Read: func(f *format.File) error { return readRows(f, dialect{separator: '\t'}.rows(f, f.Text())) },
}
