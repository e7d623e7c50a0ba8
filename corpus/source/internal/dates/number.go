package dates

import (
	"math"
	"strconv"
	"strings"
	"time"
)

// fromNumber reads a year, 202401, 20240131, a spreadsheet's day number, or Unix
// time in seconds down to nanoseconds. Their ranges do not overlap in recent history.
func fromNumber(s string) (time.Time, bool) {
	if strings.ContainsFunc(strings.TrimPrefix(s, "-"), func(r rune) bool { return (r < '0' || r > '9') && r != '.' }) || strings.HasPrefix(s, "0") {
		return time.Time{}, false
	}
	s = strings.TrimSuffix(s, ".0") // as a data frame writes whole numbers
	x, err := strconv.ParseFloat(s, 64)
	switch {
	case err != nil || isISBN(s):
	case x < 0: // pandas writes the times before 1970 so, in milliseconds
		return time.UnixMilli(int64(x)).UTC(), x <= -1e10 && x > -1e13 && strings.HasSuffix(s, "000")
	case len(s) == 4 || len(s) == 6 && x > 190000 || len(s) == 8 && x > 1e7 || len(s) == 14 && x > 1e13:
		t, err := time.Parse("20060102150405"[:len(s)], s)
		return t, err == nil && t.Year() >= 1000 && t.Year() < 2200
	case x >= 1e4 && x < 1e5:
		const unixEpoch = 25569
		return time.Unix(int64(math.Round((x-unixEpoch)*86400)), 0).UTC(), true
	case x >= 1e8:
		for perSecond := 1.0; perSecond <= 1e9; perSecond *= 1000 {
			if seconds := x / perSecond; seconds >= 1e8 && seconds < 1e10 {
				return time.UnixMilli(int64(math.Round(seconds * 1000))).UTC(), true
			}
		}
	}
	return time.Time{}, false
}

// isISBN finds the 13 digits that would else be milliseconds in January 2001.
// The times that we have from then are whole seconds.
func isISBN(s string) bool {
	return len(s) == 13 && (s[:3] == "978" || s[:3] == "979") && !strings.Contains(s, ".") && !strings.HasSuffix(s, "000")
}
