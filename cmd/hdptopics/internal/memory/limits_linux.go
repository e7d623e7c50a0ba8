package memory

import (
	"fmt"
	"os"

	"golang.org/x/sys/unix"
)

// processLimits returns the limits that ulimit sets. They count address space,
// of which Go reserves over 1 GB at its start.
func processLimits() (limits []Limit) {
	var size, data, skipped float64 // in pages
	statm, _ := os.ReadFile("/proc/self/statm")
	if _, err := fmt.Sscan(string(statm), &size, &skipped, &skipped, &skipped, &skipped, &data); err != nil {
		return nil
	}
	add := func(resource int, flag string, pages float64) {
		var r unix.Rlimit
		if unix.Getrlimit(resource, &r) == nil && r.Cur != unix.RLIM_INFINITY {
			limits = append(limits, Limit{"'ulimit " + flag + "' allows", float64(r.Cur), pages*float64(os.Getpagesize()) - mapped(), true})
		}
	}
	add(unix.RLIMIT_AS, "-v", size)
	add(unix.RLIMIT_DATA, "-d", data)
	return limits
}
