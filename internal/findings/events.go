package findings

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/findings/trend"
	"github.com/hdptopics/hdptopics/internal/fitted"
)

// An Event is a stretch of time in which a topic burst.
type Event struct {
	Topic      int
	Start, End time.Time // its documents are from Start on, and before End
	Documents  int
	Expected   float64
}

// Events returns the bursts of the documents' main topics, strongest first.
func Events(c *fitted.Counts) (events []Event) {
	var rows []*corpus.Row
	for _, r := range c.Fitted {
		if dated(r) {
			rows = append(rows, r)
		}
	}
	if len(rows) == 0 {
		return nil
	}
	step, starts := moments(rows)
	sources := sources(c)
	type post struct {
		topic, moment int32
		words         uint64
	}
	// A copy within a moment is no evidence, though it counts among an event's documents.
	seen := make(map[post]bool, len(rows))
	var posts, copies []trend.Post
	for _, r := range rows {
		moment, _ := slices.BinarySearch(starts, written(r).Truncate(step).Unix())
		p := trend.Post{Moment: int32(moment), Topic: int32(c.Seating.Main(r.Bag)), Source: int32(sources[r.Group])}
		if key := (post{p.Topic, p.Moment, fingerprint(c, r.Bag)}); seen[key] {
			copies = append(copies, p)
		} else {
			seen[key], posts = true, append(posts, p)
		}
	}
	copied := map[int][]int{} // moments by topic
	for _, p := range copies {
		copied[int(p.Topic)] = append(copied[int(p.Topic)], int(p.Moment))
	}
	for _, b := range trend.Bursts(posts) {
		e := Event{b.Topic, time.Unix(starts[b.First], 0).UTC(), time.Unix(starts[b.Last], 0).Add(step).UTC(), b.Posts, b.Expected}
		for _, moment := range copied[b.Topic] {
			if b.First <= moment && moment <= b.Last {
				e.Documents++
			}
		}
		events = append(events, e)
	}
	return events
}

// moments cuts time into days, or into the longest of hours and minutes that
// gives ten if days don't, and returns the starts of those that have a row.
func moments(rows []*corpus.Row) (step time.Duration, starts []int64) {
	const enough = 10
	for _, finer := range []time.Duration{24 * time.Hour, time.Hour, time.Minute} {
		used := map[int64]bool{}
		for _, r := range rows {
			used[written(r).Truncate(finer).Unix()] = true
		}
		if len(used) > len(starts) {
			step, starts = finer, slices.Sorted(maps.Keys(used))
		}
		if len(starts) >= enough {
			break
		}
	}
	return step, starts
}

// fingerprint is the FNV-1a hash of a bag's words.
func fingerprint(c *fitted.Counts, bag int) uint64 {
	sum := uint64(14695981039346656037)
	for word := range c.Seating.Tokens(bag) {
		sum = (sum ^ uint64(word)) * 1099511628211
	}
	return sum
}

// sources numbers the largest groups from 1. The others count as one, number 0.
func sources(c *fitted.Counts) map[string]int {
	const most = 100
	sizes := map[string]int{}
	for _, r := range c.Fitted {
		sizes[r.Group]++
	}
	names := slices.SortedFunc(maps.Keys(sizes), func(a, b string) int { return cmp.Or(sizes[b]-sizes[a], cmp.Compare(a, b)) })
	numbers := map[string]int{}
	for i, name := range names[:min(len(names), most)] {
		numbers[name] = i + 1
	}
	return numbers
}
