package classify

import (
	"math"
	"math/rand/v2"

	"github.com/hdptopics/hdptopics/internal/numeric/draw"
	"github.com/hdptopics/hdptopics/internal/numeric/logmath"
	"github.com/hdptopics/hdptopics/internal/table"
)

// scales are the prior standard deviations of a logit's intercepts and of its
// slopes. Their logs are standard normal, so their medians are Thornton's 1.
type scales [2]float64

// logit is a multinomial logit whose items have offsets, with room to work in.
type logit struct {
	layout
	logits                                 []float64 // by class
	position, momentum, gradient, stepSize []float64 // by coefficient
}

func newLogit(l layout) *logit {
	room := func() []float64 { return make([]float64, l.size) }
	return &logit{l, make([]float64, l.classes), room(), room(), room(), room()}
}

// kind is the index in scales of a coefficient.
func (l *logit) kind(at int) int { return min(at/l.classes, 1) }

func (l *logit) drawCoefficients(rng *rand.Rand, s *scales) []float64 {
	coefficients := make([]float64, l.size)
	for at := range coefficients {
		coefficients[at] = s[l.kind(at)] * rng.NormFloat64()
	}
	return coefficients
}

// move takes a step of Hamiltonian Monte Carlo on the coefficients. Thornton
// proposes from the prior, which is all but never accepted once a cluster has
// tens of rows; following the gradient works at any size.
func (l *logit) move(rng *rand.Rand, coefficients []float64, s *scales, items []*item) {
	const leaps = 8
	l.chooseSteps(rng, s, items)
	copy(l.position, coefficients)
	logRatio := -l.logPosterior(s, items)
	for at := range l.momentum {
		l.momentum[at] = rng.NormFloat64()
		logRatio += l.momentum[at] * l.momentum[at] / 2
	}
	var end float64
	for range leaps {
		for at, step := range l.stepSize {
			l.momentum[at] += step * l.gradient[at] / 2
			l.position[at] += step * l.momentum[at]
		}
		end = l.logPosterior(s, items)
		for at, step := range l.stepSize {
			l.momentum[at] += step * l.gradient[at] / 2
		}
	}
	for _, p := range l.momentum {
		logRatio -= p * p / 2
	}
	if draw.Accept(rng, logRatio+end) {
		copy(coefficients, l.position)
	}
}

// chooseSteps scales each coefficient's step by the greatest curvature that it
// can have, 1/scale² + Σx²/4, which does not depend on where the chain is. The
// common factor is drawn from a wide range, in place of being tuned.
func (l *logit) chooseSteps(rng *rand.Rand, s *scales, items []*item) {
	const least, most = 0.1, 1.2
	clear(l.stepSize)
	for k := range l.logits {
		l.logits[k] = 0.25
	}
	var squared item
	for _, x := range items {
		if x.class != table.Missing {
			squared.numbers, squared.levels = squared.numbers[:0], x.levels
			for _, v := range x.numbers {
				squared.numbers = append(squared.numbers, v*v)
			}
			l.addFeatures(l.stepSize, &squared, l.logits)
		}
	}
	factor := least * math.Pow(most/least, rng.Float64())
	for at, curvature := range l.stepSize {
		scale := s[l.kind(at)]
		l.stepSize[at] = factor / math.Sqrt(curvature+1/(scale*scale))
	}
}

// logPosterior returns the log posterior at position, and sets its gradient.
func (l *logit) logPosterior(s *scales, items []*item) (sum float64) {
	for at, b := range l.position {
		scale := s[l.kind(at)]
		l.gradient[at] = -b / (scale * scale)
		sum += b * l.gradient[at] / 2
	}
	totals := logmath.One()
	for _, x := range items {
		if x.class != table.Missing {
			own, total := l.weigh(x, l.position)
			sum, totals = sum+own, totals.Times(total)
			share := -1 / total
			for k := range l.logits {
				l.logits[k] *= share
			}
			l.logits[x.class]++
			l.addFeatures(l.gradient, x, l.logits)
		}
	}
	return sum - totals.Log()
}

// logLabel returns the log probability of an item's label, or 0 if it has none.
func (l *logit) logLabel(x *item, coefficients []float64) float64 {
	if x.class == table.Missing {
		return 0
	}
	own, total := l.weigh(x, coefficients)
	return own - logmath.Log(total)
}

// weigh exponentiates the logits of an item that has a label.
func (l *logit) weigh(x *item, coefficients []float64) (own, total float64) {
	copy(l.logits, x.offsets)
	l.addLogits(l.logits, x, coefficients)
	return exponentiate(l.logits, x.class)
}

// exponentiate replaces logits by their exponentials, relative to the largest.
// It returns the logit of one class on that scale, and the sum: the log
// probability of the class is own - log(total).
func exponentiate(logits []float64, class int) (own, total float64) {
	peak := logits[0]
	for _, logit := range logits[1:] {
		if logit > peak {
			peak = logit
		}
	}
	own = logits[class] - peak
	for k, logit := range logits {
		logits[k] = logmath.Decay(logit - peak)
		total += logits[k]
	}
	return own, total
}
