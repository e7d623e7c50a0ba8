package source

import (
	"errors"
	"strings"
)

var errNotPiped = errors.New("not of the form id|date|text")

// readPiped reads lines of id|date|text. The text may hold more bars.
func readPiped(f *file) error {
	return f.eachLine(f.lines(), func(number int, line string) error {
		r, ok := cutPiped(line)
		switch {
		case isBlank(line):
			f.ignored.add("blank line")
			return nil
		case !ok:
			return f.reject(number, errNotPiped)
		case number == 1 && rank(textNames, r.text) >= 0 && !isDate(r.time):
			return nil // a header
		}
		if f.IDField == noField {
			r.id = ""
		}
		if f.TimeField == noField {
			r.time = ""
		}
		r.line = number
		return f.emit(r)
	})
}

func cutPiped(line string) (r record, ok bool) {
	line = strings.TrimSpace(line)
	// A spreadsheet that took the line for one cell may have quoted it.
	if n := len(line); n > 1 && line[0] == '"' && line[n-1] == '"' && !strings.Contains(line, `"|"`) {
		line = strings.ReplaceAll(line[1:n-1], `""`, `"`)
	}
	r.id, line, _ = strings.Cut(line, "|")
	r.time, r.text, ok = strings.Cut(line, "|")
	return r, ok
}

func isPiped(f *file) bool {
	if !strings.Contains(f.preview, "|") || f.TextField != "" || f.GroupField != "" && f.GroupField != noField {
		return false
	}
	lines := firstLines(f.headLines(), 50)
	fitting, wider := 0, 0
	for i, line := range lines {
		r, ok := cutPiped(line)
		if ok && !strings.ContainsAny(strings.TrimSpace(r.id), " \t,;") && isDate(strings.TrimSpace(r.time)) {
			fitting++
			if strings.Contains(r.text, "|") || isNumber(r.text) {
				wider++
			}
		} else if i == 0 && ok && isName(r.id) && isName(r.time) {
			return false // a header, so the columns can be chosen by name
		}
	}
	return fitting*2 > len(lines) && (wider < fitting || f.live)
}
