// Package export writes a model as JSON, CSV, word clouds, a report and the
// formats of other tools, and puts sets of files into an output folder whole.
package export

import "io"

// A File is a result that has yet to be written. Files of one set are written
// at the same time, so Write must not change anything that another reads.
type File struct {
	Name  string // a slash-separated path within the output folder
	Write func(io.Writer) error
}
