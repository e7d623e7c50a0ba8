package regime

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hdptopics/hdptopics/internal/numeric/draw"
)

// ladder is parallel tempering: a random walk at each temperature, with swaps
// between neighbours that hand the hot walks' discoveries down.
type ladder struct {
	rng        *rand.Rand
	logDensity func([]float64) float64
	rungs      []rung
	sweeps     int
}

type point struct {
	x          []float64
	logDensity float64
}

type rung struct {
	point
	power float64   // 1/temperature
	steps []float64 // the walk's standard deviation, by coordinate
}

// A walk on a normal is quickest with steps of 2.4 standard deviations, of
// which 44% are accepted.
const bestStep, bestRate = 2.4, 0.44

// farthest bounds the walks. A tempered density with heavy tails has no finite
// integral, and its walk would otherwise overflow.
const farthest = 1e100

// newLadder spaces the temperatures so that, for a normal target in d
// dimensions, about 40% of swaps are accepted whatever d is.
func newLadder(rng *rand.Rand, logDensity func([]float64) float64, start []float64, hottest float64) *ladder {
	l := &ladder{rng: rng, logDensity: logDensity}
	gaps := math.Ceil(math.Log(hottest) * math.Sqrt(float64(len(start))) / 1.7)
	for k := range int(gaps) + 1 {
		l.rungs = append(l.rungs, rung{
			point: point{slices.Clone(start), l.evaluate(start)},
			power: math.Pow(hottest, -float64(k)/max(gaps, 1)),
			steps: slices.Repeat([]float64{1}, len(start)),
		})
	}
	return l
}

func (l *ladder) cold() *point { return &l.rungs[0].point }

func (l *ladder) evaluate(x []float64) float64 {
	if !slices.ContainsFunc(x, func(v float64) bool { return !(math.Abs(v) < farthest) }) {
		if y := l.logDensity(x); y < math.Inf(1) {
			return y
		}
	}
	return math.Inf(-1)
}

func (l *ladder) temper() { l.sweep(0) }

// tune is temper, while it moves the step sizes towards the best acceptance rate.
func (l *ladder) tune() { l.sweep(2 / math.Sqrt(float64(l.sweeps+1))) }

// sweep moves one coordinate at a time, so that each can have its own scale.
// Then the even pairs of rungs try to swap, or the odd ones, by turns: a point
// then travels the ladder in a time linear in its length (Okabe et al. 2001).
func (l *ladder) sweep(gain float64) {
	for k := range l.rungs {
		r := &l.rungs[k]
		for j, old := range r.x {
			r.x[j] += r.steps[j] * l.rng.NormFloat64()
			surprise := -bestRate
			if next := l.evaluate(r.x); draw.Accept(l.rng, r.power*(next-r.logDensity)) {
				r.logDensity = next
				surprise++
			} else {
				r.x[j] = old
			}
			if gain > 0 {
				r.steps[j] = min(r.steps[j]*math.Exp(gain*surprise), farthest)
			}
		}
	}
	l.sweeps++
	for k := l.sweeps % 2; k+1 < len(l.rungs); k += 2 {
		a, b := &l.rungs[k], &l.rungs[k+1]
		if draw.Accept(l.rng, (a.power-b.power)*(b.logDensity-a.logDensity)) {
			a.point, b.point = b.point, a.point
		}
	}
}

// localVariances returns the width of a typical mode, as the cold walk found it.
func (l *ladder) localVariances() []float64 {
	var variances []float64
	for _, step := range l.rungs[0].steps {
		variances = append(variances, step*step/(bestStep*bestStep))
	}
	return variances
}
