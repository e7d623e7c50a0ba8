package memory

import (
	"fmt"
	"os"

	"golang.org/x/sys/unix"

	_ "github.com/hdptopics/hdptopics/cmd/hdptopics/internal/memory/restart" // before the limits are read
)

// goReserves is the address space that the program takes at its start, as measured on amd64. Under a lower
// limit Go does without half a gigabyte of it, so what it has taken then says nothing of a higher one.
const goReserves = 1.4e9

// processLimits returns the limits that ulimit sets. They count address space.
func processLimits() (limits []Limit) {
	var size, data, skipped float64 // in pages
	statm, _ := os.ReadFile("/proc/self/statm")
	if _, err := fmt.Sscan(string(statm), &size, &skipped, &skipped, &skipped, &skipped, &data); err != nil {
		return nil
	}
	add := func(resource int, flag string, pages, least float64) {
		var r unix.Rlimit
		if unix.Getrlimit(resource, &r) == nil && r.Cur != unix.RLIM_INFINITY {
			overhead := pages*float64(os.Getpagesize()) - mapped()
			limits = append(limits, Limit{
				name: "'ulimit " + flag + "' allows", bytes: float64(r.Cur), overhead: overhead, flag: flag, fullOverhead: max(overhead, least),
			})
		}
	}
	add(unix.RLIMIT_AS, "-v", size, goReserves)
	add(unix.RLIMIT_DATA, "-d", data, 0)
	return limits
}
