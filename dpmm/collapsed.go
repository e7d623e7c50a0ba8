package dpmm

import (
	"cmp"
	"math"

	"github.com/hdptopics/hdptopics/internal/numeric/draw"
)

// collapsed holds the algorithms whose state is the partition alone.
type collapsed[X, P any] struct {
	restaurant[X, P]
	posteriors []Posterior[X, P] // by slot; meaningless where the slot is free
	base       Posterior[X, P]
	splitter   *splitter[X, P] // nil in algorithm 3
	proposals  int             // of the splitter, in a sweep
}

func newCollapsed[X, P any](s *state[X, P], o Options) *collapsed[X, P] {
	c := &collapsed[X, P]{restaurant: newRestaurant(s), base: s.conjugate.NewPosterior()}
	for range c.partition.Slots() {
		c.posteriors = append(c.posteriors, s.conjugate.NewPosterior())
	}
	if o.Algorithm == SplitMerge {
		// The number is fixed, since one that followed the state would bias the chain.
		c.splitter, c.proposals = newSplitter(c), cmp.Or(o.Repeats, min(c.partition.Clusters(), 50))
	}
	c.rebuild()
	return c
}

func (c *collapsed[X, P]) sweep() {
	c.rebuild()
	for range c.proposals {
		c.splitter.propose()
	}
	c.gibbs()
	c.updateAlpha()
}

// rebuild computes the posteriors afresh. That clears rounding errors, and
// takes in whatever the caller has changed since the last sweep.
func (c *collapsed[X, P]) rebuild() {
	c.base.Reset()
	for _, slot := range c.partition.Active() {
		c.posteriors[slot].Reset()
	}
	for i, slot := range c.slots {
		c.posteriors[slot].Add(c.data[i])
	}
}

// gibbs is Neal's algorithm 3: an item joins a cluster with weight size ×
// predictive density, and opens one with weight α × prior predictive density.
func (c *collapsed[X, P]) gibbs() {
	logAlpha := math.Log(c.alpha.Value)
	for i, x := range c.data {
		old := c.slots[i]
		closed := c.partition.Remove(old)
		active := c.partition.Active()
		c.weights = c.weights[:0]
		for _, slot := range active {
			if slot == old {
				c.weights = append(c.weights, c.logSize(slot)+logPredictiveHeld(c.posteriors[slot], x))
			} else {
				c.weights = append(c.weights, c.logSize(slot)+c.posteriors[slot].LogPredictive(x))
			}
		}
		c.weights = append(c.weights, logAlpha+c.base.LogPredictive(x))
		if k := draw.FromLogs(c.rng, c.weights); k < len(active) {
			c.seat(i, active[k])
		} else {
			c.seat(i, c.open())
		}
		if closed || c.slots[i] != old {
			if !closed {
				c.posteriors[old].Remove(x)
			}
			c.posteriors[c.slots[i]].Add(x)
		}
	}
}

// logPredictiveHeld returns the log density of one of a posterior's items, given the others.
func logPredictiveHeld[X, P any](p Posterior[X, P], x X) float64 {
	if quick, ok := p.(interface{ LogPredictiveHeld(X) float64 }); ok {
		return quick.LogPredictiveHeld(x)
	}
	p.Remove(x)
	defer p.Add(x)
	return p.LogPredictive(x)
}

func (c *collapsed[X, P]) open() int {
	slot := c.partition.Open()
	if slot == len(c.posteriors) {
		c.posteriors = append(c.posteriors, c.conjugate.NewPosterior())
	}
	c.posteriors[slot].Reset()
	return slot
}
