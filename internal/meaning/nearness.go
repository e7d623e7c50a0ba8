package meaning

import "slices"

const (
	// Nearness is judged by the closest few landmarks. Each one's cosine is lessened by
	// crowding times its mean cosine with its own closest, since a subject that is always
	// put in the same words asks for a closer match (Conneau et al. 2018, CSLS).
	// Chosen on labels left out of clinc, banking, mcid and crisis.
	closest  = 3
	crowding = 0.5
)

// A match is a landmark, and its cosine with some vector.
type match struct {
	landmark int32
	cosine   float32
}

// Nearness returns that of each landmark to the others, which is what a new text's is compared with.
func (a *Atlas) Nearness() []float32 {
	all := make([]float32, a.Landmarks())
	for i, others := range a.around() {
		all[i] = a.nearness(others, int32(i))
	}
	return all
}

// nearness is that of a vector with the matches, the nearest first. It is not itself counted among the landmarks.
func (a *Atlas) nearness(matches []match, itself int32) float32 {
	mean := func(matches []match, value func(match) float64) float64 {
		sum, n := 0.0, 0
		for _, m := range matches {
			if m.landmark != itself && n < closest {
				sum, n = sum+value(m), n+1
			}
		}
		return sum / float64(max(n, 1))
	}
	return float32(mean(matches, func(m match) float64 {
		return float64(m.cosine) - float64(crowding*mean(a.around()[m.landmark], func(m match) float64 { return float64(m.cosine) }))
	}))
}

// findAround returns the closest other landmarks of each, and one to spare.
func (a *Atlas) findAround() (around [][]match) {
	unit := func(landmark int) []float32 {
		v := make([]float32, a.Width())
		a.add(v, int32(landmark))
		normalise(v)
		return v
	}
	a.search(a.Landmarks(), unit, closest+2, func(i int, matches []match) {
		around = append(around, slices.DeleteFunc(slices.Clone(matches), func(m match) bool { return int(m.landmark) == i }))
	})
	return around
}
