package table

import (
	"errors"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/guess"
)

// Piped is lines of id|date|text.
var Piped = &format.Format{Name: "piped", Label: "id|date|text lines", Is: isPiped, Read: readPiped}

var errNotPiped = errors.New("not of the form id|date|text")

// readPiped reads lines of id|date|text. The text may hold more bars.
func readPiped(f *format.File) error {
	return f.EachLine(f.Lines(), func(number int, line string) error {
		r, ok := cutPiped(line)
		switch {
		case strings.Trim(line, "| \t") == "" || format.IsFence(line):
			f.Ignore("blank line")
			return nil
		case !ok:
			return f.Reject(number, errNotPiped)
		case number == 1 && guess.NamesText(r.Text) && !guess.IsDate(r.Time):
			return nil // a header
		}
		if f.IDField == format.NoField {
			r.ID = ""
		}
		if f.TimeField == format.NoField {
			r.Time = ""
		}
		r.Line = number
		return f.Emit(r)
	})
}

func cutPiped(line string) (r format.Record, ok bool) {
	// A spreadsheet may have quoted the whole line, or the text.
	r.ID, line, _ = strings.Cut(unquote(strings.TrimSpace(line)), "|")
	r.Time, r.Text, ok = strings.Cut(line, "|")
	r.Text = unquote(r.Text)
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
func isPiped(f *format.File) bool {
	if !strings.Contains(f.Preview, "|") || f.TextField != "" || f.GroupField != "" && f.GroupField != format.NoField {
		return false
	}
	lines := format.FirstLines(f.HeadLines(), 50)
	fitting, wider := 0, 0
	for i, line := range lines {
		r, ok := cutPiped(line)
		if ok && !strings.ContainsAny(strings.TrimSpace(r.ID), " \t,;") && guess.IsDate(strings.TrimSpace(r.Time)) {
			fitting++
			if strings.Contains(r.Text, "|") || guess.IsNumber(r.Text) {
				wider++
			}
		} else if i == 0 || strings.Contains(lines[i-1], `|"`) && strings.Count(lines[i-1], `"`)%2 == 1 {
			return false
		}
	}
	return fitting*2 > len(lines) && (wider < fitting || f.Live)
}
