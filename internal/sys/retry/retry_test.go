package retry

import (
	"net/http"
	"testing"
	"time"
)

func TestAfter(t *testing.T) {
	const usual = 7 * time.Second
	for header, want := range map[string]time.Duration{
		"": usual, "soon": usual, "-1": usual, "NaN": usual, "Mon, 02 Jan 2006 15:04:05 GMT": usual,
		"0": 0, "120": 2 * time.Minute, "0.5": time.Second / 2, "99999999999999999999": 1e9 * time.Second,
	} {
		if got := After(header, usual); got != want {
			t.Errorf("%q: got %v, want %v", header, got, want)
		}
	}
	if got := After(time.Now().Add(48*time.Hour).UTC().Format(http.TimeFormat), usual); got.Round(24*time.Hour) != 48*time.Hour {
		t.Errorf("a date in two days gives %v", got)
	}
}
