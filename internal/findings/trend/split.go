package trend

// A Split sums up units whose documents are divided among some sides, such as
// groups or periods. A unit may be on several, as an author is who writes in two years.
type Split struct {
	Sides []*Sample
	Whole *Sample // the sides together, in which a unit is one for each side that it is on

	units *Sample // the same, in which it is one

	// By side, once a unit is on it and on another: the products of what such a unit has on
	// the side, a, and elsewhere, b. They stand where a Sample has its squares.
	shared []*Sample

	unit Tally // room for a unit's pieces together
}

// A Piece is what one unit has on one side.
type Piece struct {
	Side   int
	Size   float64
	Counts []Count
}

// NewSplit returns an empty split.
func NewSplit(sides, parts int) *Split {
	s := &Split{Sides: make([]*Sample, sides), Whole: NewSample(parts), units: NewSample(parts), shared: make([]*Sample, sides)}
	for i := range s.Sides {
		s.Sides[i] = NewSample(parts)
	}
	return s
}

// Add adds one unit, given its pieces on different sides.
func (s *Split) Add(pieces ...Piece) {
	size := 0.0
	s.unit.Reset()
	for _, p := range pieces {
		s.Sides[p.Side].Add(p.Size, p.Counts)
		s.Whole.Add(p.Size, p.Counts)
		s.unit.Add(p.Counts, 1)
		size += p.Size
	}
	if len(pieces) > 0 {
		s.units.Add(size, s.unit.Counts)
	}
	if len(pieces) > 1 {
		for _, p := range pieces {
			s.share(p, size)
		}
	}
}

func (s *Split) share(p Piece, unitSize float64) {
	products, na, nb := s.sharedBy(p.Side), p.Size, unitSize-p.Size
	products.Units, products.nn = products.Units+1, products.nn+na*nb
	for _, c := range s.unit.Counts { // as if ya were 0
		products.parts[c.Part].yn += c.Size * na / 2
	}
	for _, c := range p.Counts {
		sum, ya := &products.parts[c.Part], c.Size
		sum.yy, sum.yn = sum.yy+ya*(s.unit.of(c.Part)-ya), sum.yn+ya*(nb-na)/2
	}
}

func (s *Split) sharedBy(side int) *Sample {
	if s.shared[side] == nil {
		s.shared[side] = NewSample(len(s.Whole.parts))
	}
	return s.shared[side]
}

// Merge adds the units of a split that has the same sides and none of the same units.
func (s *Split) Merge(other *Split) {
	parts := len(s.Whole.parts)
	s.Whole, s.units = Join(parts, s.Whole, other.Whole), Join(parts, s.units, other.units)
	for i, side := range other.Sides {
		if s.Sides[i] = Join(parts, s.Sides[i], side); other.shared[i] != nil {
			s.shared[i] = Join(parts, s.sharedBy(i), other.shared[i])
		}
	}
}

// Units returns the number of units on all sides.
func (s *Split) Units() int { return s.units.Units }

// Rest returns the sample of all that is not on a side.
func (s *Split) Rest(side int) *Sample {
	rest := Join(len(s.units.parts), s.units)
	rest.merge(s.Sides[side], -1)
	rest.Units -= s.Sides[side].Units
	if products := s.shared[side]; products != nil { // b² = (a + b)² − a² − 2 a b
		rest.merge(products, -2)
		rest.Units += products.Units
	}
	return rest
}

// A Tally adds up counts by part. The zero Tally is empty.
type Tally struct {
	Counts []Count // in the order in which the parts came
	places []int   // by part: its index in Counts, plus 1
}

// Add adds a multiple of some counts.
func (t *Tally) Add(counts []Count, times float64) {
	for _, c := range counts {
		if c.Part >= len(t.places) {
			t.places = append(t.places, make([]int, c.Part+1-len(t.places))...)
		}
		if t.places[c.Part] == 0 {
			t.Counts = append(t.Counts, Count{Part: c.Part})
			t.places[c.Part] = len(t.Counts)
		}
		t.Counts[t.places[c.Part]-1].Size += times * c.Size
	}
}

func (t *Tally) of(part int) float64 { return t.Counts[t.places[part]-1].Size }

// Reset empties the tally.
func (t *Tally) Reset() {
	for _, c := range t.Counts {
		t.places[c.Part] = 0
	}
	t.Counts = t.Counts[:0]
}
