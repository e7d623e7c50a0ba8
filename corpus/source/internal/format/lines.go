package format

import (
	"bufio"
	"io"
	"strings"
)

// Lines reads lines of any length up to MaxRecord.
type Lines struct {
	src    *bufio.Reader
	Number int      // of the latest line, from 1
	ahead  []string // lines that were put back
	err    error
}

// NewLines returns a reader of the lines of src.
func NewLines(src *bufio.Reader) *Lines { return &Lines{src: src} }

// Lines returns the lines of the file's text.
func (f *File) Lines() *Lines { return NewLines(f.Text()) }

// Next returns a line without its end. A line that is too long is passed over
// and gives ErrRecordSize; any other error, io.EOF included, is final.
func (l *Lines) Next() (string, error) {
	if len(l.ahead) > 0 {
		line := l.ahead[0]
		l.ahead = l.ahead[1:]
		l.Number++
		return line, nil
	}
	if l.err != nil {
		return "", l.err
	}
	var pieces []string
	piece, err := l.src.ReadSlice('\n')
	size := len(piece)
	for ; err == bufio.ErrBufferFull; size += len(piece) {
		if size <= MaxRecord {
			pieces = append(pieces, string(piece))
		}
		piece, err = l.src.ReadSlice('\n')
	}
	if l.err = err; err == nil {
		piece = piece[:len(piece)-1]
	} else if err != io.EOF || size == 0 {
		return "", err
	}
	l.Number++
	switch {
	case size > MaxRecord:
		return "", ErrRecordSize
	case pieces == nil:
		return string(piece), nil
	}
	return strings.Join(append(pieces, string(piece)), ""), nil
}

// PutBack makes Next return the latest lines again.
func (l *Lines) PutBack(lines []string) {
	if len(lines) > 0 {
		l.ahead = append(lines, l.ahead...)
		l.Number -= len(lines)
	}
}

// EachLine calls do for every line of l, until do fails. A line that is too
// long becomes an unreadable document.
func (f *File) EachLine(l *Lines, do func(number int, line string) error) error {
	for {
		line, err := l.Next()
		switch err {
		case nil:
			err = do(l.Number, line)
		case ErrRecordSize:
			err = f.Reject(l.Number, err)
		case io.EOF:
			return nil
		}
		if err != nil {
			return err
		}
	}
}

// IsBlank reports whether s is only white space.
func IsBlank(s string) bool { return strings.TrimSpace(s) == "" }

// FirstLines returns up to n lines of text that are not blank, trimmed.
func FirstLines(text string, n int) (lines []string) {
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" {
			if lines = append(lines, line); len(lines) == n {
				break
			}
		}
	}
	return lines
}

// IsFence reports whether a line opens or closes a Markdown code block, as
// around data that was copied from a chat or a README.
func IsFence(line string) bool {
	return strings.HasPrefix(line, "```") && !strings.ContainsAny(strings.TrimSpace(line[3:]), " ,;\t`")
}
