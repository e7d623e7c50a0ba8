package json

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
)

var errNotJSON = errors.New("not JSON")

// A splitter cuts a stream into JSON records: values on lines of their own,
// one after another, or in an outer array. Unlike a json.Decoder it finds the
// next record after a broken one. It checks only that brackets pair up.
type splitter struct {
	src     *bufio.Reader
	line    int  // the current one, from 1
	inArray bool // within the outer array
	oneLine bool // records have kept to their lines, so a line end cuts one off
	buffer  []byte
}

// A jsonValue is a record's text, or the reason why there is none.
type jsonValue struct {
	text string
	line int
	err  error
	time string // of the record that it is a part of

	members object // if they have been parsed; valid until the next value
}

// next returns io.EOF at the end.
func (s *splitter) next() (jsonValue, error) {
	for {
		c, err := s.src.ReadByte()
		switch {
		case err == io.EOF && s.inArray:
			s.inArray = false
			return jsonValue{line: s.line, err: format.ErrCutOff}, nil
		case err != nil:
			return jsonValue{}, err
		case c == '\n':
			s.line++
		case c <= ' ' || c == ',' || c == ';' || c == 0x1E:
		case c == '[' && !s.inArray:
			s.inArray, s.oneLine = true, false
		case c == ']' && s.inArray:
			s.inArray = false
		case c == '{' || c == '[' || c == '"':
			s.src.UnreadByte()
			return s.value()
		default:
			s.src.UnreadByte()
			if junk := s.skipJunk(); !isJSONDecoration(junk) {
				return jsonValue{line: s.line, err: errNotJSON}, nil
			}
		}
	}
}

// isAtEnd reports whether no value follows.
func (s *splitter) isAtEnd() bool {
	rest, err := s.src.Peek(64)
	return err == io.EOF && len(bytes.Trim(rest, "] \t\r\n")) == 0
}

// isJSONDecoration knows what people and exports put around JSON.
func isJSONDecoration(s string) bool {
	return strings.HasPrefix(s, "//") || strings.HasPrefix(s, "#") || format.IsFence(s) || strings.HasPrefix(s, archivePrefix)
}

// skipJunk passes over the rest of the line, of an array's element, or of the
// left side of an assignment, and returns the start of that.
func (s *splitter) skipJunk() string {
	var start []byte
	for {
		c, err := s.src.ReadByte()
		if err != nil || c == '=' && bytes.HasPrefix(start, []byte(archivePrefix)) {
			return string(start)
		}
		if c == '\n' || s.inArray && (c == ',' || c == ']') && !bytes.HasPrefix(start, []byte("//")) {
			s.src.UnreadByte()
			return string(start)
		}
		if len(start) < 64 {
			start = append(start, c)
		}
	}
}

// value reads an object, an array or a string.
func (s *splitter) value() (jsonValue, error) {
	v := jsonValue{line: s.line}
	s.buffer = s.buffer[:0]
	var state scanner
	for size, done := 0, false; !done; {
		if _, err := s.src.Peek(1); err == io.EOF {
			v.err, s.inArray = cmp.Or(v.err, format.ErrCutOff), false
			break
		} else if err != nil {
			return v, err
		}
		chunk, _ := s.src.Peek(s.src.Buffered())
		if end := bytes.IndexByte(chunk, '\n'); end >= 0 {
			chunk = chunk[:end+1]
		}
		var n int
		n, done = state.scan(chunk)
		if size += n; size > format.MaxRecord {
			v.err = format.ErrRecordSize
		} else if state.deepest > format.MaxNesting {
			v.err = format.ErrNesting
		} else {
			s.buffer = append(s.buffer, chunk[:n]...)
		}
		endsLine := chunk[n-1] == '\n'
		s.src.Discard(n)
		if !done && endsLine {
			if s.line++; s.line == v.line+1 && !s.inArray && s.isCutOff(state) {
				v.err = cmp.Or(v.err, format.ErrCutOff)
				return v, nil
			}
		}
	}
	s.oneLine = s.line == v.line && !s.inArray
	if v.err == nil {
		v.text = string(s.buffer)
	}
	return v, nil
}

// isCutOff tells a broken line of JSON Lines from the first of an indented record.
func (s *splitter) isCutOff(state scanner) bool {
	text := bytes.TrimSpace(s.buffer)
	if len(text) <= 1 && !state.inString {
		return false
	}
	if state.inString || s.oneLine {
		return true
	}
	next, _ := s.src.Peek(1)
	return string(next) == "{" && !bytes.HasSuffix(text, []byte("[")) && !bytes.HasSuffix(text, []byte("},"))
}

// A scanner follows strings and brackets.
type scanner struct {
	depth, deepest    int
	inString, escaped bool
}

// scan returns how much of text belongs to the value, and whether that ends it.
func (s *scanner) scan(text []byte) (n int, done bool) {
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case s.escaped:
			s.escaped = false
		case s.inString:
			for c != '"' && c != '\\' && i+1 < len(text) {
				i++
				c = text[i]
			}
			s.escaped, s.inString = c == '\\', c != '"'
			if !s.inString && s.depth == 0 {
				return i + 1, true
			}
		case c == '"':
			s.inString = true
		case c == '{' || c == '[':
			s.depth++
			s.deepest = max(s.deepest, s.depth)
		case c == '}' || c == ']':
			if s.depth--; s.depth == 0 {
				return i + 1, true
			}
		}
	}
	return len(text), false
}
