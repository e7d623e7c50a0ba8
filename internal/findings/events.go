package findings

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/findings/trend"
)

// An Event is a stretch of time in which a topic burst.
type Event struct {
	Topic      int
	Start, End time.Time // its documents are from Start on, and before End
	Documents  int
	Expected   float64
}

// Events returns the bursts of the documents' main topics, strongest first. The
// documents that one unit has in a topic are together worth one.
func (s *Survey) Events() []Event {
	if s.calendar.periods == nil {
		return nil
	}
	step, starts := s.moments()
	return bursts(s.posts(step, starts, s.sources()), step, starts)
}

// posts returns one for each dated document, given the moments and the numbers of the sources.
func (s *Survey) posts(step time.Duration, starts []int64, sources map[string]int) []trend.Post {
	posts, inTopic := make([]trend.Post, 0, len(s.counted)), make([]float32, len(s.ThemeOf)+1)
	for unit := range s.units {
		first := len(posts)
		for _, row := range unit {
			if r := &s.Rows[row]; s.calendar.of(int(row)) >= 0 {
				moment, _ := slices.BinarySearch(starts, momentOf(r, step))
				topic := s.Seating.Main(r.Bag)
				posts = append(posts, trend.Post{Moment: int32(moment), Topic: int32(topic), Source: int32(sources[r.Group]), Documents: 1})
				inTopic[topic]++
			}
		}
		own := posts[first:]
		for i := range own {
			own[i].Weight = 1 / inTopic[own[i].Topic]
		}
		for _, p := range own {
			inTopic[p.Topic] = 0
		}
	}
	return posts
}

func bursts(posts []trend.Post, step time.Duration, starts []int64) (events []Event) {
	for _, b := range trend.Bursts(posts, timePortion) {
		events = append(events, Event{b.Topic, time.Unix(starts[b.First], 0).UTC(), time.Unix(starts[b.Last], 0).Add(step).UTC(), b.Documents, b.Expected})
	}
	return events
}

func momentOf(r *corpus.Row, step time.Duration) int64 { return written(r).Truncate(step).Unix() }

// moments cuts time into days, or into the longest of hours and minutes that
// gives ten if days don't, and returns the starts of those that have a document.
func (s *Survey) moments() (step time.Duration, starts []int64) {
	const enough = 10
	for _, finer := range []time.Duration{24 * time.Hour, time.Hour, time.Minute} {
		used := map[int64]bool{}
		for _, row := range s.counted {
			if s.calendar.of(int(row)) >= 0 {
				used[momentOf(&s.Rows[row], finer)] = true
			}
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

const mostSources = 100

func (s *Survey) sources() map[string]int {
	sizes := map[string]int{}
	for _, row := range s.counted {
		sizes[s.Rows[row].Group]++
	}
	return numberSources(sizes)
}

func bySize(sizes map[string]int) []string {
	return slices.SortedFunc(maps.Keys(sizes), func(a, b string) int { return cmp.Or(sizes[b]-sizes[a], cmp.Compare(a, b)) })
}

// numberSources numbers the largest groups from 1. The others count as one, number 0.
func numberSources(sizes map[string]int) map[string]int {
	names, numbers := bySize(sizes), map[string]int{}
	for i, name := range names[:min(len(names), mostSources)] {
		numbers[name] = i + 1
	}
	return numbers
}
