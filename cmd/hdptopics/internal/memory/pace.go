package memory

import (
	"os"
	"runtime"
	"runtime/debug"
)

// Between two collections the heap may grow by so many bytes, or by such a percentage if that is more.
const (
	leastGrowth  = 24 << 20
	leastPercent = 20
)

// Pace keeps the collector from letting a large heap double, since most of that is
// the corpus, which lives to the end. A small heap is collected less often than
// usual. It does nothing if GOGC is set.
func Pace() {
	if os.Getenv("GOGC") == "" {
		pace(0)
	}
}

// pace runs again after each collection, which finds its marker unreachable.
func pace(int) {
	const smallestHeap = 8 << 20
	debug.SetGCPercent(max(int(100*leastGrowth/max(Live(), smallestHeap)), leastPercent))
	marker := new([16]*byte)
	runtime.AddCleanup(marker, pace, 0)
}
