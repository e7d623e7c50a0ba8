package findings

import (
	"testing"
	"time"
)

func TestPeriods(t *testing.T) {
	first := time.Date(2015, 3, 12, 10, 30, 20, 0, time.UTC) // a Thursday
	for _, c := range []struct {
		last       time.Time
		unit, name string
		periods    int
	}{
		{first, "minute", "2015-03-12 10:30", 1},
		{first.Add(5 * time.Hour), "hour", "2015-03-12 10:00", 6},
		{first.AddDate(0, 0, 99), "day", "2015-03-12", 100},
		{first.AddDate(0, 0, 100), "week", "2015-03-09", 15},
		{first.AddDate(3, 0, 0), "month", "2015-03", 37},
		{first.AddDate(200, 0, 0), "year", "2015", 201},
	} {
		if unit, periods := Periods(first, c.last, 0, ""); unit != c.unit || len(periods) != c.periods || periods[0].Name != c.name {
			t.Errorf("to %v: %d of a %s from %s, want %+v", c.last, len(periods), unit, periods[0].Name, c)
		}
	}
}

func TestPeriodsAreNoFinerThanTheTimes(t *testing.T) {
	for want, times := range map[string][2]string{
		"hour":  {"2024-03-05 08:00:00", "2024-03-05 09:00:00"},
		"day":   {"2024-04-01 00:00:00", "2024-04-03 00:00:00"},
		"month": {"2024-01-01 00:00:00", "2024-03-01 00:00:00"},
		"year":  {"2019-01-01 00:00:00", "2022-01-01 00:00:00"},
	} {
		first, _ := time.Parse(time.DateTime, times[0])
		last, _ := time.Parse(time.DateTime, times[1])
		if unit, _ := Periods(first, last, min(precision(first), precision(last)), ""); unit != want {
			t.Errorf("%v: by the %s, want the %s", times, unit, want)
		}
	}
}
