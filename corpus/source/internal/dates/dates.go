// Package dates reads times in their usual spellings, and refuses to guess
// between day and month.
package dates

import (
	"errors"
	"math"
	"strconv"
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

// Parse reads a date, with or without a time of day, and returns it in UTC. A
// time without a zone is taken as UTC. If the order is Unknown and s shows it,
// as 31/01/2024 does, it is returned; otherwise the given order is.
func Parse(s string, order Order) (time.Time, Order, error) {
	if len(s) > 64 {
		return time.Time{}, order, ErrSyntax
	}
	if t, ok := fromNumber(s); ok {
		return t, order, nil
	}
	var p parts
	if !p.scan(s) {
		return time.Time{}, order, ErrSyntax
	}
	year, month, day, shown, err := p.date(order)
	if err != nil {
		return time.Time{}, order, err
	}
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if t.Day() != day || int(t.Month()) != month || year < 1000 || year > 9998 {
		return time.Time{}, order, ErrSyntax
	}
	return t.Add(p.clock - p.offset), shown, nil
}

// fromNumber reads a year, 20240131, a spreadsheet's day number, or Unix time
// in seconds down to nanoseconds. Their ranges do not overlap in recent history.
func fromNumber(s string) (time.Time, bool) {
	if strings.Trim(s, "0123456789.") != "" {
		return time.Time{}, false
	}
	x, err := strconv.ParseFloat(s, 64)
	switch {
	case err != nil:
	case len(s) == 4 || len(s) == 8 && x > 1e7 || len(s) == 14 && x > 1e13:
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

// parts are the pieces of a written date.
type parts struct {
	numbers, digits [3]int // of the date, in the order written
	count           int
	month           int // if written as a name
	dotted          bool
	hasClock        bool
	clock, offset   time.Duration
}

func (p *parts) scan(s string) bool {
	for ok := true; s != ""; {
		switch c := s[0]; {
		case isDigit(c):
			s, ok = p.scanNumber(s)
		case (c == '+' || c == '-') && p.hasClock && len(s) > 1 && isDigit(s[1]):
			s, ok = p.scanOffset(s)
		case c == '(' && p.hasClock: // a comment that names the zone
			return true
		case strings.IndexByte(" ,-/.", c) >= 0:
			p.dotted = p.dotted || c == '.' && p.count == 1
			s = s[1:]
		default:
			end := 1
			for end < len(s) && s[end] >= 'A' {
				end++
			}
			s, ok = s[end:], p.scanWord(s[:end])
		}
		if !ok {
			return false
		}
	}
	return true
}

func (p *parts) scanNumber(s string) (string, bool) {
	n, digits, rest := number(s)
	if strings.HasPrefix(rest, ":") && !p.hasClock {
		return p.scanClock(n, rest)
	}
	if p.count == len(p.numbers) || digits > 4 {
		return "", false
	}
	p.numbers[p.count], p.digits[p.count] = n, digits
	p.count++
	return rest, true
}

func (p *parts) scanClock(hour int, s string) (string, bool) {
	minute, digits, s := number(s[1:])
	second := 0
	if strings.HasPrefix(s, ":") {
		second, _, s = number(s[1:])
	}
	p.hasClock = true
	p.clock = time.Duration(hour*3600+minute*60+second) * time.Second
	if len(s) > 1 && (s[0] == '.' || s[0] == ',') && isDigit(s[1]) {
		s = s[1:]
		for unit := time.Second / 10; s != "" && isDigit(s[0]); unit, s = unit/10, s[1:] {
			p.clock += time.Duration(s[0]-'0') * unit
		}
	}
	return s, digits == 2 && hour <= 24 && minute < 60 && second <= 60
}

func (p *parts) scanOffset(s string) (string, bool) {
	hours, digits, rest := number(s[1:])
	minutes := 0
	if digits > 2 {
		hours, minutes = hours/100, hours%100
	} else if strings.HasPrefix(rest, ":") {
		minutes, _, rest = number(rest[1:])
	}
	p.offset = time.Duration(hours*60+minutes) * time.Minute
	if s[0] == '-' {
		p.offset = -p.offset
	}
	return rest, hours <= 14 && minutes < 60
}

func (p *parts) scanWord(s string) bool {
	var buffer [16]byte
	lower := buffer[:0]
	for _, c := range []byte(s) {
		if c >= 'A' && c <= 'Z' {
			c += 'a' - 'A'
		}
		lower = append(lower, c)
	}
	w, ok := words[string(lower)]
	switch w.kind {
	case monthName:
		p.month = w.value
	case zoneName:
		p.offset = time.Duration(w.value) * time.Hour
	case halfOfDay:
		ok = p.hasClock
		p.clock = p.clock%(12*time.Hour) + time.Duration(w.value)*time.Hour
	}
	return ok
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
	case p.month != 0 && p.count == 2:
		return fullYear(b), p.month, a, order, nil
	case p.month == 0 && p.count == 2 && yearFirst && !p.dotted:
		return a, b, 1, order, nil
	case p.month != 0 || p.count != 3 || p.digits[2] < 2 && !yearFirst:
		return 0, 0, 0, order, ErrSyntax
	case yearFirst:
		return a, b, c, order, nil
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

// number reads up to nine leading digits.
func number(s string) (n, digits int, rest string) {
	for ; digits < min(len(s), 9) && isDigit(s[digits]); digits++ {
		n = n*10 + int(s[digits]-'0')
	}
	return n, digits, s[digits:]
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }
