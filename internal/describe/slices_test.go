package describe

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
		if unit, periods := cover(first, c.last); unit != c.unit || len(periods) != c.periods || periods[0].Name != c.name {
			t.Errorf("to %v: %d of a %s from %s, want %+v", c.last, len(periods), unit, periods[0].Name, c)
		}
	}
}
