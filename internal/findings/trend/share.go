// Package trend says how sure a share is, which shares changed or differ, and
// which topics burst. The sample is made of units, such as documents or their
// authors, and never of tokens, since the words of one unit tend to go together.
package trend

import "math"

// A Sample sums up units that are divided among some parts, such as themes.
// Unit i has the size n_i, in tokens or documents, and y_i of that is in a given part.
type Sample struct {
	Units int
	n, nn float64 // Σ n, Σ n²
	parts []sums
}

type sums struct{ y, yy, yn float64 } // Σ y, Σ y², Σ y n

// A Count is how much of a unit is in one part.
type Count struct {
	Part int
	Size float64
}

// NewSample returns an empty sample whose parts are numbered from 0.
func NewSample(parts int) *Sample { return &Sample{parts: make([]sums, parts)} }

// Add adds a unit. No part may have two counts.
func (s *Sample) Add(size float64, counts []Count) {
	s.Units, s.n, s.nn = s.Units+1, s.n+size, s.nn+size*size
	for _, c := range counts {
		p, y := &s.parts[c.Part], c.Size
		p.y, p.yy, p.yn = p.y+y, p.yy+y*y, p.yn+y*size
	}
}

// Join returns the sample of all the units of some samples, which share none.
func Join(parts int, samples ...*Sample) *Sample {
	all := NewSample(parts)
	for _, s := range samples {
		all.Units += s.Units
		all.merge(s, 1)
	}
	return all
}

// merge adds a multiple of another sample's sums.
func (s *Sample) merge(other *Sample, times float64) {
	s.n, s.nn = s.n+times*other.n, s.nn+times*other.nn
	for i, o := range other.parts {
		p := &s.parts[i]
		p.y, p.yy, p.yn = p.y+times*o.y, p.yy+times*o.yy, p.yn+times*o.yn
	}
}

// Size returns the sum of the units' sizes.
func (s *Sample) Size() float64 { return s.n }

// In returns how much of that is in a part.
func (s *Sample) In(part int) float64 { return s.parts[part].y }

// Share returns a part's share of the size.
func (s *Sample) Share(part int) float64 {
	if s.Units == 0 {
		return 0
	}
	return min(max(s.parts[part].y/s.n, 0), 1)
}

// effective is Kish's effective number of units, which is lower than their
// number where their sizes differ.
func (s *Sample) effective() float64 {
	if s.Units == 0 {
		return 0
	}
	return s.n * s.n / s.nn
}

// scatter is Σ (y − p n)².
func (s *Sample) scatter(part int, p float64) float64 {
	return s.parts[part].yy - 2*p*s.parts[part].yn + p*p*s.nn
}

// purity is the variance of a part's share, Σ (y − p n)² / (Σ n)², over what it
// would be if every unit lay wholly inside or outside the part. A sample tells
// as much as effective/purity tosses of a coin. Where it has few units in the
// part, the estimate leans on a prior one, whose weight is in units.
func (s *Sample) purity(part int, prior, priorWeight float64) float64 {
	p, units := s.Share(part), s.effective()
	weight := (units - 1) * p * (1 - p)
	if !(weight > 1e-9) {
		return prior
	}
	return (max(s.scatter(part, p), 0)*units/s.nn + priorWeight*prior) / (weight + priorWeight)
}

// usualPurity is that of a whole corpus, which needs hardly any prior.
func (s *Sample) usualPurity(part int) float64 { return s.purity(part, 1, 0.05) }

// ownPurity is that of some units of a corpus.
func (s *Sample) ownPurity(part int, usual float64) float64 { return s.purity(part, usual, 2) }

// Interval returns a 95% interval for a part's share. It is Wilson's, on the
// effective number of tosses (Korn and Graubard, 1998). The whole is the corpus
// that s was taken from, and shows how pure the part's units tend to be.
func (s *Sample) Interval(part int, whole *Sample) (low, high float64) {
	const z = 1.959964
	p, n := s.Share(part), s.effective()/s.ownPurity(part, whole.usualPurity(part))
	if n == 0 {
		return 0, 1
	}
	middle, reach := n*p+z*z/2, z*math.Sqrt(n*p*(1-p)+z*z/4)
	return min(max((middle-reach)/(n+z*z), 0), p), max(min((middle+reach)/(n+z*z), 1), p)
}
