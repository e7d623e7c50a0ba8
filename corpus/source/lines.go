package source

import (
	"bufio"
	"io"
	"strings"
)

// A lineReader reads lines of any length up to maxRecord.
type lineReader struct {
	src    *bufio.Reader
	number int      // of the latest line, from 1
	ahead  []string // lines that were put back
	err    error
}

// next returns a line without its end. A line that is too long is passed over
// and gives errRecordSize; any other error, io.EOF included, is final.
func (l *lineReader) next() (string, error) {
	if len(l.ahead) > 0 {
		line := l.ahead[0]
		l.ahead = l.ahead[1:]
		l.number++
		return line, nil
	}
	if l.err != nil {
		return "", l.err
	}
	var pieces []string
	piece, err := l.src.ReadSlice('\n')
	size := len(piece)
	for ; err == bufio.ErrBufferFull; size += len(piece) {
		if size <= maxRecord {
			pieces = append(pieces, string(piece))
		}
		piece, err = l.src.ReadSlice('\n')
	}
	if l.err = err; err == nil {
		piece = piece[:len(piece)-1]
	} else if err != io.EOF || size == 0 {
		return "", err
	}
	l.number++
	switch {
	case size > maxRecord:
		return "", errRecordSize
	case pieces == nil:
		return string(piece), nil
	}
	return strings.Join(append(pieces, string(piece)), ""), nil
}

// putBack makes next return the latest lines again.
func (l *lineReader) putBack(lines []string) {
	if len(lines) > 0 {
		l.ahead = append(lines, l.ahead...)
		l.number -= len(lines)
	}
}

// eachLine calls do for every line of l, until do fails. A line that is too
// long becomes an unreadable document.
func (f *file) eachLine(l *lineReader, do func(number int, line string) error) error {
	for {
		line, err := l.next()
		switch err {
		case nil:
			err = do(l.number, line)
		case errRecordSize:
			err = f.reject(l.number, err)
		case io.EOF:
			return nil
		}
		if err != nil {
			return err
		}
	}
}

func isBlank(s string) bool { return strings.TrimSpace(s) == "" }

// firstLines returns up to n lines of text that are not blank, trimmed.
func firstLines(text string, n int) (lines []string) {
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" {
			if lines = append(lines, line); len(lines) == n {
				break
			}
		}
	}
	return lines
}

// isFence reports whether a line opens or closes a Markdown code block, as
// around data that was copied from a chat or a README.
func isFence(line string) bool {
	return strings.HasPrefix(line, "```") && !strings.ContainsAny(strings.TrimSpace(line[3:]), " ,;\t`")
}
