package findings

import (
	"strings"
	"testing"
	"time"

	"github.com/hdptopics/hdptopics/corpus"
)

func TestStrayDates(t *testing.T) {
	for _, c := range []struct {
		others string // beside 100 documents from March 2025
		want   string
		strays int
	}{
		{"1970-01-01", "2025-03-01 2025-03-28", 1},
		{"2052-03-05 2024-03-09 2025-05-01", "2025-03-01 2025-05-01", 2},
		{strings.Repeat("1970-01-01 ", 30), "2025-03-01 2025-03-28", 30},
		{strings.Repeat("2020-06-01 ", 30), "2020-06-01 2025-03-28", 0}, // an earlier wave of a survey
	} {
		var rows []corpus.Row
		for i := range 100 {
			rows = append(rows, corpus.Row{Time: time.Date(2025, 3, 1+i%28, 10, 0, 0, 0, time.UTC)})
		}
		for day := range strings.FieldsSeq(c.others) {
			when, _ := time.Parse(time.DateOnly, day)
			rows = append(rows, corpus.Row{Time: when})
		}
		s, notes := spanOf(rows), strings.Join(TimeNotes(rows), "")
		if got := s.first.Format(time.DateOnly) + " " + s.last.Format(time.DateOnly); got != c.want || len(s.strays) != c.strays || strings.Contains(notes, c.others[:10]) != (c.strays > 0) {
			t.Errorf("%.40s: the span is %s with %d strays; %s", c.others, got, len(s.strays), notes)
		}
	}
}
