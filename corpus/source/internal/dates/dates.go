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
	ErrNone      = errors.New("stands for no date")
)

// Parse reads a date, with or without a time of day. The result keeps the
// written offset, so that its day is the written day; without one it is in UTC.
// A year, quarter or month alone gives its first day. If the order is Unknown
// and s shows it, as 31/01/2024 does, it is returned; otherwise the given order is.
func Parse(s string, order Order) (time.Time, Order, error) {
	if len(s) > 100 {
		return time.Time{}, order, ErrSyntax
	}
	if t, ok := fromUsual(s); ok {
		return t, order, nil
	}
	if t, ok := fromNumber(s); ok {
		return t, order, nil
	}
	var p parts
	if !p.scan(plain(s)) {
		t, err := fromLog(s)
		return t, order, err
	}
	if p.isPlaceholder() {
		return time.Time{}, order, ErrNone
	}
	year, month, day, shown, err := p.date(order)
	if err != nil {
		return time.Time{}, order, err
	}
	if year >= 2400 && year < 2700 { // of the Thai calendar
		year -= 543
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

// Stamp matches a date with a time of day as chats write them, in any language,
// and Clock a time of day alone.
const (
	Stamp = `(?:` + day + `(?: [-–] )?` + Words + Clock + `|` + Clock + Words + day + `)`
	Clock = digit + digit + `?[:.]` + digit + digit + `(?:[:.,]` + digit + `+)*(?:\pZ?[AaPp]\.?[Mm]\b\.?)?`
	Words = `[^0-9\[\]:\n–-]*?` // beside a clock: "klo", "p. m.", "下午"

	digit = `[0-9٠-٩۰-۹०-९০-৯๐-๙]`
	mark  = `\p{Cf}*[./年月년월-] ?`
	day   = `(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)(?:[a-z]*day)?,? )?(?:` + digit + `+` + mark + digit + `+` + mark + digit + `+|` +
		`\d\d?(?:\.|st|nd|rd|th| de)?[ /-]\pL+(?:\.|,| de)?[ /-]\d\d+|\pL+\.? \d\d?(?:st|nd|rd|th)?,? \d{4})`
)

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

// isPlaceholder knows the first and last days of calendars, which Go, .NET,
// databases and spreadsheets write where there is no date.
func (p *parts) isPlaceholder() bool {
	n := p.numbers
	if p.digits[0] != 4 {
		n = [3]int{n[2], min(n[0], n[1]), max(n[0], n[1])}
	}
	return p.count == 3 && (p.digits[0] == 4 || p.digits[2] == 4) &&
		(n[0] <= 1 || n[0] == 9999 || n == [3]int{1899, 12, 30} || n == [3]int{1900, 1, 0} || p.hasClock && (n == [3]int{1601, 1, 1} || n == [3]int{1753, 1, 1}))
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

// fromUsual is a short cut for how most programs write a time of this century.
func fromUsual(s string) (time.Time, bool) {
	if s = strings.TrimSuffix(s, "Z"); len(s) != len(time.DateTime) || s[:2] != "20" || s[10] != 'T' && s[10] != ' ' {
		return time.Time{}, false
	}
	t, err := time.Parse(time.RFC3339, s[:10]+"T"+s[11:]+"Z")
	return t, err == nil
}
