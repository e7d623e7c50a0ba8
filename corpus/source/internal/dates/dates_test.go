package dates

import (
	"fmt"
	"testing"
	"time"
)

func TestSpellings(t *testing.T) {
	for want, spellings := range map[string][]string{
		"2024-01-31T00:00:00Z": {"2024-01-31", "2024/1/31", "31/01/2024", "1/31/24", "31.01.2024", "31 Jan 2024", "31-Jan-24", "January 31st, 2024",
			"31. Januar 2024", "31 de enero de 2024", "2024年1月31日", "20240131", "45322", "1/31/2024 12:00 AM"},
		"2024-01-31T14:30:00Z": {"2024-01-31T14:30:00Z", "2024-01-31 14:30", "2024-01-31T20:00:00+05:30", "2024-01-31 06:30:00 -0800", "2024-01-31 15:30:00+01",
			"Wed Jan 31 14:30:00 +0000 2024", "Wed, 31 Jan 2024 09:30:00 EST", "Wed Jan 31 2024 15:30:00 GMT+0100 (CET)", "1/31/2024 2:30 pm",
			"Jan. 31, 2024, 2:30 p.m.", "31/01/2024 02:30:00 p. m.",
			"1706711400", "1706711400.0", "1706711400000", "1706711400000000", "45322.604166667", "20240131143000"},
		"2024-01-31T14:30:00.25Z": {"2024-01-31T14:30:00.250Z", "1706711400250"},
		"2024-01-01T00:00:00Z":    {"2024", "2024-01", "Jan 2024", "01/01/2024"},
		"2024-02-01T00:00:00Z":    {"01.02.2024"},
		ErrAmbiguous.Error():      {"01/02/2024", "1-2-24 10:00"},
		ErrSyntax.Error():         {"", "7", "3.14", "may", "2024-02-30", "13/13/2024", "2024-01-31 25:00", "1.2.3", "see you 1/2/24", "10:30", "2024-01 a", "570306133677760513000"},
	} {
		for _, s := range spellings {
			parsed, _, err := Parse(s, Unknown)
			got := fmt.Sprint(err)
			if err == nil {
				got = parsed.Format(time.RFC3339Nano)
			}
			if got != want {
				t.Errorf("%q gave %s, want %s", s, got, want)
			}
		}
	}
}

func TestOrder(t *testing.T) {
	for s, want := range map[string]Order{"13/01/2024": DayFirst, "01/13/2024": MonthFirst, "01/01/2024": Unknown, "2024-01-13": Unknown, "31/02/2024": Unknown} {
		if _, got, _ := Parse(s, Unknown); got != want {
			t.Errorf("%s shows order %d, want %d", s, got, want)
		}
	}
	for order, want := range map[Order]time.Month{DayFirst: 2, MonthFirst: 1} {
		if got, _, _ := Parse("01/02/2024", order); got.Month() != want {
			t.Errorf("order %d gave %v", order, got)
		}
	}
}
