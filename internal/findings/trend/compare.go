package trend

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// falseAlarm is the chance that a corpus with nothing in it gives any
	// change, any difference or any burst. Each has a third of 5%, which it
	// divides among its comparisons (Bonferroni).
	falseAlarm = 0.05 / 3

	// Enough documents prove any difference, so one must also be this large a ratio.
	leastRatio = 1.2

	leastDocuments = 5 // on each side of a comparison
)

// A Difference is a part whose share in some documents is not that in others.
type Difference struct {
	Part        int
	Share, Base float64 // in the documents, and in those that they are compared with
	score       float64 // in standard deviations
}

// compare tests a part's share in a against that in b, by the likelihood ratio
// on their effective numbers of tosses. Far out in the tail, where many
// comparisons put the threshold, that is truer than a normal approximation.
func compare(part int, a, b, both *Sample) Difference {
	d := Difference{Part: part, Share: a.Share(part), Base: b.Share(part)}
	if min(a.Documents, b.Documents) < leastDocuments {
		return d
	}
	usual := both.usualPurity(part)
	na, nb := a.size()/max(usual, a.ownPurity(part, usual)), b.size()/max(usual, b.ownPurity(part, usual))
	p := (na*d.Share + nb*d.Base) / (na + nb)
	d.score = math.Copysign(math.Sqrt(2*(na*divergence(d.Share, p)+nb*divergence(d.Base, p))), d.Share-d.Base)
	return d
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

// threshold returns the score that one of so many one-sided comparisons must reach.
func threshold(comparisons int) float64 {
	return -distuv.UnitNormal.Quantile(falseAlarm / float64(max(comparisons, 1)))
}

func (d Difference) large() bool { return max(d.Share, d.Base) >= leastRatio*min(d.Share, d.Base) }

func stronger(a, b Difference) int {
	return cmp.Compare(float32(math.Abs(b.score)), float32(math.Abs(a.score))) // float32, so that CPUs agree
}

// A Contrast is a part that has a larger share of one group than of all others.
type Contrast struct {
	Difference
	Group int
}

// Contrasts returns the parts that set groups apart, strongest first.
func Contrasts(parts int, groups []*Sample) []Contrast {
	all, tested := Join(parts, groups...), 0
	for _, g := range groups {
		if g.Documents >= leastDocuments {
			tested++
		}
	}
	least := threshold(parts * tested)
	var found []Contrast
	for i, g := range groups {
		if g.Documents < leastDocuments {
			continue
		}
		rest := all.without(g)
		for part := range parts {
			if d := compare(part, g, rest, all); d.score > least && d.large() {
				found = append(found, Contrast{d, i})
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

// An Era is the early, the middle and the late documents of one source.
type Era [3]*Sample

// A Change is a part whose Share of the late documents is not its Base, the
// share of the early ones.
type Change struct {
	Difference

	// Mixed says that the change is not seen within the sources, so that it may
	// only show which of them wrote when.
	Mixed bool
}

// Changes returns the parts that rose or fell, strongest first. One that was
// clearly highest or lowest in the middle did neither.
func Changes(parts int, sources []Era) []Change {
	var all Era
	for i := range all {
		all[i] = NewSample(parts)
		for _, s := range sources {
			all[i].merge(s[i], 1)
		}
	}
	test := func(part int, a, b *Sample) Difference { return compare(part, a, b, Join(parts, a, b)) }
	least := threshold(2 * parts)
	var found []Change
	for part := range parts {
		d := test(part, all[2], all[0])
		overEarly, overLate := test(part, all[1], all[0]).score, test(part, all[1], all[2]).score
		if math.Abs(d.score) <= least || !d.large() || min(overEarly, overLate) > least || max(overEarly, overLate) < -least {
			continue
		}
		found = append(found, Change{d, mixed(d, sources)})
	}
	slices.SortStableFunc(found, func(a, b Change) int { return stronger(a.Difference, b.Difference) })
	return found
}

// mixed reports whether the sources that wrote both early and late show less
// than a third of a change. They are weighted as by Mantel and Haenszel.
func mixed(d Difference, sources []Era) bool {
	var change, weight float64
	for _, s := range sources {
		if early, late := s[0], s[2]; min(early.Documents, late.Documents) >= leastDocuments {
			w := early.n * late.n / (early.n + late.n)
			change, weight = change+w*(late.Share(d.Part)-early.Share(d.Part)), weight+w
		}
	}
	return weight > 0 && change/weight/(d.Share-d.Base) < 1.0/3
}
