package mail

import (
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
)

// mmdfLine stands before and after each message of an MMDF mailbox.
const mmdfLine = "\x01\x01\x01\x01"

func startsMailbox(text string) bool {
	text = strings.TrimLeft(text, "\r\n")
	if !strings.HasPrefix(text, "From ") {
		return strings.HasPrefix(text, mmdfLine)
	}
	first, rest, _ := strings.Cut(text, "\n")
	return len(first) < 300 && mailboxLine.MatchString(first) && (rest == "" || headerLine.MatchString(rest))
}

// readMailbox reads the dialects of RFC 4155. Some leave a body's "From " as it
// is, so such a line starts a message only if it has a date and a header follows.
func (p parser) readMailbox(lines *format.Lines) error {
	var message format.Text
	start := 0
	end := func() error {
		if start == 0 {
			return nil
		}
		r := p.parseMessage(&message)
		r.Line, start = start, 0
		return p.Emit(r)
	}
	headerFollows := func() bool {
		next, err := lines.Next()
		if err == nil {
			lines.PutBack([]string{next})
		}
		return headerLine.MatchString(next)
	}
	err := p.EachLine(lines, func(number int, line string) error {
		switch line = trimLine(line); {
		case line == mmdfLine:
			return end()
		case strings.HasPrefix(line, "From ") && (start == 0 || (mailboxLine.MatchString(line) || format.IsBlank(line[5:])) && headerFollows()):
			err := end()
			start = number
			return err
		case format.IsBlank(line):
			if start == 0 {
				return nil
			}
		case start == 0:
			start = number
		}
		if strings.HasPrefix(line, ">") && strings.HasPrefix(strings.TrimLeft(line, ">"), "From ") {
			line = line[1:]
		}
		message.AddLine(line)
		return nil
	})
	if err != nil {
		return err
	}
	return end()
}
