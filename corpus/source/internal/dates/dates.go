// Package dates reads times in their usual spellings, and refuses to guess
// between day and month.
package dates

import (
	"errors"
	"regexp"
	"strings"
	"time"
)

// An Order says how to read a date such as 01/02/2024.
type Order uint8

// The orders.
const (
	Unknown Order = iota
	DayFirst
	MonthFirst
)

// The errors of Parse.
var (
	ErrAmbiguous = errors.New("day and month could be either way round")
	ErrSyntax    = errors.New("not a date")
)

// Parse reads a date, with or without a time of day. The result keeps the
// written offset, so that its day is the written day; without one it is in UTC.
// A year, quarter or month alone gives its first day. If the order is Unknown
// and s shows it, as 31/01/2024 does, it is returned; otherwise the given order is.
func Parse(s string, order Order) (time.Time, Order, error) {
	if len(s) > 100 {
		return time.Time{}, order, ErrSyntax
	}
	if t, ok := fromNumber(s); ok {
		return t, order, nil
	}
	var p parts
	if !p.scan(plain(s)) {
		t, err := fromLog(s)
		return t, order, err
	}
	year, month, day, shown, err := p.date(order)
	if err != nil {
		return time.Time{}, order, err
	}
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, zone(p.offset))
	if t.Day() != day || int(t.Month()) != month || year < 1000 || year > 9998 {
		return time.Time{}, order, ErrSyntax
	}
	return t.Add(p.timeOfDay()), shown, nil
}

func zone(offset int) *time.Location {
	if offset == 0 {
		return time.UTC
	}
	return time.FixedZone("", offset)
}

// logLayouts are the forms that programs write and that the scanner does not
// know. None leaves the order of day and month open.
var logLayouts = []string{
	"2/Jan/2006:15:04:05 -0700", "2/Jan/2006:15:04:05", // web servers
	"2Jan2006:15:04:05",                                // SAS
	"2006:01:02 15:04:05", "2006:01:02 15:04:05Z07:00", // Exif
	"2006-01-02:15:04:05", "2006-01-02_15:04:05", "2006/01/02:15:04:05",
	"2006-01-02 15:04:05 -0700 MST", "2006-01-02 15:04:05 -0700 -0700", "2006-01-02 15:04:05 -0700 -07", // Go
}

func fromLog(s string) (time.Time, error) {
	s, _, _ = strings.Cut(strings.Trim(s, "[]"), " m=") // Go adds its monotonic clock
	for _, layout := range logLayouts {
		if t, err := time.Parse(layout, s); err == nil && t.Year() >= 1000 && t.Year() <= 9998 {
			_, offset := t.Zone()
			return t.In(zone(offset)), nil
		}
	}
	return time.Time{}, ErrSyntax
}

var leadingDate = regexp.MustCompile(`^((?:1[5-9]|20)\d\d(?:[-_. ]\d\d?[-_. ]\d\d?|\d{4}|[-_]\d\d)?)(?:\D|$)`)

// Leading returns the date that starts a file's name, year first, in a form
// that Parse reads; or "" if there is none.
func Leading(name string) string {
	match := leadingDate.FindStringSubmatch(name)
	if match == nil {
		return ""
	}
	date := strings.ReplaceAll(match[1], "_", "-")
	if _, _, err := Parse(date, Unknown); err == nil {
		return date
	} else if len(date) == len("2019-20") { // a season, or a serial number after the year
		return date[:4]
	}
	return ""
}

// date puts the numbers in their places.
func (p *parts) date(order Order) (year, month, day int, shown Order, err error) {
	a, b, c := p.numbers[0], p.numbers[1], p.numbers[2]
	yearFirst := p.digits[0] == 4
	switch {
	case p.month != 0 && p.count == 1 && yearFirst:
		return a, p.month, 1, order, nil
	case p.month != 0 && p.count == 2 && yearFirst:
		return a, p.month, b, order, nil
	case p.month != 0 && p.count == 2 && p.digits[1] > 1:
		return fullYear(b), p.month, a, order, nil
	case p.month == 0 && p.count == 2 && yearFirst && (!p.dotted || p.inUnits):
		return a, b, 1, order, nil
	case p.month == 0 && p.count == 2 && p.digits[1] == 4 && !p.dotted:
		return b, a, 1, order, nil
	case p.count == 1 && yearFirst && p.inUnits:
		return a, 1, 1, order, nil
	case p.month != 0 || p.count != 3 || p.digits[2] < 2 && !yearFirst && !p.inUnits:
		return 0, 0, 0, order, ErrSyntax
	case yearFirst || p.inUnits:
		return fullYear(a), b, c, order, nil
	}
	if order == Unknown {
		switch {
		case a > 12 || p.dotted && b <= 12: // nobody writes month.day.year
			order = DayFirst
		case b > 12:
			order = MonthFirst
		case a == 0 || b == 0:
			return 0, 0, 0, order, ErrSyntax
		case a != b:
			return 0, 0, 0, order, ErrAmbiguous
		}
	}
	if order == DayFirst {
		a, b = b, a
	}
	return fullYear(c), a, b, order, nil
}

// fullYear reads two digits as POSIX does: 69 is 1969 and 68 is 2068.
func fullYear(year int) int {
	switch {
	case year < 69:
		return year + 2000
	case year < 100:
		return year + 1900
	}
	return year
}
