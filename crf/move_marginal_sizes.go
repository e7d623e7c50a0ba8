package crf

// sizeFactors keeps, for each small number of words n and each dish, the factor
// 1 / Π_{i<n} (1 + n_k/(Vη + i)) of a table's weight. Among short documents few
// dishes change size between two table moves, and mending those is far cheaper
// than working out all.
type sizeFactors struct {
	byWords [maxFactorWords + 1][]float32
	stale   []uint16
	isStale []bool
	saved   int // how many dishes could have been mended for the work that was done instead
}

const (
	maxFactorWords = 12
	mendsPerTable  = 4 // cost as much as one table's factors for all dishes
)

func (f *sizeFactors) reset() {
	f.stale, f.isStale, f.saved = f.stale[:0], f.isStale[:0], 0
}

// widen adds dishes, whose factors are yet to be found.
func (f *sizeFactors) widen(width int) {
	for k := len(f.isStale); k < width; k++ {
		f.stale, f.isStale = append(f.stale, uint16(k)), append(f.isStale, true)
	}
	for n := range f.byWords {
		f.byWords[n] = padded(f.byWords[n], width)
	}
}

func (f *sizeFactors) outdate(k uint16) {
	if !f.isStale[k] {
		f.stale, f.isStale[k] = append(f.stale, k), true
	}
}

// of returns the factors for n words, or nil if it does not pay to mend them.
func (f *sizeFactors) of(n int, size []float32, mass float32) []float32 {
	if n > maxFactorWords {
		return nil
	}
	if f.saved = min(f.saved+mendsPerTable, len(size)); f.saved < len(f.stale) {
		return nil
	}
	for _, k := range f.stale {
		factor, tokens, prior := float32(1), size[k], mass
		for _, factors := range f.byWords[1:] {
			factor *= prior / (prior + tokens)
			factors[k] = factor
			prior++
		}
		f.isStale[k] = false
	}
	f.stale, f.saved = f.stale[:0], f.saved-len(f.stale)
	return f.byWords[n]
}

// sizeFactor is the factor of one dish.
func sizeFactor(n int, tokens, prior float32) float32 {
	factor := float32(1)
	for range n {
		factor *= prior / (prior + tokens)
		prior++
	}
	return factor
}
