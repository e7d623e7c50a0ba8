package report

import (
	"math"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/rivo/uniseg"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

func wholePercent(share float64) int { return int(math.Round(100 * share)) }

// brief writes three significant digits.
func brief(x float64) string {
	if x >= 999.5 && x < 1e15 {
		return prose.Number(int(x + 0.5))
	}
	return strconv.FormatFloat(x, 'g', 3, 64)
}

// periodName turns "2015-03" into "Mar 2015", and so for the other units.
func periodName(period hdptopics.Slice) string {
	if year, quarter, ok := strings.Cut(period.Name, "-Q"); ok {
		return "Q" + quarter + " " + year
	} else if strings.HasSuffix(period.Name, "s") {
		return period.Name
	}
	return dateLike(period, period.Start)
}

// dateLike writes a time as precisely as a period is named.
func dateLike(period hdptopics.Slice, t time.Time) string {
	switch len(period.Name) {
	case len("2006"), len("2000s"):
		return t.Format("2006")
	case len("2006-01"): // or a quarter
		return t.Format("Jan 2006")
	case len(time.DateOnly):
		return t.Format("2 Jan 2006")
	}
	return t.Format("2 Jan 2006 15:04")
}

// spanName writes the time from start to before end, without repeating the year or the month.
func spanName(start, end time.Time) string {
	const day, date = 24 * time.Hour, "2 Jan 2006"
	last := end.Add(-day)
	switch {
	case !start.Truncate(day).Equal(start) || !end.Truncate(day).Equal(end):
		return start.Format(date+" 15:04") + " to " + end.Format("2 Jan 15:04")
	case last.Equal(start):
		return start.Format(date)
	case last.Year() != start.Year():
		return start.Format(date) + " to " + last.Format(date)
	case last.Month() != start.Month():
		return start.Format("2 Jan") + " to " + last.Format(date)
	}
	return start.Format("2") + " to " + last.Format(date)
}

// The most bytes of one text that the page shows.
const (
	nameBytes    = 120
	excerptBytes = 900
)

// clip cuts a text between grapheme clusters, to about limit bytes.
func clip(text string, limit int) string {
	text = strings.ToValidUTF8(text, "\uFFFD")
	if len(text) <= limit {
		return text
	}
	end := 0
	for g := uniseg.NewGraphemes(text); g.Next() && end+len(g.Str()) <= limit; {
		end += len(g.Str())
	}
	return text[:end] + "…"
}

// shortenLinks keeps only the hosts of links, so that an example fits on a line.
func shortenLinks(text string) string {
	if !strings.Contains(text, "://") {
		return text
	}
	words := strings.Split(text, " ")
	for i, word := range words {
		scheme, rest, _ := strings.Cut(word, "://")
		host, path, _ := strings.Cut(rest, "/")
		if (scheme == "http" || scheme == "https") && path != "" && len(path) == utf8.RuneCountInString(path) { // else it may run into text without spaces
			words[i] = host + "/…"
		}
	}
	return strings.Join(words, " ")
}
