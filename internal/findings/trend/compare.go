package trend

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// falseAlarm is the chance that a corpus with nothing in it gives any finding.
	// Each search is given a portion of it, which it divides among its comparisons (Bonferroni).
	falseAlarm = 0.05

	// Enough documents prove any difference, so one must also be this large, as a ratio or as a gap.
	leastRatio, leastGap = 1.2, 0.1

	// LeastUnits must be on each side of a comparison.
	LeastUnits = 5

	// leastSpread bounds what a comparison may gain from units that are on both of its sides.
	leastSpread = 0.05
)

// A Difference is a part whose share in some documents is not that in others.
type Difference struct {
	Part        int
	Share, Base float64 // in the documents, and in those that they are compared with
	P           float64 // the chance of so strong a finding anywhere in a corpus with nothing in it, at most
	score       float64 // in standard deviations
}

// score tests a part's share in a against that in b, by the likelihood ratio on
// their effective numbers of tosses, less half a toss (Yates). Far out in the tail,
// where many comparisons put the threshold, that is truer than a normal approximation.
// The spread is the variance of the difference over that for independent samples.
func score(part int, a, b, both *Sample, spread float64) float64 {
	if min(a.Units, b.Units) < LeastUnits {
		return 0
	}
	usual, pa, pb := both.usualPurity(part), a.Share(part), b.Share(part)
	na, nb := a.effective()/max(usual, a.ownPurity(part, usual)), b.effective()/max(usual, b.ownPurity(part, usual))
	na, nb = na/spread, nb/spread
	p := (na*pa + nb*pb) / (na + nb)
	excess := na * (pa - p)
	nearer := math.Copysign(max(math.Abs(excess)-0.5, 0), excess)
	return math.Copysign(math.Sqrt(2*(na*divergence(p+nearer/na, p)+nb*divergence(p-nearer/nb, p))), excess)
}

// score tests a side against the rest. Where units are on both, the variance
// of the difference is less by twice the covariance, as in a paired test.
func (s *Split) score(part, side int, rest *Sample) float64 {
	own, products := s.Sides[side], s.shared[side]
	if products == nil {
		return score(part, own, rest, s.Whole, 1)
	}
	p, spread := s.Whole.Share(part), 1.0
	if apart := own.scatter(part, p)/(own.n*own.n) + rest.scatter(part, p)/(rest.n*rest.n); apart > 1e-12 {
		spread = max(1-2*products.scatter(part, p)/(own.n*rest.n)/apart, leastSpread)
	}
	return score(part, own, rest, s.Whole, spread)
}

// divergence is Kullback and Leibler's, between two coins.
func divergence(p, q float64) float64 {
	term := func(p, q float64) float64 {
		if p <= 0 || q <= 0 {
			return 0
		}
		return p * math.Log(p/q)
	}
	return max(term(p, q)+term(1-p, 1-q), 0)
}

// judge makes a difference of the shares that are shown and the score of one of
// so many one-sided tests, and reports whether it is a finding.
func judge(part int, share, base, score, tests float64) (Difference, bool) {
	d := Difference{part, share, base, tests * distuv.UnitNormal.CDF(-math.Abs(score)), score}
	high, low := max(share, base), min(share, base)
	return d, float32(d.P) < falseAlarm && score*(share-base) > 0 && (high >= leastRatio*low || high >= low+leastGap)
}

func stronger(a, b Difference) int {
	return cmp.Compare(float32(math.Abs(b.score)), float32(math.Abs(a.score))) // float32, so that CPUs agree
}

// A Contrast is a part that has a larger share of one side than of all others.
type Contrast struct {
	Difference
	Side int
}

// Testable returns the sides that have enough units to be compared with the rest.
func (s *Split) Testable() (sides []int) {
	for i, side := range s.Sides {
		others := s.Units() - side.Units
		if s.shared[i] != nil {
			others += s.shared[i].Units
		}
		if min(side.Units, others) >= LeastUnits {
			sides = append(sides, i)
		}
	}
	return sides
}

// Contrasts returns the parts that set sides apart, strongest first, with a
// portion of the chance of a false finding. The shares are those of shown. The
// test is on even, which has the same documents, weighted so that every unit counts alike.
func Contrasts(shown, even *Split, portion float64) (found []Contrast) {
	parts, sides := len(even.Whole.parts), even.Testable()
	for _, side := range sides {
		shownRest, rest := shown.Rest(side), even.Rest(side)
		for part := range parts {
			score := even.score(part, side, rest)
			if d, ok := judge(part, shown.Sides[side].Share(part), shownRest.Share(part), score, float64(parts*len(sides))/portion); ok && score > 0 {
				found = append(found, Contrast{d, side})
			}
		}
	}
	slices.SortStableFunc(found, func(a, b Contrast) int { return stronger(a.Difference, b.Difference) })
	return found
}

// Thirds divides periods, given their numbers of documents, into early ones,
// which end before the first index, and late ones, from the second on. Each
// holds as near to a third of the documents as it can, and at least one period.
func Thirds(documents []int) (early, late int) {
	total := 0
	for _, n := range documents {
		total += n
	}
	reach := func(documents []int) (periods int) {
		for sum := 0; periods < len(documents)-1; periods++ {
			if n := documents[periods]; sum > 0 && 3*(2*sum+n) > 2*total {
				break
			}
			sum += documents[periods]
		}
		return periods
	}
	backwards := slices.Clone(documents)
	slices.Reverse(backwards)
	early = reach(documents)
	return early, max(early, len(documents)-reach(backwards))
}

// An Era is the early and the late documents of one source.
type Era struct{ Early, Late *Sample }

// A Change is a part whose Share of the late documents is not its Base, the
// share of the early ones.
type Change struct {
	Difference

	// Mixed says that the change is not seen within the sources, so that it may
	// only show which of them wrote when.
	Mixed bool
}

// Changes returns the parts that rose or fell, strongest first. One that was
// clearly highest or lowest in the middle did neither. The shares are those of
// the sources. The test is on ends, whose sides are the early and the late
// documents; in it and in middle, every unit counts alike.
func Changes(sources []Era, ends *Split, middle *Sample, portion float64) (found []Change) {
	parts := len(middle.parts)
	early, late := NewSample(parts), NewSample(parts)
	for _, s := range sources {
		early, late = Join(parts, early, s.Early), Join(parts, late, s.Late)
	}
	tests := 2 * float64(parts) / portion
	least := -distuv.UnitNormal.Quantile(falseAlarm / tests)
	for part := range parts {
		d, ok := judge(part, late.Share(part), early.Share(part), ends.score(part, 1, ends.Sides[0]), tests)
		if !ok {
			continue
		}
		over := func(end *Sample) float64 { return score(part, middle, end, Join(parts, middle, end), 1) }
		if overEarly, overLate := over(ends.Sides[0]), over(ends.Sides[1]); min(overEarly, overLate) <= least && max(overEarly, overLate) >= -least {
			found = append(found, Change{d, mixed(d, sources)})
		}
	}
	slices.SortStableFunc(found, func(a, b Change) int { return stronger(a.Difference, b.Difference) })
	return found
}

// mixed reports whether the sources that wrote both early and late show less
// than a third of a change. They are weighted as by Mantel and Haenszel.
func mixed(d Difference, sources []Era) bool {
	var change, weight float64
	for _, s := range sources {
		if min(s.Early.Units, s.Late.Units) >= LeastUnits {
			w := s.Early.n * s.Late.n / (s.Early.n + s.Late.n)
			change, weight = change+w*(s.Late.Share(d.Part)-s.Early.Share(d.Part)), weight+w
		}
	}
	return weight > 0 && change/weight/(d.Share-d.Base) < 1.0/3
}
