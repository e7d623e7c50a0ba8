// Package memory finds how much memory the process may use, and sees the end of
// it coming. Go cannot recover from a failed allocation, and a container's limit
// kills without a word.
package memory

import (
	"context"
	"fmt"
	"math"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// A Limit is one bound on the process's memory.
type Limit struct {
	name     string // completes "2.5 GB that ..."
	bytes    float64
	overhead float64 // what counts against it besides Go's memory

	// A limit on addresses counts an allocation at once, and a freed one for ever.
	flag         string  // ulimit's, for such a limit
	fullOverhead float64 // under one that leaves Go all that it asks for
}

func (l Limit) addresses() bool { return l.flag != "" }

// share is how much of the limit Go can fill without risk.
func (l Limit) share() float64 {
	if l.addresses() {
		return 0.7
	}
	return 0.95 // the rest is for the program's code and the kernel
}

// Room returns how many bytes Go may use.
func (l Limit) Room() float64 { return (l.bytes - l.overhead) * l.share() }

// arena is the step in which Go takes addresses for its heap.
const arena = 64 << 20

// Holding returns the size of a limit of this kind that has room for a live heap. It is above this one.
func (l Limit) Holding(heap float64) float64 {
	size := max(heap, 1.25*l.Room())/collectAt/l.share() + l.fullOverhead
	if l.addresses() {
		size += 2 * arena
	}
	step := 1e7
	if size > 1e9 {
		step = 1e8
	}
	return math.Ceil(size/step) * step // up to what Size shows
}

// Advice says how to make room for a live heap.
func (l Limit) Advice(heap float64) string {
	if !l.addresses() {
		return "allow more"
	}
	return fmt.Sprintf("allow more, as with 'ulimit %s %.0f'", l.flag, l.Holding(heap)/1000) // its unit is 1,024 bytes
}

func (l Limit) String() string { return Size(l.bytes) + " that " + l.name }

// Size writes a number of bytes for a person.
func Size(bytes float64) string {
	if bytes < 1e9 {
		return fmt.Sprintf("%.0f MB", bytes/1e6)
	}
	return fmt.Sprintf("%.1f GB", bytes/1e9)
}

// Tightest returns the limit that leaves the least room, if any is known.
func Tightest() (tightest Limit, known bool) {
	limits := processLimits()
	if n, err := memlimit.FromSystem(); err == nil {
		limits = append(limits, Limit{name: "this machine has", bytes: float64(n)})
	}
	if n, err := memlimit.FromCgroup(); err == nil {
		limits = append(limits, Limit{name: "this container or job may use", bytes: float64(n)})
	}
	for _, l := range limits {
		if !known || l.Room() < tightest.Room() {
			tightest, known = l, true
		}
	}
	return tightest, known
}

// collectAt is the share of the room at which the collector does all it can.
const collectAt = 0.9

// Watch holds Go's memory within the limit, until ctx is done. If that fails,
// it calls full, while there is still room to say so.
func (l Limit) Watch(ctx context.Context, full func()) {
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(int64(max(collectAt*l.Room(), 0)))
	}
	tick := time.NewTicker(10 * time.Millisecond)
	defer tick.Stop()
	last, leap := mapped(), 0.0
	for {
		select {
		case <-ctx.Done():
			return
		case <-tick.C:
		}
		// A slice that grows takes a quarter more each time, and all in one step.
		now := mapped()
		last, leap = now, max(leap, now-last)
		if l.addresses() && l.overhead+now+1.3*leap > l.bytes || l.overflows() {
			full()
			return
		}
	}
}

func (l Limit) overflows() bool {
	if inUse() > l.Room() {
		debug.FreeOSMemory() // it may be just garbage
	}
	return inUse() > l.Room()
}

// Live returns the bytes that survived the last collection.
func Live() float64 { return metric("/gc/heap/live:bytes") }

func mapped() float64 { return metric("/memory/classes/total:bytes") }

func inUse() float64 { return mapped() - metric("/memory/classes/heap/released:bytes") }

func metric(name string) float64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return float64(sample[0].Value.Uint64())
}
