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
		case strings.Trim(line, "| \t") == "" || isFence(line):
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
	// A spreadsheet may have quoted the whole line, or the text.
	r.id, line, _ = strings.Cut(unquote(strings.TrimSpace(line)), "|")
	r.time, r.text, ok = strings.Cut(line, "|")
	r.text = unquote(r.text)
	return r, ok
}

// unquote undoes the quoting of a CSV cell, where there was a need for it.
func unquote(s string) string {
	if len(s) < 2 || s[0] != '"' || s[len(s)-1] != '"' {
		return s
	}
	inner := s[1 : len(s)-1]
	if !strings.ContainsAny(inner, `"|`) || strings.Contains(strings.ReplaceAll(inner, `""`, ""), `"`) {
		return s
	}
	return strings.ReplaceAll(inner, `""`, `"`)
}

// isPiped leaves to the CSV reader what has a header, a title, more columns, or
// quoted texts of several lines.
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
		} else if i == 0 || strings.Contains(lines[i-1], `|"`) && strings.Count(lines[i-1], `"`)%2 == 1 {
			return false
		}
	}
	return fitting*2 > len(lines) && (wider < fitting || f.live)
}
