package corpus

import "time"

// A Document is one text as a reader found it.
type Document struct {
	ID     string    // the user's own id, else the file and line
	Source string    // where it was read: "file" or "file:line"
	Text   string    // valid UTF-8, or close to it
	Group  string    // its subfolder or group field; may be empty
	Time   time.Time // zero when unknown

	// Terms, when not nil, are modelled as they are and Text is only shown.
	// Token files and bags of words set them.
	Terms []string

	// Err, when not nil, says why the record could not be read. The document
	// keeps its row and stays out of the fit.
	Err error
}
