package format

import "strings"

// Text gathers the lines of one record, up to MaxRecord.
type Text struct {
	lines    strings.Builder
	tooLarge bool
}

// AddLine adds a line and its end.
func (t *Text) AddLine(line string) {
	if t.tooLarge = t.tooLarge || t.lines.Len()+len(line) > MaxRecord; !t.tooLarge {
		t.lines.WriteString(line)
		t.lines.WriteByte('\n')
	}
}

// Len is the number of bytes gathered.
func (t *Text) Len() int { return t.lines.Len() }

// Take returns the text, or ErrRecordSize, and starts anew.
func (t *Text) Take() (string, error) {
	defer func() { *t = Text{} }()
	if t.tooLarge {
		return "", ErrRecordSize
	}
	return t.lines.String(), nil
}
