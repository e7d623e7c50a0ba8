package trend

import (
	"math"

	"github.com/hdptopics/hdptopics/internal/sys/wire"
)

// Regrouped returns the split with fewer parts, given the new part of each old one. The shares are
// exact. The squares of parts that are joined cannot be known, so they are bounded on the side that
// makes intervals wider and findings fewer.
func (s *Split) Regrouped(parts int, partOf []int) *Split {
	r := &Split{Whole: s.Whole.regrouped(parts, partOf), units: s.units.regrouped(parts, partOf), shared: make([]*Sample, len(s.Sides))}
	for i, side := range s.Sides {
		if r.Sides = append(r.Sides, side.regrouped(parts, partOf)); s.shared[i] != nil {
			r.shared[i] = s.shared[i].added(parts, partOf)
		}
	}
	return r
}

func (s *Sample) added(parts int, partOf []int) *Sample {
	r := &Sample{Units: s.Units, n: s.n, nn: s.nn, parts: make([]sums, parts)}
	for i, old := range s.parts {
		p := &r.parts[partOf[i]]
		p.y, p.yy, p.yn = p.y+old.y, p.yy+old.yy, p.yn+old.yn
	}
	return r
}

// regrouped bounds Σ y² by Σ y n, since y ≤ n, and by the triangle inequality.
func (s *Sample) regrouped(parts int, partOf []int) *Sample {
	r, lengths := s.added(parts, partOf), make([]float64, parts)
	for i, old := range s.parts {
		lengths[partOf[i]] += math.Sqrt(old.yy)
	}
	for i, length := range lengths {
		r.parts[i].yy = min(r.parts[i].yn, length*length)
	}
	return r
}

// Encode appends the split.
func (s *Split) Encode(e *wire.Encoder) {
	s.Whole.encode(e)
	s.units.encode(e)
	for i, side := range s.Sides {
		side.encode(e)
		if e.Bool(s.shared[i] != nil); s.shared[i] != nil {
			s.shared[i].encode(e)
		}
	}
}

// DecodeSplit undoes Encode.
func DecodeSplit(d *wire.Decoder, sides, parts int) *Split {
	s := &Split{Whole: decodeSample(d, parts), units: decodeSample(d, parts)}
	for i := 0; i < sides && d.Require(true); i++ {
		if s.Sides, s.shared = append(s.Sides, decodeSample(d, parts)), append(s.shared, nil); d.Bool() {
			s.shared[i] = decodeSample(d, parts)
		}
	}
	return s
}

func (s *Sample) encode(e *wire.Encoder) {
	e.Int(s.Units)
	e.Float(s.n, s.nn)
	for _, p := range s.parts {
		if e.Bool(p != sums{}); p != (sums{}) {
			e.Float(p.y, p.yy, p.yn)
		}
	}
}

func decodeSample(d *wire.Decoder, parts int) *Sample {
	finite := func() float64 {
		x := d.Float()
		d.Require(math.Abs(x) <= math.MaxFloat64)
		return x
	}
	s := &Sample{Units: int(d.Uint()), n: finite(), nn: finite(), parts: make([]sums, parts)}
	d.Require(s.Units == 0 || s.Units > 0 && s.n >= 0)
	for i := range s.parts {
		if d.Bool() {
			s.parts[i] = sums{finite(), finite(), finite()}
		}
	}
	return s
}

// Sizes returns how much is in each part, for a sample of whole tokens or documents.
func (s *Sample) Sizes() []int {
	sizes := make([]int, len(s.parts))
	for i, p := range s.parts {
		sizes[i] = int(p.y)
	}
	return sizes
}
