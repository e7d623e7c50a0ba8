package dates

import (
	"fmt"
	"testing"
	"time"
)

func TestSpellings(t *testing.T) {
	for want, spellings := range map[string][]string{
		"2024-01-31T00:00:00Z": {"2024-01-31", "2024/1/31", "31/01/2024", "1/31/24", "31.01.2024", "31 Jan 2024", "31-Jan-24", "January 31st, 2024",
			"31. Januar 2024", "31 de enero de 2024", "2024年1月31日", "20240131", "45322", "1/31/2024 12:00 AM",
			"31 gen 2024", "Mittwoch, 31. Januar 2024", "31 января 2024 г.", "2024년 1월 31일", "mar. 31 janv. 2024", "Jan 31, '24", "31JAN2024", "20240131.0"},
		"2024-01-31T14:30:00Z": {"2024-01-31T14:30:00Z", "2024-01-31 14:30", "20240131T143000Z", "20240131 1430", "31.1.2024 klo 14.30",
			"Wed Jan 31 14:30:00 +0000 2024", "1/31/24, 2:30\u202fPM", "mercredi 31 janvier 2024 à 14h30", "2024:01:31 14:30:00", "1/31/2024 2:30 pm",
			"Jan. 31, 2024, 2:30 p.m.", "31/01/2024 02:30:00 p. m.", "31 de enero de 2024 a las 14:30", "2024. 1. 31. 오후 2:30",
			"2024/1/31 下午2:30", "٣١\u200f/١\u200f/٢٠٢٤، ٢:٣٠ م", "14:30, 31/01/2024", "31 Jan 2024 14:30 IST", "31. Januar 2024 um 14:30 Uhr",
			"1706711400", "1706711400.0", "1706711400000", "1706711400000000", "45322.604166667", "20240131143000",
			"31/Jan/2024:14:30:00", "31JAN2024:14:30:00", "2024-01-31_14:30:00", "2024-01-31:14:30:00", "2024-01-31 14:30:00 +0000 UTC m=+0.000000001"},
		"2024-01-31T14:30:00.25Z": {"2024-01-31T14:30:00.250Z", "1706711400250"},
		"2024-01-01T00:00:00Z":    {"2024", "2024-01", "Jan 2024", "01/01/2024", "2024.0", "202401", "01/2024", "2024 Jan", "2024年", "2024年1月", "2024-Q1"},
		"2024-02-01T00:00:00Z":    {"01.02.2024", "1er février 2024"},
		"2024-10-01T00:00:00Z":    {"Q4 2024", "2024Q4"},
		"2024-01-31T15:00:00Z":    {"Jan 31, 2024 3pm"},
		"1960-01-01T00:00:00Z":    {"-315619200000"},
		"2024-01-31T00:30:00+09:00": {"2024-01-31T00:30:00+09:00", "31 Jan 2024 00:30 JST", "2024-01-31 00:30:00+09", "20240131T003000+0900",
			"[31/Jan/2024:00:30:00 +0900]", "2024-01-31 00:30:00 +0900 +09", "2024-01-31 00:30:00 +0900 JST m=+1.5",
			"31/Jan/2024:00:30:00 +0900", "2024-01-31T00:30+09:00[Asia/Tokyo]", "Wed Jan 31 2024 00:30:00 GMT+0900 (Japan Standard Time)"},
		"2024-01-31T23:30:00-05:00": {"Jan 31, 2024, 11:30:00\u202fPM EST", "2024-01-31 23:30:00 -0500 CST", "2024/01/31 11:30:00 PM GMT-5"},
		ErrAmbiguous.Error():        {"01/02/2024", "1-2-24 10:00"},
		ErrSyntax.Error(): {"", "7", "3.14", "may", "2024-02-30", "13/13/2024", "2024-01-31 25:00", "1.2.3", "see you 1/2/24", "10:30", "2024-01 a", "570306133677760513000",
			"9780306406157", "978-0-306-40615-7", "0306406152", "-12", "May 5", "10:30:15", "1:2:3", "Q5 2024", "12345678 a", "ratio 1:20:30"},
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

func TestLeading(t *testing.T) {
	for name, want := range map[string]string{
		"2021-03-04_ferry.txt": "2021-03-04", "2021_03_04.md": "2021-03-04", "20210304 notes": "20210304", "2021-03.txt": "2021-03",
		"1961-Venn.txt": "1961", "2019-20 report": "2019", "001.txt": "", "19615.txt": "", "20219999.txt": "", "notes 2021": "",
	} {
		if got := Leading(name); got != want {
			t.Errorf("%s starts with %q, want %q", name, got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, s := range []string{"Wed Jan 31 14:30:00 +0000 2024", "20240131T143000Z", "31/Jan/2024:00:30:00 +0900", "2024年1月31日 下午2:30", "Q1 2024"} {
		f.Add(s)
	}
	f.Fuzz(func(t *testing.T, s string) {
		got, _, err := Parse(s, Unknown)
		if err != nil {
			return
		}
		if again, _, err := Parse(got.Format(time.RFC3339Nano), Unknown); got.Year() < 9999 && (err != nil || !again.Equal(got)) {
			t.Errorf("%q gave %v, which reads as %v, %v", s, got, again, err)
		}
	})
}
