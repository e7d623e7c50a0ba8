package dpmm

import (
	"math"

	"github.com/hdptopics/hdptopics/dpmm/internal/partition"
)

// restaurant is the state of the algorithms that integrate the weights out,
// which leaves the Chinese restaurant process as the prior on partitions.
type restaurant[X, P any] struct {
	*state[X, P]
	partition partition.Partition
	logs      []float64 // logs[n] is log n
}

func newRestaurant[X, P any](s *state[X, P]) restaurant[X, P] {
	r := restaurant[X, P]{state: s, logs: make([]float64, len(s.data)+1)}
	for n := range r.logs {
		r.logs[n] = math.Log(float64(n))
	}
	for _, slot := range s.slots { // numbered by first appearance
		if slot == r.partition.Slots() {
			r.partition.Open()
		}
		r.partition.Add(slot)
	}
	return r
}

func (r *restaurant[X, P]) seat(i, slot int) {
	r.slots[i] = slot
	r.partition.Add(slot)
}

func (r *restaurant[X, P]) logSize(slot int) float64 { return r.logs[r.partition.Size(slot)] }

// other returns an item other than i, uniformly.
func (r *restaurant[X, P]) other(i int) int {
	return (i + 1 + r.rng.IntN(len(r.data)-1)) % len(r.data)
}

func (r *restaurant[X, P]) updateAlpha() {
	r.alpha.Resample(r.rng, r.partition.Clusters(), []SizeCount{{Size: len(r.data), Count: 1}})
}
