// Package trend says how sure a share is, which shares changed or differ, and
// which topics burst. It treats documents, not tokens, as the sample, since the
// words of one document tend to go together.
package trend

import "math"

// A Sample sums up documents whose tokens are divided among some parts, such
// as themes. Document i has n_i tokens, and y_i of them are in a given part.
type Sample struct {
	Documents int
	n, nn     float64 // Σ n, Σ n²
	parts     []sums
}

type sums struct{ y, yy, yn float64 } // Σ y, Σ y², Σ y n

// A Count is the number of a document's tokens that are in one part.
type Count struct{ Part, Tokens int }

// NewSample returns an empty sample whose parts are numbered from 0.
func NewSample(parts int) *Sample { return &Sample{parts: make([]sums, parts)} }

// Add adds a document. No part may have two counts.
func (s *Sample) Add(tokens int, counts []Count) {
	n := float64(tokens)
	s.Documents, s.n, s.nn = s.Documents+1, s.n+n, s.nn+n*n
	for _, c := range counts {
		p, y := &s.parts[c.Part], float64(c.Tokens)
		p.y, p.yy, p.yn = p.y+y, p.yy+y*y, p.yn+y*n
	}
}

// Join returns the sample of all the documents of some samples.
func Join(parts int, samples ...*Sample) *Sample {
	all := NewSample(parts)
	for _, s := range samples {
		all.merge(s, 1)
	}
	return all
}

// without returns the sample of the documents that are not in some.
func (s *Sample) without(some *Sample) *Sample {
	rest := Join(len(s.parts), s)
	rest.merge(some, -1)
	return rest
}

func (s *Sample) merge(other *Sample, sign float64) {
	s.Documents += int(sign) * other.Documents
	s.n, s.nn = s.n+sign*other.n, s.nn+sign*other.nn
	for i, o := range other.parts {
		p := &s.parts[i]
		p.y, p.yy, p.yn = p.y+sign*o.y, p.yy+sign*o.yy, p.yn+sign*o.yn
	}
}

// Tokens returns the number of tokens in a part.
func (s *Sample) Tokens(part int) int { return int(s.parts[part].y) }

// Share returns a part's share of the tokens.
func (s *Sample) Share(part int) float64 { return s.parts[part].y / max(s.n, 1) }

// size is Kish's effective number of documents, which is lower than their
// number where their lengths differ.
func (s *Sample) size() float64 { return s.n * s.n / max(s.nn, 1) }

// purity is the variance of a part's share, Σ (y − p n)² / (Σ n)², over what it
// would be if every document lay wholly inside or outside the part. A sample
// tells as much as size/purity tosses of a coin. Where it has few documents in
// the part, the estimate leans on a prior one, whose weight is in documents.
func (s *Sample) purity(part int, prior, priorWeight float64) float64 {
	p, sum, size := s.Share(part), s.parts[part], s.size()
	weight := (size - 1) * p * (1 - p)
	if !(weight > 0) {
		return prior
	}
	scatter := max(sum.yy-2*p*sum.yn+p*p*s.nn, 0) * size / s.nn
	return (scatter + priorWeight*prior) / (weight + priorWeight)
}

// usualPurity is that of a whole corpus, which needs hardly any prior.
func (s *Sample) usualPurity(part int) float64 { return s.purity(part, 1, 0.05) }

// ownPurity is that of some documents of a corpus.
func (s *Sample) ownPurity(part int, usual float64) float64 { return s.purity(part, usual, 2) }

// Interval returns a 95% interval for a part's share. It is Wilson's, on the
// effective number of tosses (Korn and Graubard, 1998). The whole is the corpus
// that s was taken from, and shows how pure the part's documents tend to be.
func (s *Sample) Interval(part int, whole *Sample) (low, high float64) {
	const z = 1.959964
	p, n := s.Share(part), s.size()/s.ownPurity(part, whole.usualPurity(part))
	if n == 0 {
		return 0, 1
	}
	middle, reach := n*p+z*z/2, z*math.Sqrt(n*p*(1-p)+z*z/4)
	return min(max((middle-reach)/(n+z*z), 0), p), max(min((middle+reach)/(n+z*z), 1), p)
}
