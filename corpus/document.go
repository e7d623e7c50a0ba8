package corpus

import (
	"bytes"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// A Document is one text as a reader found it.
type Document struct {
	ID     string    // the user's own id, else the file and line
	Source string    // where it was read: "file" or "file:line"
	Text   string    // valid UTF-8, or close to it
	Group  string    // its subfolder or group field; may be empty
	Time   time.Time // zero when unknown

	// Unit, if not empty, is shared by the documents that count as one sample in
	// intervals and tests, such as the passages of a file or the posts of an author.
	Unit string

	// Values are the other cells of the document's row, such as a region or a
	// rating, and Columns their names. Documents may share either slice.
	Columns, Values []string

	// Record is the number of that row, line or file in the input, from 1, or 0 if
	// unknown. Records that gave no document are counted too.
	Record int

	// Terms, when not nil, are modelled as they are and Text is only shown.
	// Token files and bags of words set them. A [Build] may read them until it
	// returns, so one slice cannot serve two documents.
	Terms []string

	// Vector, when not nil, is the caller's own sentence vector for the text. It is
	// for the whole text, which is then not cut into passages, and it can stand in
	// for the words, so a [Build] gives the document a bag even if that is empty.
	Vector []float32

	// Err, when not nil, says why the record could not be read. The document
	// keeps its row and stays out of the fit.
	Err error
}

// The lengths of an excerpt in characters. A text's holds a whole post. Terms
// get a line: they are all in the bag, and a post of them would outweigh it.
const maxExcerpt, maxTermsExcerpt = 280, 80

// Excerpt returns the start of the document on one line, or the cause if it is
// unreadable. It is cut after 280 characters, or after 80 if there are Terms.
func (d Document) Excerpt() string { return string(d.appendExcerpt(nil)) }

func (d Document) appendExcerpt(out []byte) []byte {
	if d.Err != nil {
		return append(out, d.Err.Error()...)
	}
	text, most := d.Text, maxExcerpt
	if d.Terms != nil {
		most = maxTermsExcerpt
	}
	if text == "" {
		text = strings.Join(d.Terms[:min(len(d.Terms), most)], " ")
	}
	if len(text) <= most && isPlainLine(text) {
		return append(out, text...)
	}
	start, length, gap := len(out), 0, false
	for _, r := range text {
		if r <= ' ' || r >= 0x7f && (unicode.IsSpace(r) || unicode.IsControl(r)) {
			gap = length > 0
			continue
		}
		if length >= most {
			// End on a whole word if one ends near.
			if i := bytes.LastIndexByte(out[start:], ' '); !gap && i >= 0 && len(out)-start-i < 30 {
				out = out[:start+i]
			}
			return append(out, "…"...)
		}
		if gap {
			out, length, gap = append(out, ' '), length+1, false
		}
		out, length = utf8.AppendRune(out, r), length+1
	}
	return out
}

// isPlainLine reports whether text is printable ASCII with single spaces inside, as most posts are.
func isPlainLine(text string) bool {
	for i := range len(text) {
		if text[i]-' ' > '~'-' ' {
			return false
		}
	}
	return !strings.HasPrefix(text, " ") && !strings.HasSuffix(text, " ") && !strings.Contains(text, "  ")
}
