package guess

import (
	"cmp"
	"regexp"
	"strings"
	"time"

	"github.com/hdptopics/hdptopics/corpus/source/internal/dates"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
)

// time returns the columns that give a record's time, for JoinTime, or nil: a
// date, or a year with any month and day; and then any time of day.
func (t table) time() []int {
	found := only(t.best(func(i int) int { return t[i].dateScore() }))
	if found == nil {
		found = t.dateInParts()
	}
	if found == nil { // values that are not understood get a warning each
		return only(t.bestNamed(timeNames, func(i int) bool { return t[i].Filled > 0 && !t[i].IsTyped() && !t[i].Mostly(IsClock) }))
	}
	date := t[found[0]]
	if len(found) == 2 || len(found) == 1 && date.Mostly(isYear) || date.Mostly(hasClock) {
		if parts := t.dateInParts(); date.Mostly(isYear) && len(parts) > 1 {
			return parts
		}
		return found
	}
	return append(found, only(t.best(func(i int) int {
		if !t[i].Mostly(IsClock) || t[i].isOtherTime() {
			return 0
		} else if Rank(clockNames, lastElement(t[i].name)) >= 0 {
			return 2
		} else if i == found[0]+1 && (hasAny(nameWords(t[i].name), clockNames) || strings.HasPrefix(t[i].name, "column ")) {
			return 1
		}
		return 0
	}))...)
}

// TimeOf returns the time of one record, as written; "" if it has none.
func TimeOf(names, cells []string) string {
	t := newTable(names, [][]string{cells})
	if i := t.best(func(i int) int { return t[i].dateScore() }); i >= 0 {
		return cells[i]
	}
	return ""
}

// dateScore weighs the evidence that a column holds the record's date. A plain
// number, which may be an ISBN or a count, needs a telling name.
func (c column) dateScore() int {
	if c.dates*2 <= c.Filled || c.isOtherTime() {
		return 0
	}
	words := nameWords(c.name)
	switch own, nested := Rank(timeNames, c.name), Rank(timeNames, lastElement(c.name)); {
	case own >= 0:
		return 10 + 2*len(timeNames) - own
	case nested >= 0:
		return 10 + len(timeNames) - nested
	case hasAny(words, changeWords):
		if c.written*2 > c.Filled {
			return 1
		}
	case hasAny(words, ownTimeWords) && c.written*2 > c.Filled:
		return 4
	case hasAny(words, dateWords), hasAny(words, unixWords) && c.Mostly(hasClock):
		return 3
	case c.written*2 > c.Filled || hasAny(words, periodNames) && c.Mostly(func(s string) bool { return len(s) == len("202403") }):
		return 2
	}
	return 0
}

// isOtherTime reports whether a name says that the time is not the text's own:
// that of the writer's birth or account, or of the download.
func (c column) isOtherTime() bool {
	words := nameWords(c.name)
	return hasAny(words, otherTimeWords) || hasAny(words, personWords) && !hasAny(words, []string{"review", "comment", "post"})
}

// dateInParts returns the columns of a year and, as far as there are any, a month and a day.
func (t table) dateInParts() (found []int) {
	for _, part := range []struct {
		names []string
		fits  func(string) bool
	}{
		{yearNames, isYear},
		{monthNames, func(s string) bool { return IsDate(JoinTime([]string{"2000", s})) }},
		{dayNames, func(s string) bool { return IsDigits(WholeNumber(s)) && IsDate(JoinTime([]string{"2000", "1", s})) }},
	} {
		i := t.best(func(i int) int {
			if words := nameWords(t[i].name); len(words) <= 3 && hasAny(words, part.names) && !t[i].isOtherTime() && t[i].Mostly(part.fits) {
				return 4 - len(words)
			}
			return 0
		})
		if i < 0 {
			break
		}
		found = append(found, i)
	}
	return found
}

// Mostly reports whether more than half of a column's distinct values fit.
func (p Profile) Mostly(fits func(string) bool) bool {
	n := 0
	for value := range p.Values {
		if fits(value) {
			n++
		}
	}
	return n*2 > len(p.Values)
}

var (
	clock    = regexp.MustCompile(`^\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([AaPp]\.?[Mm]\.?)? ?([A-Z]{1,4}|[+-]\d\d:?(\d\d)?)?$`)
	midnight = regexp.MustCompile(`[ T]00:00(:00(\.0+)?)?Z?$`)
)

// IsClock reports whether s is a time of day without a date.
func IsClock(s string) bool { return len(s) < 32 && strings.Contains(s, ":") && clock.MatchString(s) }

// hasClock reports whether a date says more than its day.
func hasClock(s string) bool {
	return strings.Contains(midnight.ReplaceAllString(s, ""), ":") || IsDigits(WholeNumber(s)) && len(s) > len("20240131.0")-1
}

func isYear(s string) bool {
	s = WholeNumber(s)
	return len(s) == 4 && IsDigits(s) && IsDate(s)
}

// JoinTime makes one time of the cells of several columns.
func JoinTime(parts []string) string {
	joined := parts[0]
	for _, part := range parts[1:] {
		switch {
		case IsMissing(joined) || IsMissing(part):
			return joined
		case strings.Contains(part, ":"):
			if day, _, err := dates.Parse(joined, dates.Unknown); err == nil && IsDigits(WholeNumber(joined)) {
				joined = day.Format(time.DateOnly) // it was 20240131, or a spreadsheet's day
			}
			joined = midnight.ReplaceAllString(joined, "") + " " + part
		default:
			joined = WholeNumber(joined) + "-" + WholeNumber(part)
		}
	}
	return joined
}

// NamesAreDated reports whether the names of a set's files give their times:
// nearly all that hold a number hold a date, and not all the same one.
func NamesAreDated(entries []format.Entry) bool {
	numbered, dated, differ, previous := 0, 0, false, ""
	for _, e := range entries {
		if name := e.Stem(); strings.ContainsAny(name, "0123456789") {
			numbered++
			if date := DateInName(name); date != "" {
				dated, differ, previous = dated+1, differ || previous != "" && date != previous, date
			}
		}
	}
	return differ && dated*10 >= numbered*9
}

var yearLast = regexp.MustCompile(`^\d\d?[-.]\d\d?[-.](19|20)\d\d`)

// DateInName returns the fullest date that a file's name holds, or "".
func DateInName(name string) (date string) {
	for i := 0; i+4 <= len(name); i++ {
		if IsDigits(name[i:i+1]) && (i == 0 || !IsDigits(name[i-1:i])) {
			if found := cmp.Or(yearLast.FindString(name[i:]), dates.Leading(name[i:])); len(found) > len(date) && IsDate(found) {
				date = found
			}
		}
	}
	return date
}
