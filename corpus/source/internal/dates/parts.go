package dates

import (
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// parts are the pieces of a written date.
type parts struct {
	numbers, digits [3]int // of the date, in the order written
	count           int
	month           int  // if written as a name
	dotted          bool // as in 31.01.2024
	inUnits         bool // as in 2024年1月

	hasClock  bool
	clock     time.Duration
	half      word // of the day, if one is named
	hasOffset bool // in figures, which a zone's name does not overrule
	offset    int  // in seconds
}

// plain turns other scripts' digits and the spaces of typography into ASCII,
// and drops the marks of writing direction.
func plain(s string) string {
	if utf8.RuneCountInString(s) == len(s) {
		return s
	}
	return strings.Map(func(r rune) rune {
		for _, zero := range [...]rune{'٠', '۰', '०', '০', '๐', '０'} {
			if r >= zero && r <= zero+9 {
				return '0' + r - zero
			}
		}
		switch {
		case unicode.IsSpace(r) || r == '،':
			return ' '
		case r == '−' || unicode.Is(unicode.Pd, r):
			return '-'
		case unicode.Is(unicode.Cf, r):
			return -1
		}
		return r
	}, s)
}

func (p *parts) scan(s string) bool {
	for ok := true; s != ""; {
		switch c := s[0]; {
		case isDigit(c):
			s, ok = p.scanNumber(s)
		case (c == '+' || c == '-') && p.hasClock && len(s) > 1 && isDigit(s[1]):
			s, ok = p.scanOffset(s)
		case (c == '(' || c == '[') && p.hasClock && p.count > 0: // a comment that names the zone
			return true
		case strings.IndexByte(" ,-/.'()", c) >= 0:
			p.dotted = p.dotted || c == '.' && p.count == 1
			s = s[1:]
		default:
			s, ok = p.scanWord(s)
		}
		if !ok {
			return false
		}
	}
	return p.hasClock || p.half.kind != halfOfDay
}

func (p *parts) scanNumber(s string) (string, bool) {
	n, digits, rest := number(s)
	whole := p.count == 3 || p.count == 2 && p.month != 0
	switch {
	case p.hasClock:
	case digits <= 2 && len(rest) > 2 && isDigit(rest[1]) && (rest[0] == ':' || whole && (rest[0] == '.' || rest[0] == 'h')):
		return p.scanClock(n, rest)
	case digits == 8 && p.count == 0 && rest != "": // ISO 8601 without separators
		p.numbers, p.digits, p.count = [3]int{n / 10000, n / 100 % 100, n % 100}, [3]int{4, 2, 2}, 3
		return rest, strings.IndexByte("T -", rest[0]) >= 0
	case whole && (digits == 6 || digits == 4 && p.digits[0] == 4):
		if digits == 4 {
			n *= 100
		}
		return rest, p.setClock(n/10000, n/100%100, n%100)
	case whole && digits <= 2 && words[strings.ToLower(strings.Trim(rest, " ."))].kind == halfOfDay:
		return rest, p.setClock(n, 0, 0)
	}
	if p.count == len(p.numbers) || digits > 4 {
		return "", false
	}
	p.numbers[p.count], p.digits[p.count] = n, digits
	p.count++
	return rest, true
}

// scanClock reads what follows the hour, from its separator on.
func (p *parts) scanClock(hour int, s string) (string, bool) {
	separator, second := s[0], 0
	minute, digits, s := number(s[1:])
	if len(s) > 1 && s[0] == separator && isDigit(s[1]) {
		second, _, s = number(s[1:])
	}
	ok := p.setClock(hour, minute, second)
	if len(s) > 1 && (s[0] == '.' || s[0] == ',') && isDigit(s[1]) {
		s = s[1:]
		for unit := time.Second / 10; s != "" && isDigit(s[0]); unit, s = unit/10, s[1:] {
			p.clock += time.Duration(s[0]-'0') * unit
		}
	}
	return s, ok && digits == 2
}

func (p *parts) setClock(hour, minute, second int) bool {
	p.hasClock, p.clock = true, time.Duration(hour*3600+minute*60+second)*time.Second
	return hour <= 24 && minute < 60 && second <= 60
}

func (p *parts) timeOfDay() time.Duration {
	if p.half.kind != halfOfDay || p.clock >= 13*time.Hour {
		return p.clock
	}
	return p.clock%(12*time.Hour) + time.Duration(p.half.value)*time.Hour
}

func (p *parts) scanOffset(s string) (string, bool) {
	hours, digits, rest := number(s[1:])
	minutes := 0
	if digits > 2 {
		hours, minutes = hours/100, hours%100
	} else if strings.HasPrefix(rest, ":") {
		minutes, _, rest = number(rest[1:])
	}
	p.hasOffset, p.offset = true, (hours*60+minutes)*60
	if s[0] == '-' {
		p.offset = -p.offset
	}
	return rest, hours <= 14 && minutes < 60
}

func (p *parts) scanWord(s string) (string, bool) {
	end := 1
	for end < len(s) && s[end] >= 'A' && s[end] != '[' {
		end++
	}
	name, rest := s[:end], s[end:]
	if name == "Q" && rest != "" && rest[0] >= '1' && rest[0] <= '4' && p.month == 0 {
		p.month = 3*int(rest[0]-'1') + 1
		return rest[1:], rest[1:] == "" || !isDigit(rest[1])
	}
	w, ok := lookUp(name)
	switch {
	case !ok: // a zone that we do not know leaves the time as it is written
		ok = p.hasClock && len(name) >= 3 && len(name) <= 5 && name[len(name)-1] == 'T' && name == strings.ToUpper(name)
	case w.kind == monthName:
		p.month = w.value
	case w.kind == unit:
		p.inUnits = true
	case w.kind == zoneName && !p.hasOffset:
		p.offset = w.value * 60
	case w.kind == halfOfDay && !strings.HasPrefix(s, "a la"): // Spanish for "at"
		p.half = w
	}
	return rest, ok
}

// lookUp spares a name in ASCII the allocation of strings.ToLower.
func lookUp(name string) (word, bool) {
	var buffer [32]byte
	lower := buffer[:0]
	for _, r := range name {
		lower = utf8.AppendRune(lower, unicode.ToLower(r))
	}
	w, ok := words[string(lower)]
	return w, ok
}

// number reads up to nine leading digits.
func number(s string) (n, digits int, rest string) {
	for ; digits < min(len(s), 9) && isDigit(s[digits]); digits++ {
		n = n*10 + int(s[digits]-'0')
	}
	return n, digits, s[digits:]
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }
