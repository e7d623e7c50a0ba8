// Package retry reads how long a server asks its clients to wait.
package retry

import (
	"net/http"
	"strconv"
	"time"
)

// After returns the wait in a Retry-After header, which holds seconds or a date,
// or else the usual one.
func After(header string, usual time.Duration) time.Duration {
	const longest = 1e9 // seconds that a Duration holds
	if seconds, err := strconv.ParseFloat(header, 64); err == nil && seconds >= 0 {
		return time.Duration(min(seconds, longest) * float64(time.Second))
	}
	if date, err := http.ParseTime(header); err == nil && time.Until(date) > 0 {
		return time.Until(date).Truncate(time.Second) + time.Second
	}
	return usual
}
