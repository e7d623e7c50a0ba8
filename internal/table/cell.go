package table

import "strings"

// TextCell returns a user's text as a cell of a CSV file that we write. A leading
// apostrophe keeps a spreadsheet from running it as a formula.
func TextCell(s string) string {
	if strings.IndexAny(s, "=+-@\t\r") == 0 {
		return "'" + s
	}
	return s
}
